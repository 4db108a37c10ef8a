import { findResume } from "../../input/pages/find_resume.ts";
import { type PageOptions, PageWriter } from "../page/page_writer.ts";
import type { LogFormat } from "./log_format.ts";

/** A page. Its title is that of the run which began it. */
export function pageFormat(options: PageOptions): LogFormat {
  return {
    what: "a page that l2h made",
    resume: findResume,
    writer(continues): ReturnType<LogFormat["writer"]> {
      const page = new PageWriter({ ...options, continues });
      return {
        begin: (batch) => page.begin(batch),
        mark: (record) => page.push([record]),
        push: (batch) => page.push(batch),
        end: () => page.end(),
      };
    },
  };
}
