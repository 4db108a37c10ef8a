import type { Job, Pool } from "../../base/streams/pool.ts";

/** What a worker is sent. It answers each in turn, after one first answer that says that it runs. */
export interface Request {
  readonly name: string;
  readonly input: unknown;
}

/** When sharing pays, in characters. */
export interface Thresholds {
  /** A smaller piece is a live line, or costs less than its hand-over. */
  readonly leastPiece: number;
  /** A worker takes a moment to start, and longer to get fast. */
  readonly leastTotal: number;
}

const USUAL: Thresholds = { leastPiece: 1 << 13, leastTotal: 1 << 20 };
/** More would be waited for too long. This thread then does the job itself. */
const JOBS_A_WORKER = 6;
/** Of one stream. With more batches waiting, collecting garbage costs more than a busier worker gains. */
const DEPTH_A_WORKER = 3;
/** A job that is a whole file takes long, so few of them should wait while this thread is free. */
const LONG_JOBS_A_WORKER = 3;

/** A worker, and who waits for its answers. */
interface Member {
  readonly worker: Worker;
  readonly waiting: ((output: never) => void)[];
  isRunning: boolean;
}

/** A pool of threads, of which this one is the first. A fault in a worker is this thread's uncaught error. */
export class WorkerPool implements Pool {
  readonly depth: number;
  readonly #entry: URL;
  readonly #threads: number;
  readonly #thresholds: Thresholds;
  readonly #members: Member[] = [];
  #total = 0;

  /** `entry` is a module that calls `serveJobs`. */
  constructor(entry: URL, threads: number, thresholds: Thresholds = USUAL) {
    this.#entry = entry;
    this.#threads = threads;
    this.#thresholds = thresholds;
    this.depth = (threads - 1) * DEPTH_A_WORKER;
  }

  expect(size: number): void {
    if ((this.#total += size) < this.#thresholds.leastTotal) return;
    while (this.#members.length < this.#threads - 1) this.#members.push(this.#start());
  }

  wants(size: number): boolean {
    if (size < this.#thresholds.leastPiece) return false;
    this.expect(size);
    return this.#leastBusy() !== undefined;
  }

  get hasRoom(): boolean {
    return (this.#leastBusy()?.waiting.length ?? Infinity) < LONG_JOBS_A_WORKER;
  }

  run<Input, Output>(job: Job<Input, Output>, input: Input): Output | Promise<Output> {
    const best = this.#leastBusy();
    if (best === undefined) return job.work(input);
    best.worker.postMessage({ name: job.name, input } satisfies Request);
    return new Promise<Output>((resolve) => best.waiting.push(resolve));
  }

  close(): void {
    for (const { worker } of this.#members.splice(0)) worker.terminate();
  }

  #leastBusy(): Member | undefined {
    let best: Member | undefined;
    for (const member of this.#members) {
      if (member.isRunning && member.waiting.length < (best?.waiting.length ?? JOBS_A_WORKER)) best = member;
    }
    return best;
  }

  #start(): Member {
    const member: Member = { worker: new Worker(this.#entry, { type: "module" }), waiting: [], isRunning: false };
    member.worker.onmessage = ({ data }: MessageEvent): void => {
      member.isRunning = true;
      member.waiting.shift()?.(data as never);
    };
    return member;
  }
}

function buffersOf(output: unknown): Transferable[] {
  const parts = ArrayBuffer.isView(output) ? [output] : Object.values(output ?? {});
  return parts.flatMap((part) => ArrayBuffer.isView(part) ? [part.buffer as ArrayBuffer] : []);
}

/** Makes this thread a worker. It loads each job when that is first asked for. */
export function serveJobs(jobs: Readonly<Record<string, () => Promise<Job<never, unknown>>>>): void {
  const loaded = new Map<string, Job<never, unknown>>();
  let last: Promise<void> = Promise.resolve();
  self.onmessage = ({ data: { name, input } }: MessageEvent<Request>): void => {
    last = last.then(async () => {
      if (!loaded.has(name)) loaded.set(name, await jobs[name]());
      const output = await loaded.get(name)!.work(input as never);
      self.postMessage(output, { transfer: buffersOf(output) });
    });
  };
  self.postMessage(undefined);
}
