// Colours come from the language server, so the page has no grammar of its own for any dialect.
import type { Text } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView } from "@codemirror/view";
import type { DocumentHighlight, SemanticTokens } from "vscode-languageserver-types";

import { askedDecorations } from "./decorations.ts";
import { askAbout, tokenLegend } from "./language-client.ts";
import { askAt, editedFile, extentOf, offsetOf } from "./positions.ts";

/** A part of a text, and the class that gives it its colour. */
export interface Stretch {
  from: number;
  to: number;
  className: string;
}

/** The protocol gives each token as five numbers, with its place counted from the token before. */
export async function stretchesOf(tokens: SemanticTokens | null, text: Text): Promise<Stretch[]> {
  const { tokenTypes } = await tokenLegend;
  const numbers = tokens?.data ?? [];
  const stretches: Stretch[] = [];
  const position = { line: 0, character: 0 };
  for (let at = 0; at < numbers.length; at += 5) {
    const [lines = 0, characters = 0, length = 0, type = 0] = numbers.slice(at, at + 5);
    position.line += lines;
    position.character = characters + (lines === 0 ? position.character : 0);
    const from = offsetOf(text, position);
    const to = Math.min(from + length, text.length);
    if (from < to) {
      stretches.push({ from, to, className: `token-${tokenTypes[type]}` });
    }
  }
  return stretches;
}

async function findTokens({ state }: EditorView): Promise<DecorationSet> {
  const tokens = await askAbout<SemanticTokens>(state.facet(editedFile), "semanticTokens/full");
  const ranges = (await stretchesOf(tokens, state.doc)).map(({ from, to, className }) =>
    Decoration.mark({ class: className }).range(from, to),
  );
  return Decoration.set(ranges, true);
}

async function findSameName({ state, hasFocus }: EditorView): Promise<DecorationSet> {
  const uses = hasFocus ? await askAt<DocumentHighlight[]>(state, "documentHighlight") : null;
  const mark = Decoration.mark({ class: "same-name" });
  const extents = (uses ?? [])
    .map(({ range }) => extentOf(state.doc, range))
    .filter(({ from, to }) => from < to);
  return Decoration.set(
    extents.length > 1 ? extents.map(({ from, to }) => mark.range(from, to)) : [],
    true,
  );
}

export const colours = [
  askedDecorations(findTokens, (update) => update.docChanged),
  askedDecorations(
    findSameName,
    (update) => update.docChanged || update.selectionSet || update.focusChanged,
  ),
];
