// The manual is the project's docs folder, taken in as it stands when the page is built.
import { Lexer, type MarkedToken } from "marked";
import MiniSearch from "minisearch";

const FOLDER = "../../../../docs/";
const imported = import.meta.glob<string>("../../../../docs/**/*.md", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** What a learner needs comes first. Any other page follows, in the order of the alphabet. */
const FIRST_PAGES = ["tutorial", "web", "setl2", "setl", "setlb", "balm", "little", "dialects"];

export interface ManualPage {
  /** Relative to the docs folder. */
  path: string;
  title: string;
  text: string;
}

function rankOf({ path }: ManualPage): number {
  const rank = FIRST_PAGES.indexOf(path.replace(/\.md$/, ""));
  return rank >= 0 ? rank : FIRST_PAGES.length + (path.startsWith("reference/") ? 0 : 1);
}

export const PAGES: readonly ManualPage[] = Object.entries(imported)
  .map(([path, text]) => ({
    path: path.slice(FOLDER.length),
    title: /^# (.*)/m.exec(text)?.[1]?.replaceAll("`", "") ?? path,
    text,
  }))
  .sort((a, b) => rankOf(a) - rankOf(b) || a.title.localeCompare(b.title, "en"));

export function tokensOf(page: ManualPage): MarkedToken[] {
  return Lexer.lex(page.text).filter(({ type }) => type !== "space") as MarkedToken[];
}

/** The anchor of each heading. As on GitHub, one that comes again gets a number. */
export function anchorsOf(tokens: readonly MarkedToken[]): Map<MarkedToken, string> {
  const anchors = new Map<MarkedToken, string>();
  const counts = new Map<string, number>();
  for (const token of tokens) {
    if (token.type === "heading") {
      const anchor = token.text
        .replace(/[^\w -]/g, "")
        .toLowerCase()
        .replaceAll(" ", "-");
      const count = counts.get(anchor) ?? 0;
      counts.set(anchor, count + 1);
      anchors.set(token, count === 0 ? anchor : `${anchor}-${count}`);
    }
  }
  return anchors;
}

/** Where a link in a page leads, as `path#anchor`, or nothing if that is outside the manual. */
export function resolveLink(from: ManualPage, target: string): string | undefined {
  const root = "file:///docs/";
  const address = new URL(target, root + from.path).href;
  return PAGES.some(({ path }) => root + path === address.split("#")[0])
    ? address.slice(root.length)
    : undefined;
}

export interface Section {
  /** Its address, as `path#anchor`. */
  id: string;
  page: string;
  heading: string;
  prose: string;
  code: string;
}

function sectionsOf(page: ManualPage): Section[] {
  const plain = (text: string): string =>
    text.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1").replace(/`|\*\*/g, "");
  const tokens = tokensOf(page);
  const anchors = anchorsOf(tokens);
  const sections: Section[] = [];
  for (const token of tokens) {
    const last = sections.at(-1);
    if (token.type === "heading") {
      const id = `${page.path}#${anchors.get(token)}`;
      sections.push({
        id,
        page: page.title,
        heading: token.text.replaceAll("`", ""),
        prose: "",
        code: "",
      });
    } else if (last && token.type === "code") {
      last.code += `${token.text} `;
    } else if (last) {
      last.prose += `${token.type === "table" ? plain(token.raw).replace(/\|[-|: ]*/g, " ") : plain(token.raw)} `;
    }
  }
  return sections;
}

let index: MiniSearch<Section> | undefined;

/** The index is built at the first search, so that loading the page does not wait for it. */
export function search(query: string, preferredDialect = ""): Section[] {
  const mostResults = 30;
  if (!index) {
    index = new MiniSearch<Section>({
      fields: ["heading", "prose", "code", "page"],
      storeFields: ["page", "heading", "prose"],
      // A run of signs is a word too, so that an operator can be looked up.
      tokenize: (text): string[] => text.match(/[\p{L}\d_]+|[^\p{L}\d_\s.,;()]+/gu) ?? [],
    });
    index.addAll(PAGES.flatMap(sectionsOf));
  }
  const found = index.search(query, {
    prefix: true,
    fuzzy: (term) => (term.length > 4 ? 1 : false),
    combineWith: "AND",
    boost: { heading: 5, code: 0.3 },
    boostDocument: (id: string) => (id.split(/[/.]/).includes(preferredDialect) ? 2 : 1),
  });
  return found.slice(0, mostResults) as unknown as Section[];
}
