// One 60-bit word: a row of bits, as holes in a card, over the names and values of its fields.
import type { JSX } from "preact";

import type { StoredWord, WordField } from "../../../engine/protocol.ts";

const WORD_BITS = 60;
const DEEPEST_INDENT = 6;

/** The columns of the word's grid that a field takes. Bit 1 is the rightmost. */
function columnsOf({ first, width }: WordField): string {
  return `${WORD_BITS + 2 - first - width} / span ${width}`;
}

function Bits({
  bits,
  field,
  tint,
}: {
  bits: string;
  field: WordField;
  tint: number;
}): JSX.Element {
  const end = WORD_BITS + 1 - field.first;
  const title = `${field.name}: bits ${field.first} to ${field.first + field.width - 1}`;
  return (
    <div class={`bits tint-${tint}`} style={{ gridColumn: columnsOf(field) }} title={title}>
      {[...bits.slice(end - field.width, end)].map((bit) => (
        <i class={bit === "1" ? "one" : undefined} />
      ))}
    </div>
  );
}

export function Word({ word }: { word: StoredWord }): JSX.Element {
  const tints = 4;
  const bits = BigInt(`0o${word.octal}`).toString(2).padStart(WORD_BITS, "0");
  // The listing says what a word is to its block, before the values of its fields.
  const role =
    /^([^=]*):/.exec(word.meaning)?.[1] ?? (word.meaning.includes("=") ? "" : word.meaning);
  return (
    <li class="word" style={{ "--depth": Math.min(word.depth, DEEPEST_INDENT) }}>
      <p>
        <span class="address" title="Address">
          {word.address}
        </span>
        <span class="role">{role}</span>
        <code title="The word in octal">{word.octal}</code>
      </p>
      <div class="word-bits" aria-hidden="true">
        {word.fields.map((field, index) => (
          <Bits bits={bits} field={field} tint={index % tints} />
        ))}
      </div>
      <dl>
        {word.fields.map(({ name, value }, index) => (
          <div class={`tint-${index % tints}`}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </li>
  );
}
