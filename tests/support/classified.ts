import { Classifier, type ClassifyOptions } from "../../lib/classify/classifier.ts";
import { createRecord } from "../../lib/record/record.ts";

/** Classifies lines in this process, for tables that are too long to start a command for each row. */
export function classified(log: string | string[], options: ClassifyOptions = {}) {
  const texts = typeof log === "string" ? log.replace(/\n$/, "").split("\n") : log;
  const classifier = new Classifier(options);
  return [...classifier.classify(texts.map((text, at) => createRecord(at + 1, text))), ...classifier.end()];
}

/** Splits rows of the form `answer|line` into the answers and the lines. */
export function labelled(rows: string) {
  const parts = rows.replace(/^\n|\n\s*$/g, "").split("\n").map((row) => /^\s*([^|]*?)\s*\|(.*)$/.exec(row)!);
  return { answers: parts.map((part) => part[1]), texts: parts.map((part) => part[2]) };
}
