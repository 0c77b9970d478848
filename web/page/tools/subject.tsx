// The tools that draw a value ask for it in one way: as an expression that may use the names of the
// program on the screen, which is run first.
import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

import type { Subject } from "../../engine/protocol.ts";
import { CODE_FIELD } from "../ui/controls.tsx";
import type { Task } from "../ui/task.ts";
import { StopButton } from "../ui/transcript.tsx";
import type { ProgramFile } from "../workspace/file.ts";
import { engineFiles, engineInput, engineOptions } from "../workspace/workspace.ts";

export function subjectAfter(program: ProgramFile, expression: string): Subject {
  const { dialect, text: setUp, name: setUpPath } = program;
  return {
    dialect,
    setUp,
    setUpPath,
    expression,
    input: engineInput(),
    files: engineFiles(),
    options: engineOptions(),
  };
}

interface SubjectFormProps {
  label: string;
  expression: Signal<string>;
  task: Task;
  onDraw: () => void;
}

export function SubjectForm({ label, expression, task, onDraw }: SubjectFormProps): JSX.Element {
  const submit = (event: Event): void => {
    event.preventDefault();
    onDraw();
  };
  return (
    <form class="toolbar" onSubmit={submit}>
      <input
        type="text"
        {...CODE_FIELD}
        required
        aria-label={label}
        placeholder={label}
        value={expression.value}
        onInput={(event) => (expression.value = event.currentTarget.value)}
      />
      <button>Draw</button>
      <StopButton task={task} />
    </form>
  );
}

/** Expressions that can be tried at one click. */
export function Suggestions({
  expressions,
  onPick,
}: {
  expressions: readonly string[];
  onPick: (expression: string) => void;
}): JSX.Element {
  return (
    <p class="suggestions">
      {expressions.map((expression) => (
        <button class="small code" onClick={() => onPick(expression)}>
          {expression}
        </button>
      ))}
    </p>
  );
}
