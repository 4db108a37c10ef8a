/** For lib/output/tokens/finders/token.ts, which the kernel asks as it starts. */

declare function tokenNamed(characters: string, length: i32): i32;

export function token(part: string): i32 {
  return tokenNamed(part, part.length);
}
