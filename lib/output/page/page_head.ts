/** The start of a page, up to its log. Works in a browser, where the page saves itself. */
import { SLOT_START, slotContent } from "../../record/page/answer_slot.ts";
import { LIVE_ATTRIBUTE } from "../../record/page/live_update.ts";
import { escapeText, LOG_START, PAGE_VERSION } from "../../record/page/markup.ts";

/** What every page of one release has in common. */
export interface PageAssets {
  readonly style: string;
  readonly script: string;
  /** The content security policy. */
  readonly policy: string;
}

/** Style and script come before the log, so that a page works however early it is cut off. */
export function pageHead(title: string, assets: PageAssets, answer = ""): string {
  return `<!DOCTYPE html>
<html lang="en" data-l2h="${PAGE_VERSION}"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${assets.policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(title)}</title>
<style>${assets.style}</style>
<script>${assets.script}</script>
</head><body>${SLOT_START}${slotContent(answer)}</div>${LOG_START}`;
}

/** What the policy of a served page allows beyond that of a file. */
export const LIVE_POLICY = "connect-src 'self'; ";

/** The head of a page that a server sends with `size` bytes of markup, and that is to ask for the rest. */
export function liveHead(head: string, size: number): string {
  return head.replace("><head>", ` ${LIVE_ATTRIBUTE}="${size}"><head>`).replace(
    "script-src",
    `${LIVE_POLICY}script-src`,
  );
}
