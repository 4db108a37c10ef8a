import type { BootCheck } from "../../../lib/analyse/check/log_check.ts";
import { adviceFor, describeEnd, headline } from "../../../lib/output/check/check_wording.ts";
import { formatDuration } from "../../../lib/base/time/duration.ts";
import { tslogStamp } from "../../../lib/base/time/wall_time.ts";
import { describeWhy } from "../../../lib/record/describe_why.ts";
import { describeFrames } from "../../../lib/record/describe_frames.ts";
import type { LogRecord } from "../../../lib/record/record.ts";
import { button, type Child, element, generated } from "../element.ts";
import type { Chunk } from "../log/chunk.ts";
import type { Model } from "../model.ts";
import { annotationPill, type NoteActions, noteCard } from "../notes/note_views.ts";
import { colourOf, type PlacedNote } from "../notes/note_store.ts";
import { Signal } from "../signal.ts";
import { payloadOf, prettyJson } from "./json_payload.ts";
import { TablePainter } from "./table_painter.ts";
import { TextPainter } from "./text_painter.ts";

/** A chunk as the reader sees it. */
export interface ChunkView {
  readonly element: HTMLElement;
  /** The element of each row that is shown, in order. */
  readonly rows: Map<number, HTMLElement>;
}

/** Makes the elements for the rows of a chunk. */
export class RowPainter {
  readonly changed = new Signal();
  readonly #model: Model;
  readonly #actions: NoteActions;
  readonly #text: TextPainter;
  readonly #table: TablePainter | undefined;
  #showsSource = false;
  readonly #unfolded = new Set<number>();

  constructor(model: Model, actions: NoteActions) {
    const { log, meta, looks, search } = this.#model = model;
    this.#actions = actions;
    this.#text = new TextPainter(meta.theme, looks, search);
    this.#table = meta.table === undefined ? undefined : new TablePainter(log, meta, looks, this.#text);
    this.#fitGutter();
    log.grew.listen(() => this.#fitGutter());
    let shown = "";
    model.analysis.changed.listen(() => {
      const endings = [...model.analysis.endings].map(([row, boot]) => `${row} ${describeEnd(boot)}`).join("\n");
      if (endings !== shown) this.changed.emit();
      shown = endings;
    });
  }

  #fitGutter(): void {
    const { log } = this.#model;
    const sources = [...new Set(log.groups.map((group) => group.src).filter(Boolean))];
    if (!this.#showsSource && sources.length > 1) {
      this.#showsSource = true;
      this.changed.emit();
    }
    const sourceWidth = this.#showsSource ? sources.reduce((most, name) => Math.max(most, name.length), 0) : 0;
    log.root.style.setProperty("--source-width", `${sourceWidth && Math.min(16, sourceWidth) + 1}ch`);
    log.root.style.setProperty("--number-width", `${String(log.highestNumber).length}ch`);
  }

