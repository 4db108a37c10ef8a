import digest from "../../../build/page-script-digest.txt" with { type: "text" };
import script from "../../../build/page-script.txt" with { type: "text" };
import style from "../../../build/page-style.txt" with { type: "text" };
import type { PageAssets } from "./page_head.ts";

/** What the build made of `templates/`. The policy allows that one script, its thread, and no request. */
export const PAGE_ASSETS: PageAssets = {
  style,
  script,
  policy: `default-src 'none'; script-src 'sha256-${digest}'; style-src 'unsafe-inline'; base-uri 'none'; ` +
    "form-action 'none'; worker-src blob:",
};
