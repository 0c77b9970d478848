import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { Diagnostic, Place } from "../../engine/protocol.ts";
import { reveal } from "../editor/places.ts";
import { download } from "../workspace/transfer.ts";
import { fileNamed } from "../workspace/workspace.ts";
import { CODE_FIELD } from "./controls.tsx";
import type { Task } from "./task.ts";

/** Leads to a place in the editor, if the place is in one of the user's files. */
export function PlaceLink({
  place,
  children,
}: {
  place: Place;
  children: ComponentChildren;
}): JSX.Element {
  return fileNamed(place.file) ? (
    <button class="link" onClick={() => reveal(place)}>
      {children}
    </button>
  ) : (
    <>{children}</>
  );
}

/** A report as the terminal prints it, in which each `file:line` leads to that line. */
export function Report({ text, severity }: Pick<Diagnostic, "text" | "severity">): JSX.Element {
  const parts: ComponentChildren[] = [];
  for (const line of text.trimEnd().split(/^/m)) {
    if (/^ +\d* \|/.test(line)) {
      // A quoted line must not wrap, or the mark under it would point at the wrong place.
      parts.push(<span class="quotation">{line}</span>);
      continue;
    }
    const [, before = "", number = "", column] = /^(.*?):(\d+)(?::(\d+))?/.exec(line) ?? [];
    // A name may hold blanks, so it is the longest end of what precedes the colon that names a file.
    const starts = [...before.slice(0, 400).matchAll(/(?<![^ (])/g)].map((match) => match.index);
    const start = starts.find((index) => fileNamed(before.slice(index)));
    if (start === undefined) {
      parts.push(line);
      continue;
    }
    const place = { file: before.slice(start), line: Number(number), column: Number(column ?? 1) };
    const label = [place.file, number, column].filter((part) => part !== undefined).join(":");
    parts.push(
      line.slice(0, start),
      <PlaceLink place={place}>{label}</PlaceLink>,
      line.slice(start + label.length),
    );
  }
  return (
    <div class={`report ${severity}`} tabIndex={0}>
      {parts}
    </div>
  );
}

function InputLine({ answer }: { answer: (text: string | null) => void }): JSX.Element {
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => field.current?.focus(), [answer]);
  const send = (): void => {
    if (field.current) {
      answer(field.current.value);
      field.current.value = "";
    }
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter" && !event.shiftKey && !event.ctrlKey && !event.isComposing) {
      event.preventDefault();
      send();
    } else if (event.key === "d" && event.ctrlKey) {
      event.preventDefault();
      answer(null);
    }
  };
  return (
    <div class="input-line">
      <textarea
        ref={field}
        {...CODE_FIELD}
        rows={1}
        aria-label="Input for the program"
        placeholder="Type a line, and press Enter"
        onKeyDown={onKeyDown}
      />
      <button title="Ctrl+D" onClick={() => answer(null)}>
        End input
      </button>
    </div>
  );
}

/** What a task has printed and reported, and a field for the line that it waits for. */
export function Transcript({ task }: { task: Task }): JSX.Element {
  return (
    <>
      {task.isCut.value && (
        <p class="note">
          Only the end is shown.{" "}
          <button class="link" onClick={() => download("output.txt", task.wholeOutput())}>
            Download all the output
          </button>
        </p>
      )}
      <div class="transcript" role="log" aria-busy={task.isRunning.value && !task.answer.value}>
        {task.entries.value.map((entry) =>
          entry.kind === "diagnostic" ? (
            <Report {...entry} />
          ) : (
            <span class={entry.kind}>{entry.text}</span>
          ),
        )}
      </div>
      {task.answer.value && <InputLine answer={task.answer.value} />}
    </>
  );
}

interface ConsoleProps {
  label: string;
  task: Task;
  /** Comes after the transcript. */
  children?: ComponentChildren;
}

/** A transcript that scrolls to follow the output, unless the user has scrolled back to read. */
export function Console({ label, task, children }: ConsoleProps): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const box = element.current;
  const wasAtEnd = !box || box.scrollHeight - box.scrollTop - box.clientHeight < 40;
  useLayoutEffect(() => {
    if (wasAtEnd) {
      element.current?.scrollTo(0, element.current.scrollHeight);
    }
  }, [task.entries.value, task.isRunning.value]);
  return (
    <div ref={element} class="scroller" role="group" aria-label={label} tabIndex={0}>
      <Transcript task={task} />
      {children}
    </div>
  );
}

/** Stays in place while nothing runs, so that the controls beside it do not move. */
export function StopButton({ task }: { task: Task }): JSX.Element {
  return (
    <button type="button" disabled={!task.isRunning.value} onClick={() => task.stop()}>
      Stop
    </button>
  );
}
