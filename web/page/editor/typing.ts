// What Enter and Tab do in the editor, where each has more than one use.
import { acceptCompletion, closeCompletion, selectedCompletion } from "@codemirror/autocomplete";
import { indentLess, indentMore } from "@codemirror/commands";
import { Prec } from "@codemirror/state";
import { keymap, ViewPlugin, type Command, type EditorView } from "@codemirror/view";

/** Whether the user has typed or clicked in the editor since it took the focus. */
const engagement = ViewPlugin.define(() => ({ isEngaged: false }), {
  eventObservers: {
    pointerdown() {
      this.isEngaged = true;
    },
    keydown({ key }) {
      this.isEngaged ||= key !== "Tab" && key !== "Shift";
    },
    blur() {
      this.isEngaged = false;
    },
  },
});

/** Elsewhere Tab moves the focus, so that the keyboard is never caught in the editor. */
function whereIndenting(indent: Command): Command {
  return (view) => {
    const { from, to } = view.state.selection.main;
    const line = view.state.doc.lineAt(from);
    const isInMargin = line.text.slice(0, from - line.from).trim() === "";
    const isEngaged = view.plugin(engagement)?.isEngaged ?? false;
    return isEngaged && (isInMargin || to > line.to) && indent(view);
  };
}

/** After a word that is already whole, such as `loop`, Enter means a new line. */
function closeIfWordIsWhole(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const word = view.state.wordAt(head);
  const typed = view.state.sliceDoc(word?.from ?? head, head);
  if (selectedCompletion(view.state)?.label.toLowerCase() === typed.toLowerCase()) {
    closeCompletion(view);
  }
  return false;
}

export const typing = [
  engagement,
  Prec.highest(keymap.of([{ key: "Enter", run: closeIfWordIsWhole }])),
  keymap.of([
    { key: "Tab", run: acceptCompletion },
    { key: "Tab", run: whereIndenting(indentMore), shift: whereIndenting(indentLess) },
  ]),
];
