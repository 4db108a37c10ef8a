/** These run npm itself, which asks its registry for what its cache lacks. */
import assert from "node:assert/strict";
import manifest from "../../package.json" with { type: "json" };
import { checkCommands, succeed } from "../support/installed.ts";
import { testNeeding } from "../support/needs.ts";
import { ROOT, tempDir } from "../support/shell.ts";

const INSTALL = "npm install --prefer-offline --no-audit --no-fund";

/** A folder whose `checkout` is the source as it is now, with nothing installed or built. */
async function freshCheckout(): Promise<string> {
  const cwd = tempDir();
  const made = ["node_modules", "build", "dist", ".git"].map((name) => `--exclude=./${name}`).join(" ");
  await succeed(`mkdir checkout; tar -c -C '${ROOT}' ${made} . | tar -x -C checkout`, cwd);
  return cwd;
}

/** Makes a file of each TypeScript example in the manual that imports the package. */
function writeExamples(folder: string): string[] {
  return [...Deno.readDirSync(`${ROOT}/docs`)].filter(({ name }) => name.endsWith(".md")).flatMap(({ name }) =>
    [...Deno.readTextFileSync(`${ROOT}/docs/${name}`).matchAll(/^```ts\n([^]*?)^```/gm)]
      .filter(([, code]) => code.includes('from "l2h"'))
      .map(([, code], at) => {
        Deno.writeTextFileSync(`${folder}/${name}-${at}.mts`, code);
        return `${name}-${at}`;
      })
  );
}

testNeeding(["npm", "tar"], "a packed tarball", async (test) => {
  const cwd = await freshCheckout();
  await succeed("(cd checkout; npm pack --pack-destination ..); rm -r checkout", cwd);

  await test.step("installs every command and man page, with no install script", async () => {
    await succeed(`${INSTALL} -g --ignore-scripts --prefix "$PWD/my prefix" ./l2h-*.tgz`, cwd);
    await checkCommands(`${cwd}/my prefix/bin`);
    for (const name of Object.keys(manifest.bin)) {
      assert.match(Deno.readTextFileSync(`${cwd}/my prefix/share/man/man1/${name}.1`), /^\.TH L2H/);
    }
  });

  await test.step("installs with pnpm too, whose shims hide the name that was typed", async () => {
    const pnpm = "npx --yes --prefer-offline pnpm@10.34.10";
    const places = `--store-dir "$PWD/store" --global-dir "$PWD/global"`;
    await succeed(
      `export PNPM_HOME="$PWD/pnpm"; PATH=$PNPM_HOME:$PATH; ${pnpm} add -g ${places} "$PWD"/l2h-*.tgz`,
      cwd,
    );
    // The shims need sed, dirname and uname.
    await succeed("for tool in sed dirname uname; do ln -s $(command -v $tool) pnpm; done", cwd);
    await checkCommands(`${cwd}/pnpm`);
  });

  await test.step("gives a project the library, whose examples type-check and run in Node and Deno", async () => {
    const project = tempDir();
    await succeed(`echo {} > package.json; ${INSTALL} '${cwd}'/l2h-*.tgz; cp -r '${ROOT}/examples' .`, project);
    const examples = writeExamples(project);
    assert.ok(examples.length >= 5);
    const misuse = 'import { createLogger } from "l2h";\n// @ts-expect-error\ncreateLogger({ level: "loud" });\n';
    Deno.writeTextFileSync(`${project}/misuse.mts`, misuse);
    const options =
      `--strict --module nodenext --target es2022 --lib es2022 --types node --typeRoots '${ROOT}/node_modules/@types'`;
    await succeed(`node '${ROOT}/node_modules/typescript/bin/tsc' ${options} *.mts`, project);
    const deno = `'${Deno.execPath()}' run --quiet --allow-read=. --allow-write=.`;
    for (const example of examples) await succeed(`node ${example}.mjs; ${deno} ${example}.mts`, project);
    assert.equal(await succeed("node_modules/.bin/l2h-grep -c --tag psu soak.html", project), "4\n");
  });
});

testNeeding(["npm", "tar", "git"], "a local git URL installs every command", async () => {
  const cwd = await freshCheckout();
  const git = "git -C checkout -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false";
  await succeed(`${git} init -q; ${git} add -A; ${git} commit -qm all`, cwd);
  await succeed(`${INSTALL} -g --prefix "$PWD/prefix" "git+file://$PWD/checkout"; rm -rf checkout`, cwd);
  await checkCommands(`${cwd}/prefix/bin`);
});
