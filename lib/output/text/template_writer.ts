import { compileTemplate } from "../../classify/fields/template.ts";
import { isExported, textLines, type TextWriter } from "./text_writer.ts";
import { announcedFields, Values } from "../../classify/fields/values.ts";

/** Text by a template. A faulty template is refused now, before any input is read. */
export function templateWriter(template: string, warn: (message: string, hint: string) => void): TextWriter {
  let values = new Values();
  let render = compileTemplate(template, values);
  let hasBegun = false;
  return {
    write(records): string {
      const fields = records.map(announcedFields).find((announced) => announced !== undefined);
      if (fields !== undefined && !hasBegun) render = compileTemplate(template, values = new Values(fields));
      hasBegun ||= records.some(isExported);
      return textLines(records, render);
    },
    end(): void {
      values.warnOfUnknown(warn);
    },
  };
}
