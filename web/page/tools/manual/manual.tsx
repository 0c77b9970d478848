import "./manual.css";

import { batch, signal } from "@preact/signals";
import type { MarkedToken, Tokens } from "marked";
import { h, type ComponentChildren, type JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

import { dialectNamed } from "../../dialects.ts";
import { Choice, Scroller } from "../../ui/controls.tsx";
import { CodeBlock, renderTokens } from "../../ui/markdown.tsx";
import { setting } from "../../workspace/settings.ts";
import { activeProgram } from "../../workspace/workspace.ts";
import { chosenTool, type Tool } from "../tool.ts";
import { RunnableExample } from "./example.tsx";
import { anchorsOf, PAGES, resolveLink, search, tokensOf, type ManualPage } from "./pages.ts";

/** As `path#anchor`. */
const address = setting("manual.address", "view", "tutorial.md");
const query = signal("");
/** The places that Back returns to. */
const trail = signal<readonly { address: string; query: string }[]>([]);
/** How far each address was scrolled, so that the reader can come back to the same lines. */
const scrollPositions = new Map<string, number>();

/** Opens the manual at an address such as `setlb.md#notations`. */
export function showManual(target: string): void {
  scrollPositions.delete(target);
  batch(() => {
    trail.value = [...trail.value, { address: address.value, query: query.value }];
    address.value = target;
    query.value = "";
    chosenTool.value = manualTool.id;
  });
}

function goBack(): void {
  const previous = trail.value.at(-1);
  batch(() => {
    trail.value = trail.value.slice(0, -1);
    address.value = previous?.address ?? address.value;
    query.value = previous?.query ?? "";
  });
}

function ManualLink({
  target,
  children,
}: {
  target: string;
  children: ComponentChildren;
}): JSX.Element {
  const follow = (event: Event): void => {
    event.preventDefault();
    showManual(target);
  };
  return (
    <a href="#" onClick={follow}>
      {children}
    </a>
  );
}

/** An example's input is in a block of its own, between the program and its output. */
function inputAfter(tokens: readonly MarkedToken[], example: Tokens.Code): string {
  const next = tokens.slice(tokens.indexOf(example) + 1).find((token) => token.type === "code");
  return next?.lang === "input" ? `${next.text}\n` : "";
}

export function renderPage(page: ManualPage): ComponentChildren {
  const tokens = tokensOf(page);
  const anchors = anchorsOf(tokens);
  return renderTokens(tokens, {
    // The page's own title is the only heading of the first level.
    heading: (token, children) =>
      h(`h${token.depth + 1}`, { "data-anchor": anchors.get(token), tabIndex: -1 }, children),
    link: (href, children) => {
      const target = resolveLink(page, href);
      return target === undefined ? children : <ManualLink target={target}>{children}</ManualLink>;
    },
    code: (token) => {
      const dialect = dialectNamed(token.lang);
      return dialect ? (
        <RunnableExample dialect={dialect} code={token.text} input={inputAfter(tokens, token)} />
      ) : (
        <CodeBlock {...token} />
      );
    },
  });
}

function Article({ page }: { page: ManualPage }): JSX.Element {
  const article = useRef<HTMLElement>(null);
  const contents = useMemo(() => renderPage(page), [page]);
  useLayoutEffect(() => {
    const shown = address.value;
    const scroller = article.current?.parentElement as HTMLElement;
    const headings = [...scroller.querySelectorAll<HTMLElement>("[data-anchor]")];
    const heading = headings.find(({ dataset }) => dataset.anchor === shown.split("#")[1]);
    scroller.scrollTop = scrollPositions.get(shown) ?? heading?.offsetTop ?? 0;
    // The link that was followed has gone, and the keyboard should go on from the new place.
    if (trail.value.length > 0 && !document.activeElement?.closest(".toolbar, .tabs")) {
      (heading ?? headings[0])?.focus({ preventScroll: true });
    }
    const remember = (): void => void scrollPositions.set(shown, scroller.scrollTop);
    scroller.addEventListener("scroll", remember);
    return () => scroller.removeEventListener("scroll", remember);
  }, [address.value, trail.value]);
  return (
    <article ref={article} class="prose">
      {contents}
    </article>
  );
}

function excerpt(prose: string, word: string): string {
  const length = 180;
  const found = prose.toLowerCase().indexOf(word.toLowerCase());
  const start = found < length / 2 ? 0 : prose.indexOf(" ", found - length / 3);
  const more = prose.length > start + length;
  return `${start > 0 ? "…" : ""}${prose.slice(start, start + length)}${more ? "…" : ""}`;
}

function Results({ words }: { words: string }): JSX.Element {
  const sections = search(words, activeProgram.value?.dialect);
  return sections.length === 0 ? (
    <p class="note" role="status">
      The manual has nothing on “{words}”.
    </p>
  ) : (
    <ol class="results prose">
      {sections.map(({ id, page, heading, prose }) => (
        <li>
          <ManualLink target={id}>{heading}</ManualLink> <span class="aside">{page}</span>
          <p>{excerpt(prose, words.split(" ")[0] ?? "")}</p>
        </li>
      ))}
    </ol>
  );
}

function ManualPanel(): JSX.Element {
  const page = (PAGES.find(({ path }) => path === address.value.split("#")[0]) ??
    PAGES[0]) as ManualPage;
  const words = query.value.trim();
  return (
    <>
      <div class="toolbar">
        <button disabled={trail.value.length === 0} onClick={goBack}>
          Back
        </button>
        <Choice
          label="Page of the manual"
          value={page.path}
          options={PAGES.map(({ path, title }) => ({ value: path, text: title }))}
          onChoose={showManual}
        />
        <input
          type="search"
          aria-label="Search the manual"
          placeholder="Search"
          autocapitalize="off"
          value={query.value}
          onInput={(event) => (query.value = event.currentTarget.value)}
        />
      </div>
      <Scroller key={words === "" ? page.path : "results"} label="Manual">
        {words === "" ? <Article page={page} /> : <Results words={words} />}
      </Scroller>
    </>
  );
}

export const manualTool: Tool = { id: "manual", title: "Manual", Panel: ManualPanel };
