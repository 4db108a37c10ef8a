/** Tests that need something which a machine may lack. A skipped one says why in its name. */

/** The folder of real logs, which are other people's and not part of the project. */
export const CORPUS = Deno.env.get("L2H_CORPUS") ?? "";

function exists(path: string) {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}

/** The full path of a program, if it is installed. */
export function which(program: string) {
  const folders = [...(Deno.env.get("PATH") ?? "").split(":"), "/usr/sbin"];
  return folders.map((folder) => `${folder}/${program}`).find(exists);
}

/** Declares a test that needs programs on the PATH, or "corpus". Without L2H_CORPUS, one of the latter is no test. */
export function testNeeding(needs: string[], name: string, fn: (context: Deno.TestContext) => void | Promise<void>) {
  if (needs.includes("corpus") && CORPUS === "") return;
  const reasons = needs.flatMap((need) => {
    if (need === "corpus") return exists(CORPUS) ? [] : ["L2H_CORPUS names no folder of real logs"];
    return which(need) ? [] : [`${need} is not installed`];
  });
  Deno.test({ name: reasons.length > 0 ? `${name} (${reasons.join("; ")})` : name, ignore: reasons.length > 0, fn });
}
