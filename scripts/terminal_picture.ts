/** Makes docs/terminal.png by playing the example boot to the real `l2h -i`: `sh scripts/task terminal_picture`. */
import type xterm from "@xterm/headless";
import { pause } from "../lib/input/capture/link.ts";
import { launchBrowser } from "../tests/support/browser.ts";
import { Desk } from "../tests/support/desk.ts";
import { Board } from "../tests/support/pty.ts";
import { ROOT } from "../tests/support/shell.ts";
import { readRecording } from "./recording.ts";

const SIZE = { columns: 84, rows: 36 };
const COMMAND = "l2h -i ./demo-board -o boot.html";
const [FOREGROUND, BACKGROUND] = ["#d4d7dc", "#16181d"];
/** Black, red, green, yellow, blue, magenta, cyan and white, and then their bright forms. */
const BASIC_COLOURS = (
  "#2b2f38 #f0626b #7ccb7f #e5c06b #62a8f0 #c58af0 #56c2cf #d4d7dc " +
  "#7d8594 #ff858c #9be39e #ffd98a #8cc2ff #dbaaff #7fdde8 #ffffff"
).split(" ");

/** A colour of xterm's palette: the basic ones, a cube of 6 a side, and 24 greys. */
function paletteColour(index: number): string {
  if (index < 16) return BASIC_COLOURS[index];
  const cube = [36, 6, 1].map((unit) => Math.floor((index - 16) / unit) % 6).map((step) => step && 55 + 40 * step);
  return `rgb(${index < 232 ? cube : Array(3).fill(8 + 10 * (index - 232))})`;
}

function cssColour(value: number, isRgb: boolean): string {
  return isRgb ? `#${value.toString(16).padStart(6, "0")}` : paletteColour(value);
}

function cellHtml(cell: xterm.IBufferCell, isCursor: boolean): string {
  const colours = [
    cell.isFgDefault() ? FOREGROUND : cssColour(cell.getFgColor(), cell.isFgRGB()),
    cell.isBgDefault() ? BACKGROUND : cssColour(cell.getBgColor(), cell.isBgRGB()),
  ];
  if (cell.isInverse() || isCursor) colours.reverse();
  const style = [
    `color:${colours[0]};background:${colours[1]}`,
    cell.isBold() && "font-weight:bold",
    cell.isDim() && "opacity:.6",
    cell.isItalic() && "font-style:italic",
    cell.isUnderline() && "text-decoration:underline",
  ].filter(Boolean).join(";");
  return `<span style="${style}">&#${cell.getChars().codePointAt(0) ?? 32};</span>`;
}

function screenHtml({ xterm: { buffer: { active } }, cursor }: Desk): string {
  const rows = Array.from({ length: SIZE.rows }, (_, row) => {
    const line = active.getLine(active.baseY + row)!;
    const isCursor = (column: number): boolean => row === cursor.row && column === cursor.column;
    return Array.from({ length: SIZE.columns }, (_, at) => cellHtml(line.getCell(at)!, isCursor(at))).join("");
  });
  return `<body style="margin:0;width:fit-content;font:14px/18px 'DejaVu Sans Mono';background:${BACKGROUND}">
    <div style="padding:8px;text-align:center;background:${BASIC_COLOURS[0]};color:${FOREGROUND}">${COMMAND}</div>
    <pre style="margin:0;padding:10px 14px;font:inherit">${rows.join("\n")}</pre>`;
}

await using board = new Board();
await using desk = new Desk(`ln -s ${board.path} demo-board; ${COMMAND}`, SIZE);
await desk.shows("lists the keys");
const start = performance.now();
for (const { seconds, bytes } of readRecording("base-1")) {
  await pause(Math.max(0, start + 1000 * seconds - performance.now()));
  await board.write(bytes);
}
await desk.shows(/login:$/);
board.onOutput = (typed) => board.write(typed);
await desk.type("\x14?root");
await desk.shows(/login: root$/);

await using browser = await launchBrowser();
const page = await browser.newPage();
await page.setContent(screenHtml(desk));
await page.locator("body").screenshot({ path: `${ROOT}/docs/terminal.png` });
