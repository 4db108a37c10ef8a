/** The Debian packages that the tests use. */
const PACKAGES: readonly string[] = [
  "busybox",
  "bzip2",
  "chromium",
  "dialog",
  "firefox-esr",
  "fish",
  "fonts-dejavu-core",
  "gcc",
  "jq",
  "less",
  "libserialport0",
  "lrzsz",
  "man-db",
  "procps",
  "ser2net",
  "socat",
  "vim",
  "xterm",
  "xz-utils",
  "zip",
  "zsh",
  "zstd",
];

async function succeeds(command: string, args: readonly string[]): Promise<boolean> {
  try {
    const env = { DEBIAN_FRONTEND: "noninteractive" };
    return (await new Deno.Command(command, { args: [...args], env, stdin: "null" }).output()).success;
  } catch {
    return false;
  }
}

/** Installs what is missing where that is allowed: as root, with apt. Elsewhere the tests that need it are skipped. */
export async function installSystemPackages(): Promise<void> {
  if (Deno.uid() !== 0 || !await succeeds("apt-get", ["--version"])) return;
  if (await succeeds("dpkg", ["--status", ...PACKAGES])) return;
  console.error(`Installing what the tests use: ${PACKAGES.join(" ")}`);
  await succeeds("apt-get", ["update"]);
  if (!await succeeds("apt-get", ["install", "--yes", "--no-install-recommends", ...PACKAGES])) {
    console.error("apt-get failed, so tests that need a missing package are skipped.");
  }
}
