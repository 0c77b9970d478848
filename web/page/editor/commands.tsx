// What the editor can do with the name under the cursor. Each command has a key and a menu item.
import { openSearchPanel } from "@codemirror/search";
import { EditorView, keymap } from "@codemirror/view";
import type {
  DocumentSymbol,
  Location,
  Position,
  Range,
  WorkspaceEdit,
} from "vscode-languageserver-types";

import type { MenuItem } from "../ui/controls.tsx";
import { closeDialog, Question, showDialog } from "../ui/dialog.tsx";
import { inBackground } from "../ui/notices.ts";
import { fileNamed, fileWithId } from "../workspace/workspace.ts";
import { applyEdit } from "./edits.ts";
import { explainWord } from "./help.tsx";
import { askAbout, nameInUri } from "./language-client.ts";
import { revealPosition, visibleEditors } from "./places.ts";
import { askAt, editedFile, extentOf } from "./positions.ts";
import { fixProblem } from "./problems.tsx";

const NOT_A_NAME =
  "Put the cursor on a name that the program defines. Built-in names have Explain.";

interface ListedPlace {
  file: string;
  position: Position;
  text: string;
}

function showPlaces(title: string, places: readonly ListedPlace[]): void {
  const go = ({ file, position }: ListedPlace): void => {
    closeDialog();
    revealPosition(file, position);
  };
  showDialog(
    title,
    <ul class="places">
      {places.map((place) => (
        <li>
          <button onClick={() => go(place)}>
            <code>{place.text}</code>{" "}
            <span>
              {place.file}:{place.position.line + 1}
            </span>
          </button>
        </li>
      ))}
    </ul>,
  );
}

async function goToDefinition({ state }: EditorView, offset?: number): Promise<void> {
  const [found] = [await askAt<Location | Location[]>(state, "definition", offset)].flat();
  if (!found) {
    throw new Error(NOT_A_NAME);
  }
  revealPosition(nameInUri(found.uri), found.range.start);
}

async function findUses({ state }: EditorView): Promise<void> {
  const uses = await askAt<Location[]>(state, "references", undefined, {
    context: { includeDeclaration: true },
  });
  if (!uses?.length) {
    throw new Error(NOT_A_NAME);
  }
  const listed = uses.map(({ uri, range: { start } }) => {
    const file = nameInUri(uri);
    const line = fileNamed(file)?.text?.split("\n", start.line + 1)[start.line] ?? "";
    return { file, position: start, text: line.trim() };
  });
  showPlaces("Uses", listed);
}

async function renameName({ state }: EditorView): Promise<void> {
  const prepared = await askAt<Range | { range: Range }>(state, "prepareRename");
  if (!prepared) {
    throw new Error(NOT_A_NAME);
  }
  const { from, to } = extentOf(state.doc, "range" in prepared ? prepared.range : prepared);
  const name = state.sliceDoc(from, to);
  const accept = async (newName: string): Promise<void> =>
    applyEdit((await askAt<WorkspaceEdit>(state, "rename", undefined, { newName })) ?? {});
  showDialog(
    `Rename ${name}`,
    <Question label="New name" initial={name} verb="Rename" accept={accept} />,
  );
}

async function showOutline({ state }: EditorView): Promise<void> {
  const fileId = state.facet(editedFile);
  const file = fileWithId(fileId)?.name ?? "";
  const list = (symbols: readonly DocumentSymbol[], indent: string): ListedPlace[] =>
    symbols.flatMap(({ name, detail, selectionRange, children = [] }) => [
      { file, position: selectionRange.start, text: indent + (detail || name) },
      ...list(children, `${indent}  `),
    ]);
  const places = list((await askAbout<DocumentSymbol[]>(fileId, "documentSymbol")) ?? [], "");
  if (places.length === 0) {
    throw new Error(`${file} defines no names.`);
  }
  showPlaces("Outline", places);
}

const COMMANDS: readonly {
  label: string;
  key: string;
  perform: (view: EditorView) => Promise<unknown>;
}[] = [
  { label: "Explain this word", key: "F1", perform: explainWord },
  { label: "Go to definition", key: "F12", perform: goToDefinition },
  { label: "Find uses", key: "Shift-F12", perform: findUses },
  { label: "Rename everywhere", key: "F2", perform: renameName },
  { label: "Quick fix", key: "Mod-.", perform: fixProblem },
  { label: "Outline", key: "Mod-Shift-o", perform: showOutline },
  {
    label: "Find and replace",
    key: "Mod-f",
    perform: (view) => Promise.resolve(openSearchPanel(view)),
  },
];

/** A key as CodeMirror writes it, in the words of the user's keyboard. */
export function describeKey(key: string): string {
  const modifier = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "Cmd" : "Ctrl";
  return key
    .replace("Mod", modifier)
    .replace(/-(.)/g, (_, first: string) => `+${first.toUpperCase()}`);
}

export function commandMenu(fileId: string): MenuItem[] {
  return COMMANDS.map(({ label, key, perform }) => ({
    label,
    shortcut: describeKey(key),
    perform: (): void => {
      const view = visibleEditors.get(fileId);
      if (view) {
        view.focus();
        inBackground(perform(view));
      }
    },
  }));
}

export const commands = [
  keymap.of(
    COMMANDS.map(({ key, perform }) => ({
      key,
      run: (view): boolean => {
        inBackground(perform(view));
        return true;
      },
    })),
  ),
  EditorView.domEventHandlers({
    mousedown(event, view) {
      const offset = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
      if (offset !== null) {
        inBackground(goToDefinition(view, offset));
      }
      return offset !== null;
    },
  }),
];
