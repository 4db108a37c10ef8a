/** Makes docs/page.png from the example boot, by using the page as a reader would: `sh scripts/task screenshot`. */
import { openPage } from "../tests/support/browser.ts";
import { comment, makePage, press, select } from "../tests/support/pages.ts";
import { ROOT } from "../tests/support/shell.ts";

const path = await makePage("l2h-tohtml -n demo-board -l $E/boot.ndjson");
await using tab = await openPage(`${path}#L372`, { viewport: { width: 1400, height: 720 }, colorScheme: "dark" });
const { page } = tab;
await comment(page, "No modem is fitted on this board. Can we mask the unit?");
await select(page, 376);
await press(page, "a", "1");
await press(page, "Escape");
await page.$eval("#log", (log) => log.scrollTop -= 18);
await page.mouse.move(0, 0);
await page.screenshot({ path: `${ROOT}/docs/page.png` });
