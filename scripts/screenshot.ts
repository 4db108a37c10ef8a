/** Makes docs/page.png from the example of a panic loop, as a reader would use it: `sh scripts/task screenshot`. */
import { openPage } from "../tests/support/browser.ts";
import { comment, makePage, press, select } from "../tests/support/pages.ts";
import { ROOT } from "../tests/support/shell.ts";

const path = await makePage("l2h-tohtml $E/panic-loop.log");
await using tab = await openPage(path, { viewport: { width: 1280, height: 720 }, colorScheme: "dark" });
const { page } = tab;
await select(page, 24);
await comment(page, "The eMMC is mmcblk0 on rev B. Shall I change root= in the boot script?");
await press(page, "Escape", "p");
await page.locator(".toast").waitFor({ state: "hidden" });
await page.mouse.move(0, 0);
await page.screenshot({ path: `${ROOT}/docs/page.png` });