  /** The headers of a table; undefined if the log is none. */
  header(): HTMLElement | undefined {
    if (this.#table === undefined) return undefined;
    const gutter = [element("span", "n"), element("span", "t"), this.#showsSource && element("span", "source")];
    return generated(element("div", "row headers", ...gutter, element("span", "body", this.#table.header())));
  }

  /** Unfolds the JSON of these rows, or folds it if all is unfolded. False if they have none. */
  toggleJson(rows: readonly number[]): boolean {
    const withJson = rows.filter((row) => payloadOf(this.#model.log.record(row)) !== undefined);
    const folds = withJson.every((row) => this.#unfolded.has(row));
    for (const row of withJson) this.#unfolded[folds ? "delete" : "add"](row);
    this.changed.emit();
    return withJson.length > 0;
  }

  paint(chunk: Chunk): ChunkView {
    const { log, filter, notes, time, analysis } = this.#model;
    const view: ChunkView = { element: generated(element("div", "chunk")), rows: new Map() };
    const near = notes.threads.filter(({ rows }) => rows.first < chunk.end && rows.last >= chunk.start);
    for (let row = chunk.start; row < chunk.end; row++) {
      if (filter.shown[row] === 0) continue;
      const record = log.record(row);
      const covering = near.filter(({ rows }) => rows.first <= row && row <= rows.last);
      const gap = time.gapBefore(row);
      const isPause = gap >= time.longGap && row > 0 && filter.shown[log.headOf(row - 1)] === 1 &&
        log.group(row - 1).kind !== "spacer";
      if (isPause) view.element.append(extra(row - 1, "gap", element("span", {}, `+${formatDuration(gap)}`)));
      const payload = payloadOf(record);
      const line = this.#row(row, record, covering, payload !== undefined);
      line.classList.toggle("late", gap >= time.longGap);
      view.rows.set(row, line);
      view.element.append(line);
      const frames = record.frames ? describeFrames(record.frames) : [];
      if (frames.length > 0) {
        view.element.append(extra(row, "frames", ...frames.map((frame) => element("div", {}, frame))));
      }
      const ending = analysis.endings.get(row);
      if (ending !== undefined) {
        line.classList.add("cause", `outcome-${ending.outcome}`);
        view.element.append(extra(row, "", endingCard(ending)));
      }
      if (payload !== undefined && this.#unfolded.has(row)) view.element.append(extra(row, "", prettyJson(payload)));
      for (const placed of covering) {
        const isLast = (filter.nextShown(row + 1, 1) ?? Infinity) > placed.rows.last;
        if (!isLast || placed.note.kind !== "comment" && placed.answers.length === 0) continue;
        view.element.append(extra(row, "", noteCard(this.#model, placed, this.#actions)));
      }
    }
    return view;
  }

  #row(row: number, record: LogRecord, notes: readonly PlacedNote[], hasJson: boolean): HTMLElement {
    const { log, looks, time } = this.#model;
    const label = record.class ?? record.tag ?? (record.kind && looks.isStyled(record.kind) ? record.kind : undefined);
    const labelLook = label === undefined ? "" : looks.label(label);
    // A level colours over a class, but not over a style that the user gave: the row's tint still shows it.
    const levelLook = record.level && !(label && looks.isStyled(label)) ? looks.level(record.level) : undefined;
    const look = this.#table?.lookOf(row) ?? levelLook ?? labelLook;
    const kind = record.kind === undefined
      ? ""
      : record.kind === "marker" || record.kind === "spacer"
      ? record.kind
      : "event";
    const number = log.numbers[row];
    const why = describeWhy(record.extra?.why ?? "");
    const made = element(
      "div",
      { class: `row ${kind} ${record.level ?? ""}`, "data-row": row, "data-line": number || undefined },
      element("span", "n", number > 0 && String(number)),
      element("span", { class: row === time.zero ? "t zero" : "t", title: timeTitle(record) }, time.text(row, record)),
      element("span", `stripe ${labelLook}`),
      this.#showsSource &&
        element(
          "span",
          { class: `source ${record.src ? looks.label(record.src) : ""}`, title: record.src },
          record.src,
        ),
      element(
        "span",
        "body",
        ...this.#pills(row, notes),
        record.tag !== undefined && this.#table === undefined && !saysItsTag(record) &&
          element("span", `tag ${looks.label(record.tag)}`, record.tag),
        record.kind === "marker" && this.#markerName(row, notes),
        ...this.#content(row, record, look, [
          hasJson && this.#foldButton(row),
          why && element("span", "why", `← ${why}`),
        ]),
      ),
    );
    const annotation = notes.findLast(({ note }) => note.kind === "annotation");
    if (annotation !== undefined) {
      made.classList.add("annotated");
      made.style.setProperty("--note", colourOf(annotation.note));
    }
    if (notes.some(({ note }) => note.kind === "comment")) made.classList.add("commented");
    return made;
  }

  /** The cells or the text of a line. `after` follows its message. */
  #content(row: number, record: LogRecord, look: string, after: readonly Child[]): Child[] {
    const cells = this.#table?.cells(row, look, after);
    return cells ? [cells] : [this.#text.line(element("span", `text ${look}`), row, record), ...after];
  }

  /** Each annotation is named on the first of its rows that is shown. */
  #pills(row: number, notes: readonly PlacedNote[]): Child[] {
    return notes.filter(({ note, rows }) =>
      note.kind === "annotation" && this.#model.filter.nextShown(rows.first, 1) === row
    )
      .map((placed) => annotationPill(placed, this.#actions));
  }

  #markerName(row: number, notes: readonly PlacedNote[]): HTMLElement {
    const names = notes.filter(({ note }) => note.kind === "name").map(({ note }) => note.text).join(" / ");
    const attributes = { class: names ? "marker-name named" : "marker-name", title: "Name this marker (m)" };
    return button(attributes, () => this.#actions.nameMarker(row), names || "Name this marker");
  }

  #foldButton(row: number): HTMLElement {
    const isOpen = this.#unfolded.has(row);
    const attributes = { class: "fold", "aria-expanded": String(isOpen), title: "Unfold or fold the JSON (x)" };
    return button(attributes, () => this.toggleJson([row]), "JSON");
  }
}

/** A tag that was cut from the text needs no second showing. A logger's is its class too, and comes from elsewhere. */
function saysItsTag({ text, tag, class: label }: LogRecord): boolean {
  return label !== tag && text.includes(tag!);
}

/** What the line above means for its boot, and what to try. */
function endingCard(boot: BootCheck): HTMLElement {
  const advice = adviceFor(boot);
  return element(
    "div",
    `ending outcome-${boot.outcome}`,
    element("p", {}, element("b", "outcome", `${headline([boot])}.`), " ", describeEnd(boot)),
    advice && element("p", "try", element("b", {}, "Try: "), advice),
  );
}

function timeTitle({ time, dur }: LogRecord): string {
  const open = dur !== undefined && `The line stayed open for ${formatDuration(dur)}.`;
  return [time && tslogStamp(time) + time.slice(26), open, "Click to count from this line."].filter(Boolean).join("\n");
}

/** Something that stands under a row, and is no part of the log's text. */
function extra(row: number, look: string, ...content: readonly Child[]): HTMLElement {
  return element("div", { class: `extra ${look}`, "data-row": row }, ...content);
}
