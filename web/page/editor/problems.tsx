// Errors and warnings as the user types: underlined in the text, and listed under it with their fixes.
import { setDiagnostics, type Diagnostic as Underline } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { CodeAction, Diagnostic, WorkspaceEdit } from "vscode-languageserver-types";

import type { WorkFile } from "../workspace/file.ts";
import { applyEdit } from "./edits.ts";
import { askAbout, findings, type Findings } from "./language-client.ts";
import { revealPosition, visibleEditors } from "./places.ts";
import { editedFile, extentOf } from "./positions.ts";

function severityOf(diagnostic: Diagnostic): "error" | "warning" {
  return diagnostic.severity === 2 ? "warning" : "error";
}

function messageIn({ message }: Diagnostic): string {
  return typeof message === "string" ? message : message.value;
}

export function underlineProblems(view: EditorView, found: Findings | undefined): void {
  const { doc } = view.state;
  if (found === undefined || found.text === doc.toString()) {
    const underlines = (found?.diagnostics ?? []).map((each): Underline => ({
      ...extentOf(doc, each.range),
      severity: severityOf(each),
      message: messageIn(each),
    }));
    view.dispatch(setDiagnostics(view.state, underlines));
  }
}

/** The server offers the fixes of a whole line, so those of other problems are left out. */
async function fixesFor(fileId: string, problem: Diagnostic): Promise<CodeAction[]> {
  const params = { range: problem.range, context: { diagnostics: [problem] } };
  const actions = await askAbout<CodeAction[]>(fileId, "codeAction", params);
  const isThis = ({ range: { start }, message }: Diagnostic): boolean =>
    message === problem.message && start.character === problem.range.start.character;
  return (actions ?? []).filter((action) => action.diagnostics?.some(isThis));
}

/** Applies the first fix for the cursor's line. */
export async function fixProblem(view: EditorView): Promise<void> {
  const { doc, selection } = view.state;
  const start = { line: doc.lineAt(selection.main.head).number - 1, character: 0 };
  const params = { range: { start, end: start }, context: { diagnostics: [] } };
  const actions = await askAbout<CodeAction[]>(view.state.facet(editedFile), "codeAction", params);
  const edit = actions?.[0]?.edit;
  if (!edit) {
    throw new Error("There is no quick fix for this line.");
  }
  if (view.state.doc === doc) {
    applyEdit(edit);
  }
}

interface ProblemProps {
  file: WorkFile;
  problem: Diagnostic;
  /** The text has not changed since the problem was found. */
  isCurrent: boolean;
}

function Problem({ file, problem, isCurrent }: ProblemProps): JSX.Element {
  const [offer, setOffer] = useState<{ problem: Diagnostic; fixes: CodeAction[] }>();
  useEffect(() => {
    fixesFor(file.id, problem).then((fixes) => setOffer({ problem, fixes }), console.warn);
  }, [problem]);
  const apply = (edit: WorkspaceEdit = {}): void => {
    applyEdit(edit);
    visibleEditors.get(file.id)?.focus();
  };
  const { start } = problem.range;
  return (
    <li class={severityOf(problem)}>
      <button class="link" onClick={() => revealPosition(file.name, start)}>
        {severityOf(problem) === "error" ? "Error" : "Warning"}, line {start.line + 1}
      </button>
      <span>
        {messageIn(problem)}{" "}
        {offer?.fixes.map(({ title, edit }) => (
          <button
            class="small"
            disabled={!isCurrent || offer.problem !== problem}
            onClick={() => apply(edit)}
          >
            {title}
          </button>
        ))}
      </span>
    </li>
  );
}

export function Problems({ file }: { file: WorkFile }): JSX.Element | null {
  const found = findings.value.get(file.id);
  return found?.diagnostics.length ? (
    <ul class="problems" aria-label={`Problems in ${file.name}`}>
      {found.diagnostics.map((problem) => (
        <Problem file={file} problem={problem} isCurrent={found.text === file.text} />
      ))}
    </ul>
  ) : null;
}
