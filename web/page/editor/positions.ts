// CodeMirror counts offsets from the start of a text, and the protocol counts lines and columns.
// Both count UTF-16 code units.
import { Facet, type EditorState, type Text } from "@codemirror/state";
import type { Position, Range } from "vscode-languageserver-types";

import { askAbout } from "./language-client.ts";

/** The id of the file that an editor shows. */
export const editedFile = Facet.define<string, string>({ combine: (ids) => ids[0] ?? "" });

export function offsetOf(text: Text, { line, character }: Position): number {
  if (line >= text.lines) {
    return text.length;
  }
  const { from, to } = text.line(line + 1);
  return Math.min(from + character, to);
}

export function extentOf(text: Text, { start, end }: Range): { from: number; to: number } {
  return { from: offsetOf(text, start), to: offsetOf(text, end) };
}

/** Asks the server about a place in an editor, which by default is the cursor's. */
export function askAt<T>(
  state: EditorState,
  question: string,
  offset = state.selection.main.head,
  more: object = {},
): Promise<T | null> {
  const line = state.doc.lineAt(offset);
  const position: Position = { line: line.number - 1, character: offset - line.from };
  return askAbout(state.facet(editedFile), question, { position, ...more });
}
