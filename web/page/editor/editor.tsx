import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { computed, effect, untracked } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { isProgram, type WorkFile } from "../workspace/file.ts";
import { editFile, fileWithId } from "../workspace/workspace.ts";
import { colours } from "./colours.ts";
import { commands } from "./commands.tsx";
import { decorationLayer } from "./decorations.ts";
import { differenceBetween } from "./edits.ts";
import { help } from "./help.tsx";
import { findings } from "./language-client.ts";
import { destination, dropMarksIn, markedLines, visibleEditors } from "./places.ts";
import { editedFile } from "./positions.ts";
import { Problems, underlineProblems } from "./problems.tsx";
import { SignBar } from "./signs.tsx";
import { typing } from "./typing.ts";

const lineMarks = decorationLayer();
const toolExtensions: Extension[] = [];
/** The cursor and the history of each file that is not on the screen, by its id. */
const restingStates = new Map<string, EditorState>();

/** Gives every editor something more, such as a gutter. A tool calls this as its module loads. */
export function extendEditors(extension: Extension): void {
  toolExtensions.push(extension);
}

function createState({ id, text }: WorkFile): EditorState {
  return EditorState.create({
    doc: text,
    extensions: [
      editedFile.of(id),
      lineNumbers(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      EditorState.tabSize.of(8),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of(() => ({
        "aria-label": `Text of ${untracked(() => fileWithId(id))?.name}`,
        "aria-description": "To leave the editor, press Escape and then Tab.",
        tabindex: "0",
      })),
      // A dropped file is opened by the page, and must not be pasted into the text as well.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      [typing, colours, help, commands, lineMarks.extension, toolExtensions],
      // Mod-Enter is left to run the program.
      keymap.of([
        ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
        ...historyKeymap,
        ...searchKeymap,
      ]),
    ],
  });
}

/** Ties an editor to its file in both directions. Yields the functions that undo this. */
function follow(view: EditorView, id: string): (() => void)[] {
  const text = computed(() => fileWithId(id)?.text);
  const name = computed(() => fileWithId(id)?.name ?? "");
  const found = computed(() => findings.value.get(id));
  return [
    text.subscribe((wanted) => {
      const shown = view.state.doc.toString();
      if (wanted !== undefined && wanted !== shown) {
        view.dispatch({
          changes: differenceBetween(shown, wanted),
          annotations: isolateHistory.of("full"),
        });
      }
    }),
    found.subscribe((problems) => underlineProblems(view, problems)),
    effect(() => lineMarks.show(view, markedLines(name.value, view.state.doc))),
    destination.subscribe((place) => {
      if (place?.fileId === id) {
        destination.value = undefined;
        view.dispatch({
          selection: { anchor: place.offsetIn(view.state.doc) },
          scrollIntoView: true,
        });
        view.focus();
      }
    }),
  ];
}

function openEditor(file: WorkFile, parent: HTMLElement): () => void {
  const view: EditorView = new EditorView({
    parent,
    state: restingStates.get(file.id) ?? createState(file),
    dispatchTransactions(transactions) {
      view.update(transactions);
      if (transactions.some((each) => each.docChanged)) {
        const text = view.state.doc.toString();
        if (text !== fileWithId(file.id)?.text) {
          editFile(file.id, text);
        }
        dropMarksIn(file.name);
      }
    },
  });
  visibleEditors.set(file.id, view);
  const disposers = follow(view, file.id);
  return () => {
    disposers.forEach((dispose) => dispose());
    restingStates.set(file.id, view.state);
    // The file may have moved to another pane, whose editor opened before this one closes.
    if (visibleEditors.get(file.id) === view) {
      visibleEditors.delete(file.id);
    }
    view.destroy();
  };
}

/** Edits one of the workspace's text files, with its problems and its signs under it. */
export function Editor({ file }: { file: WorkFile }): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  // A new name or dialect changes the colours, and a new editor asks for them again.
  useLayoutEffect(
    () => openEditor(file, parent.current as HTMLElement),
    [file.id, file.name, file.dialect],
  );
  const insert = (text: string): void => {
    const view = visibleEditors.get(file.id);
    view?.dispatch(view.state.replaceSelection(text), {
      scrollIntoView: true,
      userEvent: "input.type",
    });
    view?.focus();
  };
  return (
    <>
      <div class="editor" ref={parent} />
      <Problems file={file} />
      {isProgram(file) && file.dialect === "setlb" && <SignBar file={file} onPick={insert} />}
    </>
  );
}
