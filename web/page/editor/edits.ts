import { ChangeSet, Text } from "@codemirror/state";
import { batch } from "@preact/signals";
import type { WorkspaceEdit } from "vscode-languageserver-types";

import { editFile, fileNamed } from "../workspace/workspace.ts";
import { nameInUri } from "./language-client.ts";
import { extentOf } from "./positions.ts";

/** Carries out a fix or a renaming. Each editor takes it as one step that can be undone. */
export function applyEdit({ changes = {} }: WorkspaceEdit): void {
  batch(() => {
    for (const [uri, edits] of Object.entries(changes)) {
      const file = fileNamed(nameInUri(uri));
      if (file?.text !== undefined) {
        const text = Text.of(file.text.split("\n"));
        const specs = edits.map(({ range, newText }) => ({
          ...extentOf(text, range),
          insert: newText,
        }));
        editFile(file.id, ChangeSet.of(specs, text.length).apply(text).toString());
      }
    }
  });
}

/** The one replacement that turns a text into another, leaving out what they share at each end. */
export function differenceBetween(
  before: string,
  after: string,
): { from: number; to: number; insert: string } {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) {
    ++head;
  }
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) {
    ++tail;
  }
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}
