import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

import { CODE_FIELD } from "./controls.tsx";
import { messageOf } from "./notices.ts";

const shown = signal<{ title: string; body: ComponentChildren } | undefined>(undefined);

export function showDialog(title: string, body: ComponentChildren): void {
  shown.value = { title, body };
}

/** The browser gives the focus back to where it was. */
export function closeDialog(): void {
  document.querySelector("dialog")?.close();
  shown.value = undefined;
}

/** The place in the page where dialogs appear. */
export function DialogHost(): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  const dialog = shown.value;
  useLayoutEffect(() => {
    if (dialog) {
      element.current?.showModal();
      const field = element.current?.querySelector<HTMLInputElement>("input[type=text]");
      field?.focus();
      field?.select();
    }
  }, [dialog]);
  return (
    <dialog ref={element} aria-labelledby="dialog-title" onCancel={closeDialog}>
      <div class="dialog-heading">
        <h2 id="dialog-title">{dialog?.title}</h2>
        <button class="quiet" onClick={closeDialog}>
          Close
        </button>
      </div>
      {dialog?.body}
    </dialog>
  );
}

interface QuestionProps {
  label: string;
  initial: string;
  verb: string;
  /** If this fails, its message is shown and the question stays. */
  accept: (answer: string) => Promise<void>;
}

/** The body of a dialog that asks for one line of text. */
export function Question({ label, initial, verb, accept }: QuestionProps): JSX.Element {
  const [answer, setAnswer] = useState(initial);
  const [fault, setFault] = useState("");
  const submit = (event: Event): void => {
    event.preventDefault();
    accept(answer.trim()).then(closeDialog, (error: unknown) => setFault(messageOf(error)));
  };
  return (
    <form class="stack" onSubmit={submit}>
      <label class="field">
        {label}
        <input
          type="text"
          {...CODE_FIELD}
          value={answer}
          onInput={(event) => setAnswer(event.currentTarget.value)}
        />
      </label>
      {fault && (
        <p class="fault" role="alert">
          {fault}
        </p>
      )}
      <div>
        <button class="primary">{verb}</button>
      </div>
    </form>
  );
}
