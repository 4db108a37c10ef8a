/** Tells a reader's request from one that another web site made the reader's browser send. */

const LOOPBACK_NAMES: readonly string[] = ["localhost", "127.0.0.1", "[::1]"];
const NUMERIC = /^(?:[\d.]+|\[[\da-f:.]+\])$/;

/** A host as an address spells it. */
export function hostInUrl(host: string): string {
  return (host.includes(":") ? `[${host}]` : host).toLowerCase();
}

/** Whether a server on this host listens on every address of the machine. */
export function isWildcard(host: string): boolean {
  return host === "0.0.0.0" || host === "::";
}

/**
 * Whether `Host` names this server, and `Origin`, if there is one, is the page itself. Any port will do, since a tunnel
 * changes it. A site can point a name of its own at this machine, but not a numeric address.
 */
export function isOwnRequest(headers: Headers, host: string, machine: string): boolean {
  const given = headers.get("host")?.toLowerCase() ?? "";
  const name = given.replace(/:\d+$/, "");
  const isOwnName = LOOPBACK_NAMES.includes(name) || name === hostInUrl(host) ||
    isWildcard(host) && (NUMERIC.test(name) || name === machine || name === `${machine}.local`);
  return isOwnName && [null, `http://${given}`].includes(headers.get("origin"));
}
