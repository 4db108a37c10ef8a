import assert from "node:assert/strict";
import fc from "fast-check";
import { renderStyled, renderText } from "../../lib/record/terminal/screen_line.ts";

const PIECES = [
  ..."aé€ 起😀\u0301\t\r\b\0\x01\x7f\x9d\ufeff",
  "x".repeat(700),
  ...["2P", "3@", "K", "1K", "2X", "5C", "3D", "A"].map((sequence) => `\x1b[${sequence}`),
];

Deno.test("the row's fast path for plain text shows what the path for coloured text does", () => {
  const { endStyle: red } = renderStyled("\x1b[31m");
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 30, size: "max" }), (pieces) => {
      const line = pieces.join("");
      assert.equal(renderText(line), renderStyled(line, red).text);
    }),
    { seed: 3, numRuns: 2000 },
  );
});
