// Colours come from the language server, so the page has no grammar of its own for any dialect.
import type { Range } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView } from "@codemirror/view";
import type { DocumentHighlight, SemanticTokens } from "vscode-languageserver-types";

import { askedDecorations } from "./decorations.ts";
import { askAbout, tokenLegend } from "./language-client.ts";
import { askAt, editedFile, extentOf, offsetOf } from "./positions.ts";

/** The protocol gives each token as five numbers, with its place counted from the token before. */
async function findTokens({ state }: EditorView): Promise<DecorationSet> {
  const tokens = await askAbout<SemanticTokens>(state.facet(editedFile), "semanticTokens/full");
  const { tokenTypes } = await tokenLegend;
  const marks = tokenTypes.map((type) => Decoration.mark({ class: `token-${type}` }));
  const numbers = tokens?.data ?? [];
  const ranges: Range<Decoration>[] = [];
  const position = { line: 0, character: 0 };
  for (let at = 0; at < numbers.length; at += 5) {
    const [lines = 0, characters = 0, length = 0, type = 0] = numbers.slice(at, at + 5);
    position.line += lines;
    position.character = characters + (lines === 0 ? position.character : 0);
    const from = offsetOf(state.doc, position);
    const to = Math.min(from + length, state.doc.length);
    const mark = marks[type];
    if (mark && from < to) {
      ranges.push(mark.range(from, to));
    }
  }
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
