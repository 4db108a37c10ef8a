/** Random lines for property tests, dense in tokens and in their broken halves. */
import fc from "fast-check";

const WORDS = `2026-03-01 T 14:39:08.797 +01:00 Mar Mon 3 00 0x1f de ad be ef 10.0.0.1 fe80 :: https:// a.org ada@ /usr
  ms MiB ERROR null GET ENOENT sshd [12] at a.B.c( B.java:4) Exception {"k": [" 123e4567-e89b-12d3-a456-426614174000
  C:\\ é µ … 温 😀 e\u0301 \\`.split(/\s+/);

export const logLine = fc.array(
  fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...WORDS) },
    { weight: 4, arbitrary: fc.constantFrom(...`    \t"'=:.,-/[]{}()?&#@`) },
    { weight: 1, arbitrary: fc.string({ maxLength: 4 }) },
  ),
  { maxLength: 40, size: "max" },
).map((parts) => parts.join(""));
