import { compileTemplate } from "./template.ts";
import { textLines, type TextWriter } from "./text_writer.ts";
import { announcedFields, Values } from "./values.ts";

/** Text by a template. A faulty template is refused now, before any input is read. */
export function templateWriter(template: string, warn: (message: string, hint: string) => void): TextWriter {
  let values = new Values();
  let render = compileTemplate(template, values);
  return {
    write(records): string {
      const fields = records.map(announcedFields).find((announced) => announced !== undefined);
      if (fields !== undefined) render = compileTemplate(template, values = new Values(fields));
      return textLines(records, render);
    },
    end(): string {
      values.warnOfUnknown(warn);
      return "";
    },
  };
}
