import { Text } from "@codemirror/state";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { SemanticTokens } from "vscode-languageserver-types";

import type { Dialect } from "../dialects.ts";
import { stretchesOf } from "./colours.ts";
import { askAboutSnippet } from "./language-client.ts";

async function colour(dialect: Dialect, code: string): Promise<ComponentChildren> {
  const tokens = await askAboutSnippet<SemanticTokens>(dialect, code, "semanticTokens/full");
  const parts: ComponentChildren[] = [];
  let end = 0;
  for (const { from, to, className } of await stretchesOf(tokens, Text.of(code.split("\n")))) {
    parts.push(code.slice(end, from), <span class={className}>{code.slice(from, to)}</span>);
    end = to;
  }
  return [...parts, code.slice(end)];
}

/** Code outside an editor. A page may hold hundreds, so each is coloured once it comes into view. */
export function ColouredCode({ dialect, code }: { dialect: Dialect; code: string }): JSX.Element {
  const element = useRef<HTMLPreElement>(null);
  const [coloured, setColoured] = useState<{ code: string; parts: ComponentChildren }>();
  useEffect(() => {
    const observer = new IntersectionObserver((sightings) => {
      if (sightings.some(({ isIntersecting }) => isIntersecting)) {
        observer.disconnect();
        colour(dialect, code).then((parts) => setColoured({ code, parts }), console.warn);
      }
    });
    observer.observe(element.current as HTMLElement);
    return () => observer.disconnect();
  }, [dialect, code]);
  return (
    <pre ref={element} class="coloured">
      {coloured?.code === code ? coloured.parts : code}
    </pre>
  );
}
