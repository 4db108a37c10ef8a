/** What a capture reads from. */

export type SocketPlace =
  | { readonly type: "tcp" | "telnet" | "rfc2217"; readonly host: string; readonly port: number }
  | { readonly type: "unix"; readonly path: string };

type Place =
  | SocketPlace
  | { readonly type: "stdin" }
  | { readonly type: "path"; readonly path: string }
  | { readonly type: "command"; readonly argv: readonly string[] };

export type SourceSpec = Place & {
  /** What messages call it. */
  readonly name: string;
  /** What its records call it; nothing for a lone stream or command. */
  readonly src?: string;
  /** The rate that was named for it alone. */
  readonly baud?: number;
};
