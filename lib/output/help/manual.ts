/** The pages of docs/ as topics, and their headings as subtopics. */

/** A page, or a section of one. */
export interface Topic {
  /** What is typed for it: the file's name, or the heading in lower case with dashes. */
  readonly name: string;
  /** The name of the page that it is in. */
  readonly page: string;
  readonly title: string;
  /** From its heading to the next that is no deeper. */
  readonly markdown: string;
  /** The same up to the next heading of any depth. */
  readonly ownText: string;
}

/** A page with its sections. */
export interface Page extends Topic {
  readonly sections: readonly Topic[];
}

/** Words as the name of a topic. */
export function topicName(words: string): string {
  return words.toLowerCase().replace(/['’]/g, "").replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "");
}

/** Cuts a page at its headings. */
export function parsePage(name: string, markdown: string): Page {
  const headings = [...markdown.matchAll(/^ *```[^]*?^ *```|^(#{1,4}) +(.+)/gm)].filter((match) => match[1]);
  const topics = headings.map((heading, at): Topic => {
    const end = headings.find((other, later) => later > at && other[1].length <= heading[1].length)?.index;
    return {
      name: topicName(heading[2]),
      page: name,
      title: heading[2].replaceAll("`", ""),
      markdown: markdown.slice(heading.index, end),
      ownText: markdown.slice(heading.index, headings[at + 1]?.index),
    };
  });
  const [{ title, ownText } = { title: name, ownText: markdown }, ...sections] = topics;
  return { name, page: name, title, markdown, ownText, sections };
}
