import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import type { Sign } from "../../../engine/protocol.ts";
import { dialectNamed } from "../../dialects.ts";
import { SignPalette } from "../../editor/signs.tsx";
import { engine } from "../../engine.ts";
import { Choice, CODE_FIELD } from "../../ui/controls.tsx";
import { inBackground } from "../../ui/notices.ts";
import { Console } from "../../ui/transcript.tsx";
import { activeProgram } from "../../workspace/workspace.ts";
import type { Tool } from "../tool.ts";
import {
  complete,
  dialect,
  enter,
  history,
  interrupt,
  openEntry,
  promptText,
  restart,
  suggestDialect,
  task,
} from "./session.ts";

const draft = signal("");
/** How many entries back the arrow keys have gone, and what was being typed before they did. */
let recalled = { steps: 0, draft: "" };

function recall(step: 1 | -1): void {
  const steps = recalled.steps + step;
  if (steps >= 0 && steps <= history.length) {
    recalled = { steps, draft: recalled.steps === 0 ? draft.value : recalled.draft };
    draft.value = history[history.length - steps] ?? recalled.draft;
  }
}

function commonStart(words: readonly string[]): string {
  return words.reduce((start, word) => {
    let length = 0;
    while (length < start.length && start[length] === word[length]) {
      ++length;
    }
    return start.slice(0, length);
  });
}

/** Adds as much as all the candidates share, and lists them if that is nothing. */
async function completeDraft(): Promise<void> {
  const typed = draft.value;
  const { start, words } = await complete(typed);
  if (words.length > 0 && draft.value === typed) {
    const completed = typed.slice(0, start) + commonStart(words);
    if (completed.length > typed.length) {
      draft.value = completed;
    } else if (words.length > 1) {
      task.write("note", words.join("  "));
    }
  }
}

/** Yields what a key does at the prompt, or nothing if it is left to the browser. */
function actionOf(event: KeyboardEvent, field: HTMLTextAreaElement): (() => void) | undefined {
  const before = field.value.slice(0, field.selectionStart);
  const after = field.value.slice(field.selectionEnd);
  if (event.ctrlKey && event.key === "c" && field.selectionStart === field.selectionEnd) {
    return () => {
      draft.value = "";
      interrupt();
    };
  }
  if (event.shiftKey || event.ctrlKey || event.metaKey || event.isComposing) {
    return undefined;
  }
  switch (event.key) {
    case "Enter":
      return () => {
        inBackground(enter(draft.value));
        draft.value = "";
        recalled = { steps: 0, draft: "" };
      };
    case "ArrowUp":
      return before.includes("\n") ? undefined : (): void => recall(1);
    case "ArrowDown":
      return after.includes("\n") ? undefined : (): void => recall(-1);
    case "Tab":
      // With nothing to complete, Tab moves the focus as it does elsewhere.
      return /\S$/.test(before) && after === ""
        ? (): void => inBackground(completeDraft())
        : undefined;
    default:
      return undefined;
  }
}

function EntryField(): JSX.Element {
  const field = useRef<HTMLTextAreaElement>(null);
  const [signs, setSigns] = useState<Sign[]>([]);
  useEffect(() => {
    const params = { dialect: dialect.value, text: "" };
    inBackground(engine.request("signs", params).then(setSigns));
  }, [dialect.value]);
  const isProgramReading = task.answer.value !== undefined;
  useEffect(() => {
    // The field for the program's input took the focus, and has just gone.
    if (!isProgramReading && document.activeElement === document.body) {
      field.current?.focus({ preventScroll: true });
    }
  }, [isProgramReading]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = actionOf(event, event.currentTarget as HTMLTextAreaElement);
    if (action) {
      event.preventDefault();
      action();
    }
  };
  const insert = (text: string): void => {
    if (field.current) {
      field.current.setRangeText(
        text,
        field.current.selectionStart,
        field.current.selectionEnd,
        "end",
      );
      draft.value = field.current.value;
      field.current.focus();
    }
  };
  return (
    <div hidden={isProgramReading}>
      <div class="input-line">
        <span aria-hidden="true">{promptText()}</span>
        <textarea
          ref={field}
          {...CODE_FIELD}
          rows={draft.value.split("\n").length}
          aria-label="Entry at the prompt"
          value={draft.value}
          onInput={(event) => (draft.value = event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
      </div>
      {signs.length > 0 && <SignPalette signs={signs} onPick={insert} />}
    </div>
  );
}

function PromptPanel(): JSX.Element {
  const [names, setNames] = useState([dialect.value]);
  useEffect(() => {
    inBackground(
      engine
        .request("dialects", {})
        .then((all) => setNames(all.filter((each) => each.hasPrompt).map((each) => each.name))),
    );
  }, []);
  const program = activeProgram.value;
  const hasPrompt = program !== undefined && names.includes(program.dialect);
  useEffect(() => {
    if (hasPrompt) {
      suggestDialect(program.dialect);
    }
  }, [hasPrompt, program?.dialect]);
  const isIdle = !task.isRunning.value && openEntry.value.length === 0;
  return (
    <>
      <div class="toolbar">
        <button disabled={isIdle} onClick={interrupt}>
          Stop
        </button>
        <Choice
          label="Dialect of the prompt"
          value={dialect.value}
          options={names.map((name) => ({ value: name, text: dialectNamed(name)?.title ?? name }))}
          onChoose={(name) => {
            interrupt();
            inBackground(enter(`:dialect ${name}`));
          }}
        />
        <span class="status" />
        {hasPrompt && (
          <button
            class="quiet"
            disabled={!isIdle}
            onClick={() => inBackground(enter(`:load ${program.name}`))}
          >
            Load {program.name}
          </button>
        )}
        <button class="quiet" onClick={() => inBackground(restart())}>
          Restart
        </button>
      </div>
      <Console label="Prompt" task={task}>
        {task.entries.value.length === 0 && (
          <p class="note">
            Type a statement, or an expression to see its value. Tab completes a name, the up arrow
            recalls an entry, and <code>help</code> tells you more.
          </p>
        )}
        <EntryField />
      </Console>
    </>
  );
}

export const promptTool: Tool = { id: "prompt", title: "Prompt", Panel: PromptPanel };
