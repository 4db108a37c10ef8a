/** The names that a template or a list of columns may ask of a record. */
import { messageStart } from "../stamps/find_stamp.ts";
import { suggest } from "../../base/errors/suggest.ts";
import { joinedValue } from "../../record/joined_value.ts";
import { metaTopic } from "../../record/meta.ts";
import type { LogRecord } from "../../record/record.ts";

/** A field that a rule set announces. */
export interface AnnouncedField {
  readonly name: string;
  readonly header: string;
}

/** One value of a record; undefined where the record has none. Give it every line, in order. */
export type Getter = (record: LogRecord) => string | number | undefined;

const CONTROLS = /[\0-\x08\x0b-\x1f\x7f-\x9f]/g;

/** The reader cleans only `text`, and any other key of a record may hold what would drive a terminal. */
function asText(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  return (typeof value === "string" ? value : JSON.stringify(value)).replace(CONTROLS, "\ufffd");
}

const KEYS: ReadonlyMap<string, Getter> = new Map(Object.entries<Getter>({
  n: (record) => record.n,
  time: (record) => record.time,
  t: (record) => record.t,
  dur: (record) => record.dur,
  text: (record) => record.text,
  message: ({ fields, text }) => asText(fields?.message) ?? text.slice(messageStart(text)),
  run: (record) => asText(record.run),
  src: (record) => asText(record.src),
  kind: (record) => asText(record.kind),
  stage: (record) => asText(record.stage),
  boot: (record) => record.boot,
  level: (record) => record.level,
  class: (record) => asText(record.class),
  block: (record) => record.block,
  tag: (record) => asText(record.tag),
  data: (record) => asText(record.data),
}));

function own(object: unknown, key: string): unknown {
  return typeof object === "object" && object !== null && Object.hasOwn(object, key)
    ? (object as Record<string, unknown>)[key]
    : undefined;
}

/** The topic `fields` of a `meta` record; undefined if it has none. */
export function announcedFields(record: LogRecord): AnnouncedField[] | undefined {
  const topic = metaTopic(record, "fields");
  if (!Array.isArray(topic)) return undefined;
  return topic.flatMap((entry) => {
    const [name, header] = [own(entry, "name"), own(entry, "header")];
    return typeof name === "string" ? [{ name, header: typeof header === "string" ? header : name }] : [];
  });
}

/** Finds what a name stands for. Any name may be some later line's field, so a misspelt one shows only at the end. */
export class Values {
  readonly #fields: readonly AnnouncedField[];
  readonly #neverFound = new Set<string>();
  readonly #seenFields = new Set<string>();

  /** `fields` are those of the rule set. One of them goes before a key of the same name. */
  constructor(fields: readonly AnnouncedField[] = []) {
    this.#fields = fields;
  }

  /** The name of the announced field that `name` is the name or the header of. */
  fieldNamed(name: string): string | undefined {
    return (this.#fields.find((field) => field.name === name) ?? this.#fields.find((field) => field.header === name))
      ?.name;
  }

  /** The getter for a key, a field, `fields.NAME` or `data.PATH`. */
  getter(name: string): Getter {
    const field = name.startsWith("fields.") ? name.slice("fields.".length) : this.fieldNamed(name);
    if (field !== undefined) return (record) => asText(own(record.fields, field));
    if (name.startsWith("data.")) {
      const path = name.split(".").slice(1);
      return (record) => asText(path.reduce(own, record.data));
    }
    if (name === "line" || name === "elapsed") return joinedValue(name);
    return KEYS.get(name) ?? this.#watched(name);
  }

  /** Whether some name has not been found in any line yet. */
  get hasUnknown(): boolean {
    return this.#neverFound.size > 0;
  }

  /** Tells of each name that was asked of some lines and found in none. */
  warnOfUnknown(warn: (message: string, hint: string) => void): void {
    if (this.#seenFields.size === 0) return;
    const known = ["line", "elapsed", ...KEYS.keys(), ...this.#fields.map((field) => field.name), ...this.#seenFields];
    for (const name of this.#neverFound) {
      warn(`no line has a key or field named "${name}"`, suggest(name, [...new Set(known)]));
    }
  }

  #watched(name: string): Getter {
    let isFound = false;
    this.#neverFound.add(name);
    return (record) => {
      const value = asText(own(record.fields, name) ?? own(record.extra, name));
      if (isFound) return value;
      isFound = value !== undefined;
      if (isFound) this.#neverFound.delete(name);
      else if (this.#seenFields.size < 100) {
        for (const seen of ["text", ...Object.keys(record.fields ?? {})]) this.#seenFields.add(seen);
      }
      return value;
    };
  }
}
