/** Serves one page, and nothing else, to those who know its address. Nothing that a browser sends is acted on. */
import { timingSafeEqual } from "node:crypto";
import { systemError, UserError } from "../../base/errors/user_error.ts";
import { LIVE_PATH } from "../../record/page/live_update.ts";
import { hostInUrl, isOwnRequest, isWildcard } from "./own_host.ts";
import type { ServedPage } from "./served_page.ts";

/** How long readers get to take the last lines. */
const FAREWELL_MS = 500;

/** The address is the key, so it must reach no cache and no other site. */
const HEADERS = {
  "cache-control": "no-store",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
  "cross-origin-resource-policy": "same-origin",
} as const;

function refusal(status: number, words: string, more: Record<string, string> = {}): Response {
  return new Response(`${words}\n`, { status, headers: { ...HEADERS, ...more } });
}

function streamOf(type: string, pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Response {
  return new Response(ReadableStream.from(pieces), {
    headers: { ...HEADERS, "content-type": `${type}; charset=utf-8` },
  });
}

export class PageServer {
  /** With its token. */
  readonly address: string;
  readonly #page: Promise<ServedPage>;
  readonly #host: string;
  readonly #machine: string;
  readonly #token = Array.from(crypto.getRandomValues(new Uint8Array(32)), (byte) => (byte % 16).toString(16)).join("");
  readonly #server: Deno.HttpServer<Deno.NetAddr>;

  /** Port 0 is any that is free. */
  constructor(page: Promise<ServedPage>, host: string, port: number) {
    this.#page = page;
    this.#host = host;
    this.#machine = isWildcard(host) ? Deno.hostname().toLowerCase() : hostInUrl(host);
    try {
      this.#server = Deno.serve({ hostname: host, port, onListen(): void {} }, (request) => this.#answer(request));
    } catch (error) {
      if (!(error instanceof Deno.errors.AddrInUse)) throw systemError(`cannot serve on ${host}`, error);
      throw new UserError(`port ${port} is in use`, "Name another, or give --serve alone to take any that is free.");
    }
    this.address = `http://${this.#machine}:${this.#server.addr.port}/${this.#token}/`;
  }

  /** Call it once the page is finished. A reader that takes nothing is not waited for. */
  async close(): Promise<void> {
    const late = Promise.withResolvers<void>();
    const timer = setTimeout(late.resolve, FAREWELL_MS);
    await Promise.race([this.#server.shutdown(), late.promise]);
    clearTimeout(timer);
  }

  async #answer({ headers, method, url }: Request): Promise<Response> {
    if (!isOwnRequest(headers, this.#host, this.#machine) || !URL.canParse(url)) {
      return refusal(403, "This request comes from another site, or names another host.");
    }
    const { pathname, searchParams } = new URL(url);
    const [, token, wantsEvents] = LIVE_PATH.exec(pathname) ?? [];
    if (token === undefined || !this.#isToken(token)) return refusal(404, "Use the whole address that l2h printed.");
    if (method !== "GET" && method !== "HEAD") {
      return refusal(405, "The page can only be read.", { allow: "GET, HEAD" });
    }
    const page = await this.#page;
    if (!wantsEvents) return streamOf("text/html", page.html());
    const from = headers.get("last-event-id") ?? searchParams.get("from") ?? "0";
    if (!/^\d+$/.test(from) || Number(from) > page.size) return refusal(400, "The page has no such place.");
    return streamOf("text/event-stream", page.events(Number(from)));
  }

  #isToken(token: string): boolean {
    const encoder = new TextEncoder();
    return timingSafeEqual(encoder.encode(token), encoder.encode(this.#token));
  }
}
