import {
  alikeBoots,
  type BootCheck,
  type Finding,
  isBad,
  type ShownLine,
} from "../../../lib/analyse/check/log_check.ts";
import { messageOf } from "../../../lib/analyse/lines/message.ts";
import type { Advice, Gap } from "../../../lib/analyse/profile/boot_profile.ts";
import { counted, withCommas } from "../../../lib/base/text/counted.ts";
import { formatDuration } from "../../../lib/base/time/duration.ts";
import { adviceFor, describeEnd, headline } from "../../../lib/output/check/check_wording.ts";
import { endingLine } from "../../../lib/output/page/answer.ts";
import { describeFrames } from "../../../lib/record/describe_frames.ts";
import { LEVELS } from "../../../lib/record/record.ts";
import type { Actions, Parts } from "../actions.ts";
import { button, type Child, element, fill } from "../element.ts";
import type { Model } from "../model.ts";
import type { Navigator } from "../navigator.ts";
import { keepCurrent } from "./controls.ts";
import { sidePanel } from "./side_panel.ts";

const MOST_ENDINGS = 20;
const MOST_WAITS = 5;

function group(title: string, entries: readonly Child[], count?: string): Child {
  const heading = element("h3", {}, title, count && element("span", "count", count));
  return entries.length > 0 && element("div", "group", heading, ...entries);
}

/** Makes the entries of the list. Each leads to its line. */
class Entries {
  readonly #model: Model;
  readonly #navigator: Navigator;

  constructor(model: Model, navigator: Navigator) {
    this.#model = model;
    this.#navigator = navigator;
  }

  /** Boots that ended alike, told by the first of them. */
  ending(boots: readonly BootCheck[]): HTMLElement {
    const [boot] = boots;
    const advice = adviceFor(boot);
    const isEnding = ({ index }: ShownLine): boolean => index === endingLine(boot).index;
    return element(
      "div",
      `ending outcome-${boot.outcome}`,
      element("p", {}, element("b", "outcome", `${headline(boots)}.`), " ", describeEnd(boot)),
      ...boot.evidence.map((line) => this.#line(line, isEnding(line) ? "evidence main" : "evidence")),
      advice && element("p", "try", element("b", {}, "Try: "), advice),
    );
  }

  finding(finding: Finding): HTMLElement {
    const { level, count, signature } = finding;
    const entry = this.#line(finding, level, count > 1 && element("span", "repeats", `×${withCommas(count)}`));
    if (level === "fatal") entry.querySelector(".said")!.prepend(element("b", "level", "fatal"), " ");
    entry.title = `${level}, signature ${signature}`;
    return entry;
  }

  advice(advice: Advice): HTMLElement {
    const { seconds, title, details } = advice;
    return this.#entry(
      advice,
      "advice",
      element(
        "span",
        "about",
        element(
          "span",
          {},
          seconds !== null && element("b", "seconds", `${formatDuration(seconds)} `),
          element("b", {}, title),
        ),
        details.length > 0 && element("span", "hint", details.join("; ")),
        element("span", {}, advice.advice),
      ),
    );
  }

  wait(gap: Gap): HTMLElement {
    const { log, analysis } = this.#model;
    const words = element("span", "said", log.excerpt(analysis.rowOf(gap.textBefore ?? gap)));
    return this.#entry(gap, "wait", words, element("b", "seconds", formatDuration(gap.seconds)));
  }

  #line(line: ShownLine, look: string, after?: Child): HTMLElement {
    const { log, analysis } = this.#model;
    const frames = describeFrames(line.frames ?? []).map((frame) => element("span", "frame", frame));
    const words = element("span", "said", line.index < log.size ? log.excerpt(line.index) : line.text);
    return this.#entry({ index: analysis.rowOf(line) }, look, element("span", "about", words, ...frames), after);
  }

  #entry({ index }: { readonly index: number }, look: string, ...content: readonly Child[]): HTMLElement {
    const number = element("span", "n", String(this.#model.log.numbers[index] ?? ""));
    return button({ class: `entry ${look}` }, () => this.#navigator.goTo(index), number, ...content);
  }
}

/** Each piece of advice once, where most is at stake. A boot that died has other worries. */
function bestAdvice({ analysis }: Model): Advice[] {
  const all = analysis.profile.boots.filter((boot) => !isBad(analysis.checkOf(boot)?.outcome ?? null))
    .flatMap((boot) => boot.advice).sort((a, b) => (b.seconds ?? -1) - (a.seconds ?? -1));
  return [...Map.groupBy(all, ({ id }) => id).values()].map(([best]) => best);
}

/** The longest waits of all boots. One that every boot has is listed once. */
function longestWaits({ analysis }: Model): Gap[] {
  const gaps = analysis.profile.boots.flatMap((boot) => boot.gaps).sort((a, b) => b.seconds - a.seconds);
  const alike = Map.groupBy(gaps, (gap) => messageOf(gap.textBefore ?? gap).replace(/\d+/g, ""));
  return [...alike.values()].slice(0, MOST_WAITS).map(([longest]) => longest);
}

function content(model: Model, entries: Entries): Child[] {
  const { analysis, meta } = model;
  const { omittedLevel } = analysis.check;
  // Within a level, what killed a boot is worse than what it lived through.
  const findings = analysis.check.findings.toSorted((a, b) =>
    LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level) || Number(b.deadly) - Number(a.deadly)
  );
  const listed = (title: string, some: readonly Finding[]): Child => {
    const total = some.reduce((sum, { count }) => sum + count, 0);
    const count = withCommas(total) + (total > some.length ? `, of ${counted(some.length, "kind")}` : "");
    return group(title, some.map((finding) => entries.finding(finding)), count);
  };
  const endings = alikeBoots([...analysis.endings.values()]).slice(0, MOST_ENDINGS);
  const fresh = findings.filter(({ known }) => !known);
  return [
    group("What went wrong", endings.map((boots) => entries.ending(boots))),
    listed(meta.known ? "New" : "Errors and warnings", fresh),
    fresh.length === 0 && element("p", "hint", `No ${meta.known ? "new " : ""}error or warning was found.`),
    omittedLevel &&
    element("p", "hint", "There are too many kinds to list them all. The keys ] and [ reach every one."),
    listed("Known", findings.filter(({ known }) => known)),
    group("To boot faster", bestAdvice(model).map((advice) => entries.advice(advice))),
    group("Longest waits", longestWaits(model).map((gap) => entries.wait(gap))),
  ];
}

/** Why boots ended badly, then the problems with their repeats folded, then where time can be won. */
export function problemList({ model, navigator, switches }: Parts, actions: Actions): HTMLElement {
  const entries = new Entries(model, navigator);
  const list = element("div", { class: "cards", tabindex: 0, role: "group", "aria-label": "All problems" });
  keepCurrent([model.analysis.changed, switches.changed], () => {
    const anew = element("div", {}, ...switches.isOn("problems") ? content(model, entries) : []);
    // A live log seldom changes the list, and the reader keeps the focus and any selected words meanwhile.
    if (anew.innerHTML !== list.innerHTML) fill(list, [...anew.childNodes]);
  });
  return sidePanel({ title: "Problems", look: "problem-list", onClose: actions.problemList }, list);
}
