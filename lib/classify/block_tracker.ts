/** Follows the oops or traceback that one source is in. It looks only backward, so no line is held. */
import { isAtLeast, type Level } from "../record/record.ts";
import type { ActiveBlock, ActiveRule } from "./active_rule.ts";
import type { Line } from "./line.ts";
import { type Speech, speechOf } from "./speaker.ts";

/** Lines of other programs may come between those of a block, but not more than this many in a row. */
const MOST_FOREIGN = 100;
const MOST_BEFORE_AGAIN = 3;
/** Bounds a block whose last line never comes. */
const MOST_UNKNOWN = 1000;
/** A line that no pattern knows is not the block's if the kernel was silent for this many microseconds before it. */
const PAUSE = 1e6;

function says({ messages }: Speech, pattern: ActiveBlock["while"]): boolean {
  return pattern !== undefined && messages.some((message) => pattern.test(message));
}

export class BlockTracker {
  /** The `n` of the open block's first line. */
  start = 0;
  /** The worst level of its heads. */
  level: Level | undefined = undefined;
  #block: ActiveBlock | undefined = undefined;
  #heads: ActiveRule[] = [];
  #state: "open" | "ended" | "again" = "open";
  #sender = "";
  #uptime = -1;
  #unknown = 0;
  #foreign = 0;

  close(): void {
    this.#block = undefined;
  }

  /** Whether the line is part of a block. `head` is the block rule that applies to it, and `level` its own. */
  takes(n: number, line: Line, head: ActiveRule | undefined, level: Level | undefined): boolean {
    if (head !== undefined) this.#takeHead(n, line, head, level);
    else if (this.#block === undefined || !this.#takeBody(line, this.#block)) return false;
    this.#foreign = 0;
    if (line.head.uptime >= 0) this.#uptime = line.head.uptime;
    return true;
  }

  /** An oops has several lines that could each begin one. A panic that follows is a problem of its own. */
  #takeHead(n: number, line: Line, head: ActiveRule, level: Level | undefined): void {
    const isPanic = head.level === "fatal" && !this.#heads.some((earlier) => earlier.level === "fatal");
    const speech = speechOf(line);
    const isNextHead = this.#state === "open" && this.#block?.until !== undefined && !this.#heads.includes(head);
    const isChained = this.#state === "again" && says(speech, this.#block?.while);
    const goesOn = (isNextHead || isChained) && !isPanic && speech.sender === this.#sender && !this.#hasPaused(line);
    if (!goesOn) [this.start, this.level, this.#block, this.#heads] = [n, level, head.block, []];
    if (level !== undefined && !isAtLeast(this.level, level)) this.level = level;
    this.#heads = isChained ? [head] : [...this.#heads, head];
    this.#state = "open";
    this.#sender = speech.sender;
    if (goesOn && says(speech, this.#block?.until)) this.#end();
    this.#unknown = 0;
  }

  #takeBody(line: Line, block: ActiveBlock): boolean {
    const speech = speechOf(line);
    const { sender } = speech;
    const isOwn = sender === this.#sender;
    // What the kernel prints in one piece has a stamp on its first line alone.
    const mayBelong = isOwn || sender === "" && this.#sender === "kernel";
    if (this.#state === "ended") {
      if (!isOwn || !says(speech, block.again)) return this.#pass(MOST_BEFORE_AGAIN);
      this.#state = "again";
      return true;
    }
    if (mayBelong && says(speech, block.while)) {
      if (isOwn) this.#unknown = 0;
      return true;
    }
    if (mayBelong && says(speech, block.until)) {
      this.#end();
      return true;
    }
    if (this.#hasPaused(line)) return this.#pass(0);
    if (!isOwn || says(speech, block.others)) return this.#pass(MOST_FOREIGN);
    const gap = this.#state === "again" ? 0 : block.gap ?? (block.while === undefined ? MOST_UNKNOWN : 0);
    return ++this.#unknown <= gap || this.#pass(0);
  }

  /** The block has had its last line. */
  #end(): void {
    if (this.#block?.again === undefined) this.close();
    this.#state = "ended";
  }

  /** Leaves a line out, and closes the block if that makes more than `most` in a row. */
  #pass(most: number): false {
    if (++this.#foreign > most) this.close();
    return false;
  }

  #hasPaused(line: Line): boolean {
    return this.#uptime >= 0 && line.head.uptime - this.#uptime > PAUSE;
  }
}
