/** `--serve`: the server's life beside the command's. */
import { UserError } from "../../lib/base/errors/user_error.ts";
import { PageServer } from "../../lib/edge/serve/page_server.ts";
import { ServedPage } from "../../lib/edge/serve/served_page.ts";
import type { PageOptions } from "../../lib/output/page/page_writer.ts";
import type { Batch, Batches } from "../../lib/record/record.ts";
import { interrupted } from "../runtime/interrupt.ts";
import { warn } from "../runtime/stdio.ts";

const LAST_PORT = 65535;

export class Serving {
  readonly #page = Promise.withResolvers<ServedPage>();
  readonly #server: PageServer;

  /** Listens at once, and says where. `isKept` says that the page also goes to a file. */
  constructor(port: string, host: string | undefined, isKept: boolean) {
    if (!/^\d+$/.test(port) || Number(port) > LAST_PORT) {
      throw new UserError(`--serve needs a port from 0 to ${LAST_PORT}, not "${port}"`, "Leave it out to take any.");
    }
    if (host === "") throw new UserError("--host needs an address");
    this.#server = new PageServer(this.#page.promise, host?.replace(/^\[(.*)\]$/, "$1") ?? "127.0.0.1", Number(port));
    warn(`serving ${this.#server.address}`, isKept ? undefined : "No file is written. Add -o FILE to keep the page.");
  }

  /** Serves the records as they pass. */
  async *tap(batches: Batches, options: PageOptions): AsyncGenerator<Batch> {
    const page = new ServedPage(options);
    this.#page.resolve(page);
    for await (const batch of batches) {
      page.push(batch);
      yield batch;
    }
    page.end();
  }

  /** With `staysUp`, it first goes on serving until Ctrl-C. */
  async close(staysUp: boolean): Promise<void> {
    if (staysUp && !interrupted.aborted) {
      warn("the log has ended, and its page is served until Ctrl-C");
      await new Promise((resolve) => interrupted.addEventListener("abort", resolve));
    }
    await this.#server.close();
  }
}
