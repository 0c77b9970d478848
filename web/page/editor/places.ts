// How the rest of the page points at a place in a source.
import type { Text } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView } from "@codemirror/view";
import { signal } from "@preact/signals";
import type { Position } from "vscode-languageserver-types";

import type { Place } from "../../engine/protocol.ts";
import { fileNamed, showFile } from "../workspace/workspace.ts";
import { offsetOf } from "./positions.ts";

/** The editors that are on the screen, by the id of their file. */
export const visibleEditors = new Map<string, EditorView>();

/** Where the cursor is to go, as soon as that file has an editor. */
export const destination = signal<{ fileId: string; offsetIn: (text: Text) => number } | undefined>(
  undefined,
);

function moveCursor(name: string, offsetIn: (text: Text) => number): void {
  const file = fileNamed(name);
  if (file) {
    if (!visibleEditors.has(file.id)) {
      showFile(name);
    }
    destination.value = { fileId: file.id, offsetIn };
  }
}

/** A report counts characters, and a tab runs to the next multiple of eight. */
function indexOfColumn(line: string, column: number): number {
  let index = 0;
  let passed = 0;
  for (const character of line) {
    if (passed + 1 >= column) {
      break;
    }
    passed += character === "\t" ? 8 - (passed % 8) : 1;
    index += character.length;
  }
  return index;
}

/** Puts the cursor at a place that the engine has reported. */
export function reveal({ file, line, column }: Place): void {
  moveCursor(file, (text) => {
    const found = text.line(Math.max(1, Math.min(line, text.lines)));
    return found.from + indexOfColumn(found.text, column);
  });
}

/** Puts the cursor at a place that the language server has reported. */
export function revealPosition(file: string, position: Position): void {
  moveCursor(file, (text) => offsetOf(text, position));
}

export interface LineMark {
  file: string;
  line: number;
  /** The line gets the class `mark-KIND`. */
  kind: string;
}

const marksByOwner = signal<Readonly<Record<string, readonly LineMark[]>>>({});

/** Makes lines stand out, in place of those that this owner marked before. An edit drops them. */
export function markLines(owner: string, marks: readonly LineMark[]): void {
  marksByOwner.value = { ...marksByOwner.peek(), [owner]: marks };
}

export function dropMarksIn(file: string): void {
  for (const [owner, marks] of Object.entries(marksByOwner.peek())) {
    if (marks.some((mark) => mark.file === file)) {
      markLines(
        owner,
        marks.filter((mark) => mark.file !== file),
      );
    }
  }
}

export function markedLines(file: string, text: Text): DecorationSet {
  const ranges = Object.values(marksByOwner.value)
    .flat()
    .filter((mark) => mark.file === file && mark.line >= 1 && mark.line <= text.lines)
    .map(({ line, kind }) =>
      Decoration.line({ class: `mark-${kind}` }).range(text.line(line).from),
    );
  return Decoration.set(ranges, true);
}
