// A SETLB or SETL program beside its translation, with matching lines linked and outputs compared.
import "./translate.css";

import { EditorView } from "@codemirror/view";
import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import type { Comparison, Translation } from "../../../engine/protocol.ts";
import { Editor, extendEditors } from "../../editor/editor.tsx";
import { markLines, visibleEditors } from "../../editor/places.ts";
import { editedFile } from "../../editor/positions.ts";
import { engine } from "../../engine.ts";
import { Introduction, Scroller } from "../../ui/controls.tsx";
import { inBackground } from "../../ui/notices.ts";
import { Task } from "../../ui/task.ts";
import { StopButton, Transcript } from "../../ui/transcript.tsx";
import { stemOf, type ProgramFile, type WorkFile } from "../../workspace/file.ts";
import {
  activeProgram,
  editFile,
  engineFiles,
  engineInput,
  engineProgram,
  ensureFile,
  fileWithId,
} from "../../workspace/workspace.ts";
import { ComparisonReport } from "../compare/comparison.tsx";
import { chosenTool, type Tool } from "../tool.ts";

interface Result {
  /** The original as it was when it was translated. */
  original: ProgramFile;
  resultId: string;
  translation: Translation;
  comparison?: Comparison;
}

const task = new Task();
const last = signal<Result | undefined>(undefined);
const shown = computed(() => {
  const result = last.value;
  const file = result && fileWithId(result.resultId);
  return file && result.original.id === activeProgram.value?.id ? { ...result, file } : undefined;
});
/** Neither file has been edited since, so their lines still match. */
const isCurrent = computed(
  () =>
    shown.value !== undefined &&
    shown.value.original.text === activeProgram.value?.text &&
    shown.value.translation.text === shown.value.file.text,
);

function canTranslate(file: ProgramFile | undefined): file is ProgramFile {
  return file?.dialect === "setlb" || file?.dialect === "setl";
}

/** Replaces the last translation, unless the user has edited that. */
function store(original: ProgramFile, text: string): WorkFile {
  const earlier = shown.value;
  if (earlier && earlier.file.text === earlier.translation.text) {
    editFile(earlier.file.id, text);
    return earlier.file;
  }
  return ensureFile({ name: `${stemOf(original.name)}.setl2`, text, dialect: "setl2" });
}

async function translate(): Promise<void> {
  const original = activeProgram.value;
  if (!canTranslate(original)) {
    throw new Error("Only a SETLB or SETL program can be translated.");
  }
  task.clear();
  const program = engineProgram(original);
  const translation = await task.perform((terminal) =>
    engine.request("translate", { ...program, files: engineFiles() }, terminal),
  );
  if (!translation) {
    last.value = undefined;
    return;
  }
  task.report(translation.notes);
  const file = store(original, translation.text);
  const result = (last.value = { original, resultId: file.id, translation });
  const order = program.options?.order ?? (translation.order || undefined);
  const options = { ...program.options, dialect: "setl2", order };
  const params = {
    files: engineFiles(),
    programs: [program, { sources: [file.name], options }],
    input: engineInput() ?? "",
  };
  const comparison = await task.perform((terminal) => engine.request("compare", params, terminal));
  if (last.value === result) {
    last.value = { ...result, comparison };
  }
}

/** Marks the lines that match this one in both files, and scrolls the other file to them. */
function link(fileId: string, line: number): void {
  const pair = shown.value;
  if (!pair || !isCurrent.value || ![pair.original.id, pair.file.id].includes(fileId)) {
    return;
  }
  const isOriginal = fileId === pair.original.id;
  const { lines } = pair.translation;
  const source = isOriginal ? line : lines.find((each) => each.translation === line)?.source;
  const matches = lines.filter((each) => each.source === source);
  const kind = "counterpart";
  markLines(translateTool.id, [
    ...matches.slice(0, 1).map((each) => ({ file: pair.original.name, line: each.source, kind })),
    ...matches.map((each) => ({ file: pair.file.name, line: each.translation, kind })),
  ]);
  const other = visibleEditors.get(isOriginal ? pair.file.id : pair.original.id);
  const otherLine = isOriginal ? matches[0]?.translation : source;
  if (other && otherLine !== undefined) {
    other.dispatch({ effects: EditorView.scrollIntoView(other.state.doc.line(otherLine).from) });
  }
}

extendEditors(
  EditorView.updateListener.of(({ selectionSet, state }) => {
    if (selectionSet && chosenTool.value === translateTool.id) {
      const line = state.doc.lineAt(state.selection.main.head).number;
      queueMicrotask(() => link(state.facet(editedFile), line));
    }
  }),
);

function TranslatePanel(): JSX.Element {
  const original = activeProgram.value;
  useEffect(() => {
    if (canTranslate(original) && !shown.peek()) {
      inBackground(translate());
    }
  }, [original?.id]);
  useEffect(() => () => markLines(translateTool.id, []), [isCurrent.value]);
  return (
    <>
      <div class="toolbar">
        <button disabled={!canTranslate(original)} onClick={() => inBackground(translate())}>
          Translate to SETL2
        </button>
        <span class="status" role="status">
          {task.isRunning.value ? "Working…" : shown.value?.file.name}
        </span>
        <StopButton task={task} />
      </div>
      {shown.value ? (
        <Editor file={shown.value.file} />
      ) : (
        <Scroller label="About translating">
          <Introduction title="The same program in SETL2">
            <p>
              A SETLB or SETL program is translated here, and both versions are run and compared.
              Put the cursor on a line of either to see the lines that match it.
            </p>
          </Introduction>
        </Scroller>
      )}
    </>
  );
}

function TranslateFooter(): JSX.Element | null {
  const comparison = shown.value?.comparison;
  return canTranslate(activeProgram.value) ? (
    <section class="tool-footer" aria-label="Comparison with the translation" tabIndex={0}>
      <Transcript task={task} />
      <div aria-live="polite">{comparison && <ComparisonReport comparison={comparison} />}</div>
      {shown.value && !isCurrent.value && (
        <p class="note">A program has changed since. Translate it again.</p>
      )}
    </section>
  ) : null;
}

export const translateTool: Tool = {
  id: "translate",
  title: "Translate",
  Panel: TranslatePanel,
  Footer: TranslateFooter,
  run: () => inBackground(translate()),
};
