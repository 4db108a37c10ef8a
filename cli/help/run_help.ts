/** `l2h help [TOPIC [SUBTOPIC]]`. */
import { closest } from "../../lib/base/errors/suggest.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import { findByName } from "../../lib/output/help/find_by_name.ts";
import { type Look, lookFor } from "../../lib/output/help/look.ts";
import { type Page, type Topic, topicName } from "../../lib/output/help/manual.ts";
import { renderMarkdown } from "../../lib/output/help/render_markdown.ts";
import { type Passage, search } from "../../lib/output/help/search_manual.ts";
import { termList, wrap } from "../../lib/base/text/wrap.ts";
import type { Command } from "../runtime/command.ts";
import { helpText, outputLook } from "../runtime/help_text.ts";
import { stdout } from "../runtime/stdio.ts";
import { HELP_VERBS, listedTopics, loadCommands, loadPages, shortName, summaryOf } from "./catalogue.ts";

/** What one name brings up. A command and a page may share theirs. */
interface Entry {
  readonly name: string;
  readonly command?: Command;
  readonly topic?: Topic;
}

/** The page that has a section for each of `HELP_VERBS`. */
const VERBS_PAGE = "install";
const MOST_HITS = 12;
const UNSTYLED: Look = lookFor(Infinity, false);

function address(topic: Topic): string {
  return topic.name === topic.page ? topic.name : `${topic.page} ${topic.name}`;
}

class Help {
  readonly #commands: readonly Command[];
  readonly #pages: readonly Page[];
  readonly #look: Look;

  constructor(commands: readonly Command[], pages: readonly Page[], look: Look) {
    this.#commands = commands;
    this.#pages = pages;
    this.#look = look;
  }

  index(): string {
    const { width, heading, code } = this.#look;
    const list = (title: string, rows: readonly (readonly [string, string])[]): string =>
      `${heading(title)}\n${termList(rows.map(([name, what]) => [code(name), what]), width)}`;
    return [
      list("Commands:", [
        ...this.#commands.map((command) => [command.name, command.summary] as const),
        ...Object.entries(HELP_VERBS).map(([verb, what]) => [`l2h ${verb}`, what] as const),
      ]),
      list("Topics:", listedTopics(this.#pages).map((topic) => [topic.name.replaceAll("-", " "), summaryOf(topic)])),
      wrap(
        `Try ${code("l2h help grep")}, or ${code("l2h help rules stages")} for a subtopic. ` +
          "The start of a name is enough, and any other word is searched for.",
        width,
      ),
    ].join("\n\n") + "\n";
  }

  lookUp(words: readonly string[]): string {
    const [first, ...rest] = words;
    // A flag is searched for, even if a topic has its name.
    if (first.startsWith("-")) return this.#search(words, undefined);
    const entries = this.#entries();
    const whole = findByName(words.join(" ").replace(/^l2h[- ]/, ""), entries);
    if (whole.length > 0) return this.#show(this.#only(whole, words));

    const pages = rest.length > 0 ? findByName(first, this.#pages) : [];
    if (pages.length > 0) return this.#subtopic(this.#only(pages, [first]), rest);
    const sections = this.#pages.flatMap((page) => page.sections);
    const named = Object.hasOwn(HELP_VERBS, words.join(" "))
      ? findByName(first, sections.filter((section) => section.page === VERBS_PAGE))
      : sections.filter((section) => section.name === topicName(words.join(" ")));
    if (named.length === 1) return this.#show({ name: named[0].name, topic: named[0] });
    const names = entries.map((entry) => entry.name);
    return this.#search(words, closest(topicName(words.join(" ")), names) ?? closest(first, names));
  }

  #entries(): Entry[] {
    const entries = new Map<string, Entry>();
    for (const command of this.#commands) entries.set(shortName(command), { name: shortName(command), command });
    for (const topic of listedTopics(this.#pages)) {
      entries.set(topic.name, { ...entries.get(topic.name), name: topic.name, topic });
    }
    return [...entries.values()];
  }

  #only<Found extends { readonly name: string }>(found: readonly Found[], words: readonly string[]): Found {
    const names = [...new Set(found.map((entry) => entry.name))];
    if (names.length === 1) return found[0];
    throw new UserError(`"${words.join(" ")}" is ambiguous`, `It could be: ${names.join(", ")}.`);
  }

  #show({ command, topic }: Entry): string {
    const names = this.#pages.find((page) => page === topic)?.sections.map((section) => section.name) ?? [];
    const subtopics = `${this.#look.heading("Subtopics")} (l2h help ${topic?.name} NAME): ${names.join(", ")}`;
    return [
      command && helpText(command, this.#look),
      topic && renderMarkdown(topic.markdown, this.#look),
      names.length > 0 && `${wrap(subtopics, this.#look.width)}\n`,
    ].filter(Boolean).join("\n");
  }

  #subtopic(page: Page, words: readonly string[]): string {
    const found = findByName(words.join(" "), page.sections, true);
    if (found.length > 0) return renderMarkdown(this.#only(found, words).markdown, this.#look);
    const likely = closest(topicName(words.join(" ")), page.sections.map((section) => section.name));
    return this.#search(words, likely && `${page.name} ${likely}`, page);
  }

  #passages(within: Page | undefined): Passage[] {
    const topics = (within ? [within] : this.#pages).flatMap((page) => [page, ...page.sections]);
    return [
      ...(within ? [] : this.#commands).map((command) => ({
        address: shortName(command),
        text: helpText(command, UNSTYLED),
      })),
      ...topics.map((topic) => ({ address: address(topic), text: renderMarkdown(topic.ownText, UNSTYLED) })),
    ];
  }

  #search(words: readonly string[], likely: string | undefined, within?: Page): string {
    const { width, code } = this.#look;
    const hits = search(words, this.#passages(within));
    const typed = `"${words.join(" ")}"`;
    const suggestion = likely && `Did you mean l2h help ${likely}?`;
    if (hits.length === 0) {
      const listing = within ? `Its subtopics: ${within.sections.map((section) => section.name).join(", ")}.` : "";
      throw new UserError(
        within ? `the topic ${within.name} says nothing of ${typed}` : `no command or topic is called ${typed}`,
        suggestion ?? (listing || "l2h help lists them."),
      );
    }
    return [
      wrap(`${typed} is no topic, but these speak of it. ${suggestion ?? ""}`, width),
      hits.slice(0, MOST_HITS).map((hit) =>
        `  ${code(`l2h help ${hit.address}`)}\n${wrap(hit.excerpt, width, "      ")}`
      )
        .join("\n"),
      hits.length > MOST_HITS && wrap(`${hits.length - MOST_HITS} more do. Add a word to narrow it down.`, width),
    ].filter(Boolean).join("\n\n") + "\n";
  }
}

/** Lists the commands and topics, or shows or searches for what the words name. */
export async function runHelp(words: readonly string[]): Promise<void> {
  const help = new Help(await loadCommands(), loadPages(), outputLook());
  const typed = words.flatMap((word) => word.split(/\s+/)).filter((word) => word !== "");
  await stdout.write(typed.length === 0 ? help.index() : help.lookUp(typed));
}
