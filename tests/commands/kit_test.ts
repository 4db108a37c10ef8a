import assert from "node:assert/strict";
import { checkCommands, succeed } from "../support/installed.ts";
import { testNeeding } from "../support/needs.ts";
import { ROOT, tempDir } from "../support/shell.ts";

testNeeding(["tar", "gzip"], "the offline kit", async (test) => {
  const cwd = tempDir();
  const kit = `${cwd}/lab kit`;
  const carries = [...Deno.readDirSync("/usr/share/doc")].some(({ name }) => name === "libserialport0");
  const flags = `-o '${cwd}/kit.tar.gz' ${carries ? "--with-libserialport" : ""}`;
  await succeed(`'${Deno.execPath()}' run --allow-all scripts/kit.ts ${flags}`, ROOT);
  await succeed(`mkdir '${kit}'; tar -xzf kit.tar.gz --strip-components=1 -C '${kit}'`, cwd);

  await test.step("runs every command with nothing else on the PATH", () => checkCommands(`${kit}/bin`));

  await test.step("runs the main pipeline in an empty environment, on its own Deno", async () => {
    const script = "bin/l2h-ts -- /bin/sh -c '/bin/readlink /proc/$PPID/exe' | bin/l2h-classify | bin/l2h-tohtml";
    Deno.writeTextFileSync(`${cwd}/pipeline`, `${script} | bin/l2h-totext`);
    assert.ok((await succeed("env -i /bin/sh ../pipeline", kit)).includes(`${kit}/runtime/deno\n`));
  });

  await test.step("holds the licence of each package in it", () => {
    const bundled = Deno.readTextFileSync(`${kit}/licences/bundled-packages.txt`);
    for (const name of ["fflate", "jsonc-parser", "smol-toml", "strftime"]) {
      assert.match(bundled, new RegExp(`^${name} [\\d.]+ \\(.+\\)\n=+\n\n[^=]*Copyright`, "m"));
    }
    assert.match(Deno.readTextFileSync(`${kit}/licences/deno.txt`), /Permission is hereby granted/);
  });

  await test.step({
    name: `carries libserialport${carries ? "" : " (libserialport0 is not installed)"}`,
    ignore: !carries,
    async fn(): Promise<void> {
      // Only a real port makes a command load it, so the test loads what the launcher names.
      const named = await succeed(
        `env -i "$PWD/bin/l2h-ts" -- /bin/sh -c 'echo "$L2H_LIBSERIALPORT"' | l2h-totext`,
        kit,
      );
      const path = /^.*\/runtime\/libserialport\.so\.0$/m.exec(named)![0];
      assert.ok(path.startsWith(kit), named);
      Deno.dlopen(path, { sp_close: { parameters: ["pointer"], result: "i32" } }).close();
      assert.match(Deno.readTextFileSync(`${kit}/licences/LGPL-3.txt`), /LESSER GENERAL PUBLIC/);
    },
  });
});
