// What `polysetl compare` found: its verdict, the outputs side by side, and why they differ.
import type { JSX } from "preact";

import type { Cause, ComparedProgram, Comparison } from "../../../engine/protocol.ts";
import type { LineMark } from "../../editor/places.ts";
import { countOf } from "../../ui/controls.tsx";
import { Markdown } from "../../ui/markdown.tsx";
import { PlaceLink, Report } from "../../ui/transcript.tsx";

const MOST_ROWS = 200;
const MOST_CHARACTERS_IN_ROW = 2000;

/** The statements that printed the first lines that differ. */
export function differingLines({ agreements, programs }: Comparison): LineMark[] {
  const first = agreements.indexOf(false);
  return programs.flatMap(({ lines }) => {
    const printed = lines[first];
    return printed ? [{ file: printed.file, line: printed.line, kind: "difference" }] : [];
  });
}

function Findings({
  program,
  difference,
}: {
  program: ComparedProgram;
  difference: number;
}): JSX.Element {
  const printed = program.lines[difference];
  return (
    <div class="stack">
      {printed && (
        <p>
          <PlaceLink place={{ ...printed, column: 1 }}>
            {printed.file}:{printed.line}
          </PlaceLink>{" "}
          printed line {difference + 1}: <code>{printed.source}</code>
        </p>
      )}
      {difference >= 0 && !printed && (
        <p>
          {program.heading} printed no line {difference + 1}.
        </p>
      )}
      {program.error !== "" && <Report text={program.error} severity="error" />}
      {program.tellingOrder !== "" && (
        <p>
          What {program.heading} prints depends on the order of sets: it does something else under
          the order <code>{program.tellingOrder}</code>.
        </p>
      )}
    </div>
  );
}

function PossibleCause({ topic, sides }: Cause): JSX.Element {
  return (
    <section class="cause">
      <h3>A possible cause: {topic}</h3>
      <div class="findings">
        {sides.map((side) => (
          <div>
            <p>
              <PlaceLink place={{ ...side, column: 1 }}>
                {side.file}:{side.line}
              </PlaceLink>{" "}
              <code>{side.source}</code>
            </p>
            <Markdown text={`${side.text} *(${side.evidence})*`} />
          </div>
        ))}
      </div>
    </section>
  );
}

function cut(text = ""): string {
  return text.length > MOST_CHARACTERS_IN_ROW ? `${text.slice(0, MOST_CHARACTERS_IN_ROW)} …` : text;
}

function Outputs({ agreements, programs }: Comparison): JSX.Element {
  const difference = agreements.indexOf(false);
  const start = difference < MOST_ROWS ? 0 : difference - MOST_ROWS / 20;
  const shown = agreements.slice(start, start + MOST_ROWS);
  return (
    <table class="outputs">
      {shown.length < agreements.length && (
        <caption>
          These are lines {start + 1} to {start + shown.length}, out of{" "}
          {countOf(agreements.length, "line")}.
        </caption>
      )}
      <thead>
        <tr>
          <th>Line</th>
          {programs.map(({ heading }) => (
            <th>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {shown.map((agrees, offset) => (
          <tr class={agrees ? undefined : "differs"}>
            <td>
              {!agrees && (
                <span role="img" aria-label="differs">
                  ≠{" "}
                </span>
              )}
              {start + offset + 1}
            </td>
            {programs.map(({ lines }) => (
              <td>{cut(lines[start + offset]?.text)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ComparisonReport({ comparison }: { comparison: Comparison }): JSX.Element {
  const difference = comparison.agreements.indexOf(false);
  return (
    <>
      <h2 class={`verdict ${comparison.agree ? "agrees" : "differs"}`}>{comparison.verdict}</h2>
      {comparison.agreements.length > 0 && <Outputs {...comparison} />}
      <div class="findings">
        {comparison.programs.map((program) => (
          <Findings program={program} difference={difference} />
        ))}
      </div>
      {comparison.causes.map((cause) => (
        <PossibleCause {...cause} />
      ))}
    </>
  );
}
