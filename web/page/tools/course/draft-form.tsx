import { signal } from "@preact/signals";
import type { JSX } from "preact";

import { DIALECTS } from "../../dialects.ts";
import { Copyable } from "../../shell/share.tsx";
import { Choice, CODE_FIELD } from "../../ui/controls.tsx";
import { Task } from "../../ui/task.ts";
import { StopButton, Transcript } from "../../ui/transcript.tsx";
import { activeProgram } from "../../workspace/workspace.ts";
import { changeDraft, draft, fillInOutputs, makeLink, replaceInDraft } from "./draft.ts";
import { BLANK_CASE, BLANK_SHEET, MOST_CASES, type Sheet, type SheetCase } from "./sheet.ts";

const task = new Task();
/** The link is shown only while the draft is the one that it was made from. */
const made = signal<{ sheet: Sheet; link: string } | undefined>(undefined);

interface FieldProps {
  label: string;
  text: string;
  onChange: (text: string) => void;
  isProse?: boolean;
}

function Field({ label, text, onChange, isProse }: FieldProps): JSX.Element {
  const mostRows = 12;
  return (
    <label class="field">
      {label}
      <textarea
        {...(isProse ? {} : CODE_FIELD)}
        rows={Math.min(Math.max(text.split("\n").length, isProse ? 4 : 2), mostRows)}
        value={text}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </label>
  );
}

function CaseFields({ cases, index }: { cases: SheetCase[]; index: number }): JSX.Element {
  const shown = cases[index] as SheetCase;
  const field = (label: string, part: keyof SheetCase): JSX.Element => (
    <Field
      label={label}
      text={shown[part]}
      onChange={(text) => changeDraft({ cases: cases.with(index, { ...shown, [part]: text }) })}
    />
  );
  const remove = (): void =>
    replaceInDraft({ cases: cases.toSpliced(index, 1) }, `Removed case ${index + 1}.`);
  return (
    <fieldset class="case">
      <legend>Case {index + 1}</legend>
      {field("Input", "input")}
      {field("Statements", "driver")}
      {field("Right output", "expected")}
      {cases.length > 1 && (
        <button class="small" onClick={remove}>
          Remove
        </button>
      )}
    </fieldset>
  );
}

function Actions({ sheet }: { sheet: Sheet }): JSX.Element {
  const fill = (): void => {
    task.clear();
    void task.perform((terminal) => fillInOutputs(sheet, terminal));
  };
  const publish = async (): Promise<void> => {
    task.clear();
    const link = await task.perform((terminal) => makeLink(sheet, terminal));
    made.value = link === undefined ? undefined : { sheet, link };
  };
  return (
    <>
      <p class="note">
        Fill in outputs runs your solution, {activeProgram.value?.name ?? "in the editor"}, on each
        case. The solution stays out of the link.
      </p>
      <p>
        <strong>The cases in a link are not secret.</strong> Anyone who has the link can read them
        all, with their right outputs. Use it for practice, and not for marks.
        {location.protocol === "file:" &&
          " This page was opened from a disk, so its links work only on this computer."}
      </p>
      <div class="actions">
        <button onClick={fill}>Fill in outputs</button>
        <button class="primary" onClick={() => void publish()}>
          Make the link
        </button>
        {task.isRunning.value && <StopButton task={task} />}
        <button class="quiet" onClick={() => replaceInDraft(BLANK_SHEET, "Cleared your exercise.")}>
          Clear
        </button>
      </div>
      <Transcript task={task} />
      {made.value?.sheet === sheet && <Copyable label="Link" text={made.value.link} />}
    </>
  );
}

function Cases({ cases }: { cases: SheetCase[] }): JSX.Element {
  return (
    <>
      <p class="note">
        A case may have an input to read, and statements that run in place of the student's own to
        call their procedures. The first case is shown to them as an example.
      </p>
      {cases.map((_, index) => (
        <CaseFields cases={cases} index={index} />
      ))}
      <div>
        <button
          disabled={cases.length >= MOST_CASES}
          onClick={() => changeDraft({ cases: [...cases, BLANK_CASE] })}
        >
          Add a case
        </button>
      </div>
    </>
  );
}

export function DraftForm(): JSX.Element {
  const sheet = draft.value ?? BLANK_SHEET;
  const field = (label: string, part: "task" | "starter" | "checker" | "settings"): JSX.Element => (
    <Field
      label={label}
      text={sheet[part]}
      isProse={part === "task"}
      onChange={(text) => changeDraft({ [part]: text })}
    />
  );
  return (
    <div class="stack draft">
      <h2 tabIndex={-1}>Make an exercise</h2>
      {!draft.value && (
        <p class="fault">Your saved draft is damaged. What you write here will replace it.</p>
      )}
      <div class="copyable">
        <label class="field">
          Title
          <input
            type="text"
            value={sheet.title}
            onInput={(event) => changeDraft({ title: event.currentTarget.value })}
          />
        </label>
        <Choice
          label="Dialect of the exercise"
          value={sheet.dialect}
          options={DIALECTS.map(({ name, title }) => ({ value: name, text: title }))}
          onChoose={(dialect) => changeDraft({ dialect })}
        />
      </div>
      {field("Task, in Markdown", "task")}
      {field("The program that students start from", "starter")}
      <Cases cases={sheet.cases} />
      <details>
        <summary>A checker and settings</summary>
        <div class="stack">
          <p class="note">Both may be empty. The manual's page on teaching explains them.</p>
          {field("A checker, for when many outputs are right", "checker")}
          {field("Settings, as in settings.toml", "settings")}
        </div>
      </details>
      <Actions sheet={sheet} />
    </div>
  );
}
