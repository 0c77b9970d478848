// What the server says about a word: when the mouse rests on it, on request, and in completions.
import {
  autocompletion,
  insertCompletionText,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { hoverTooltip, type EditorView } from "@codemirror/view";
import { render } from "preact";
import type { CompletionItem, Hover, MarkupContent } from "vscode-languageserver-types";

import { showDialog } from "../ui/dialog.tsx";
import { Markdown } from "../ui/markdown.tsx";
import { askAt, editedFile, extentOf } from "./positions.ts";
import { signsOf } from "./signs.tsx";

function textOf(markup: unknown): string {
  return typeof markup === "string" ? markup : (markup as MarkupContent).value;
}

function helpElement(markup: unknown): HTMLElement {
  const element = document.createElement("div");
  element.className = "word-help prose";
  render(<Markdown text={textOf(markup)} />, element);
  return element;
}

const hoverHelp = hoverTooltip(
  async ({ state }, offset) => {
    const hover = await askAt<Hover>(state, "hover", offset);
    if (!hover?.range) {
      return null;
    }
    const { from, to } = extentOf(state.doc, hover.range);
    return { pos: from, end: to, create: () => ({ dom: helpElement(hover.contents) }) };
  },
  { hideOnChange: true },
);

export async function explainWord({ state }: EditorView): Promise<void> {
  const hover = await askAt<Hover>(state, "hover");
  if (!hover?.range) {
    throw new Error("Put the cursor on a name, a keyword or a sign to have it explained.");
  }
  const { from, to } = extentOf(state.doc, hover.range);
  showDialog(
    state.sliceDoc(from, to),
    <div class="prose">
      <Markdown text={textOf(hover.contents)} />
    </div>,
  );
}

function toCompletion(item: CompletionItem, { state }: CompletionContext): Completion {
  const { label, detail, documentation, textEdit } = item;
  const completion: Completion = { label, detail: detail === label ? undefined : detail };
  if (documentation) {
    completion.info = (): HTMLElement => helpElement(documentation);
  } else {
    // The program's own names have no entry in the reference, and are the likeliest to be meant.
    completion.boost = textEdit ? -1 : 1;
  }
  if (textEdit && "range" in textEdit) {
    const { from } = extentOf(state.doc, textEdit.range);
    completion.apply = (view, _completion, _from, to): void =>
      view.dispatch(insertCompletionText(view.state, textEdit.newText, from, to));
  }
  return completion;
}

/** A backslash lists the signs by name, except in the notation where it is a sign itself. */
function completeSign(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/\\[a-z]*/i);
  const signs = signsOf(context.state.facet(editedFile));
  if (!typed || signs.length === 0 || signs.some(({ text }) => text === "\\")) {
    return null;
  }
  const options = signs.map(({ name, text }) => ({
    label: `\\${name.replaceAll(" ", "")}`,
    displayLabel: `${text}  ${name}`,
    apply: text,
  }));
  return { from: typed.from, options, validFor: /^\\[a-z]*$/i };
}

async function completeWord(context: CompletionContext): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/[a-z]\w*/i);
  const letters = typed?.text.length ?? 0;
  // Programs are full of names of one letter, and a list over each of them would be a nuisance.
  if (letters < 2 && !context.explicit) {
    return null;
  }
  const items = await askAt<CompletionItem[]>(context.state, "completion", context.pos);
  const options = (items ?? []).map((item) => toCompletion(item, context));
  return { from: context.pos - letters, options, validFor: /^\w*$/ };
}

export const help = [
  hoverHelp,
  autocompletion({
    override: [(context) => completeSign(context) ?? completeWord(context)],
    icons: false,
  }),
];
