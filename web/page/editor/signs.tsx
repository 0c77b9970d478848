// SETLB's signs, which few keyboards have, and the three notations in which a deck can be spelt.
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import type { Notation, Sign } from "../../engine/protocol.ts";
import { engine } from "../engine.ts";
import { Choice, followArrowKey } from "../ui/controls.tsx";
import { inBackground, messageOf, notify } from "../ui/notices.ts";
import type { ProgramFile } from "../workspace/file.ts";
import { fileWithId, updateFile } from "../workspace/workspace.ts";

const NOTATIONS: readonly { value: Notation; text: string }[] = [
  { value: "card", text: "As punched" },
  { value: "cdc-ascii", text: "In ASCII" },
  { value: "publication", text: "As published" },
];

/** By the id of the file. */
const spellings = signal<ReadonlyMap<string, { notation: Notation; signs: Sign[] }>>(new Map());

export function signsOf(fileId: string): Sign[] {
  return fileWithId(fileId)?.dialect === "setlb" ? (spellings.value.get(fileId)?.signs ?? []) : [];
}

export function notationOf(file: ProgramFile): Notation {
  return spellings.value.get(file.id)?.notation ?? file.notation ?? "publication";
}

async function learnSpelling(file: ProgramFile): Promise<void> {
  const { name: path, text, dialect } = file;
  const told = await engine.request("identify", { path, text, dialect });
  const notation = told.notation ?? file.notation ?? "publication";
  const signs = await engine.request("signs", { dialect, text, notation });
  if (fileWithId(file.id) === file) {
    spellings.value = new Map(spellings.value).set(file.id, { notation, signs });
  }
}

async function convert(file: ProgramFile, to: Notation): Promise<void> {
  try {
    const text = await engine.request("convert", { text: file.text, to });
    if (fileWithId(file.id)?.text === file.text) {
      updateFile(file.id, { text, notation: to, original: undefined });
      spellings.value = new Map([...spellings.value].filter(([id]) => id !== file.id));
    }
  } catch (error) {
    notify(`${file.name} could not be put in that notation: ${messageOf(error)}`);
    // The list now shows a choice that was refused, so it has to be drawn again.
    spellings.value = new Map(spellings.value);
  }
}

export function SignPalette({
  signs,
  onPick,
}: {
  signs: readonly Sign[];
  onPick: (text: string) => void;
}): JSX.Element {
  return (
    <div
      class="palette"
      role="toolbar"
      aria-label="Signs"
      onKeyDown={(event) => followArrowKey(event, "ArrowLeft", "ArrowRight")}
    >
      {signs.map(({ name, text }, index) => (
        <button
          type="button"
          aria-label={`${text} ${name}`}
          title={name}
          tabIndex={index === 0 ? 0 : -1}
          // The focus stays in the text, so a phone does not put its keyboard away.
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => onPick(text)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

/** The strip under a SETLB deck. */
export function SignBar({
  file,
  onPick,
}: {
  file: ProgramFile;
  onPick: (text: string) => void;
}): JSX.Element {
  useEffect(() => {
    const pauseMilliseconds = spellings.peek().has(file.id) ? 300 : 0;
    const timer = setTimeout(() => inBackground(learnSpelling(file)), pauseMilliseconds);
    return () => clearTimeout(timer);
  }, [file]);
  const notation = notationOf(file);
  return (
    <div class="sign-bar">
      <SignPalette signs={signsOf(file.id)} onPick={onPick} />
      {notation !== "cdc-ascii" && (
        <span class="aside">
          or type <kbd>\</kbd>
        </span>
      )}
      <Choice
        label="Notation"
        value={notation}
        options={NOTATIONS}
        onChoose={(to) => void convert(file, to as Notation)}
      />
    </div>
  );
}
