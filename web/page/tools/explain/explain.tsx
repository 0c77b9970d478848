// The rules on which the program relies, as `polysetl explain` lists them. It follows the source.
import "./explain.css";

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import type { ExplainedRule, Explanation, RuleStatus } from "../../../engine/protocol.ts";
import { markLines } from "../../editor/places.ts";
import { engine } from "../../engine.ts";
import { countOf, Introduction, Scroller } from "../../ui/controls.tsx";
import { Markdown } from "../../ui/markdown.tsx";
import { Task } from "../../ui/task.ts";
import { PlaceLink, Transcript } from "../../ui/transcript.tsx";
import type { ProgramFile } from "../../workspace/file.ts";
import { activeProgram, engineFiles, engineProgram } from "../../workspace/workspace.ts";
import { showManual } from "../manual/manual.tsx";
import type { Tool } from "../tool.ts";

const MILLISECONDS_AFTER_TYPING = 300;

/** What is least certain comes first. */
const STATUSES: readonly { status: RuleStatus; label: string }[] = [
  { status: "decided", label: "our decision" },
  { status: "reconstructed", label: "reconstructed" },
  { status: "attested", label: "attested" },
];

const task = new Task();
const explanation = signal<Explanation | undefined>(undefined);
/** The key of the rule whose lines are marked in the source. */
const markedKey = signal<string | undefined>(undefined);

async function explain(program: ProgramFile): Promise<void> {
  task.clear();
  const found = await task.perform(() =>
    engine.request("explain", { ...engineProgram(program), files: engineFiles() }),
  );
  // If work is still running, a later request has taken this one's place.
  if (!task.isRunning.value) {
    explanation.value = found;
  }
}

function RuleEntry({ rule }: { rule: ExplainedRule }): JSX.Element {
  const { key, text, source, uses, others, topic } = rule;
  const [first] = uses;
  const isMarked = markedKey.value === key;
  return (
    <li class={`rule ${rule.status}`}>
      <Markdown text={text} />
      {first && (
        <p class="use">
          <PlaceLink place={first}>
            {first.file}:{first.line}
          </PlaceLink>
          <code>{first.text}</code>
        </p>
      )}
      {others.map(({ dialects, text: other }) => (
        <div class="other">
          <Markdown
            text={dialects.length > 0 ? `${dialects.join(", ").toUpperCase()}: ${other}` : other}
          />
        </div>
      ))}
      <p class="about">
        <code>{key}</code>
        {source !== null && <span>attested in {source}</span>}
        <button
          class="link"
          aria-pressed={isMarked}
          onClick={() => (markedKey.value = isMarked ? undefined : key)}
        >
          {isMarked ? "Unmark" : "Mark"} {countOf(uses.length, "line")}
        </button>
        {topic !== null && (
          <button class="link" onClick={() => showManual(`dialects.md#${topic}`)}>
            Examples
          </button>
        )}
      </p>
    </li>
  );
}

function Rules({ dialect, preface, rules, sources, counts }: Explanation): JSX.Element {
  return (
    <div class="explanation">
      <h2>
        This program relies on {countOf(rules.length, "rule")} of {dialect.toUpperCase()}
      </h2>
      <p class="tally" aria-hidden="true">
        {STATUSES.map(({ status }) => (
          <span class={status} style={{ flexGrow: counts[status] }} />
        ))}
      </p>
      <p>
        {STATUSES.map(({ status, label }) => `${counts[status]} ${label}`).join(", ")}. {preface}
      </p>
      {STATUSES.filter(({ status }) => counts[status] > 0).map(({ status, label }) => (
        <section>
          <h3 class={status}>{label}</h3>
          <ul>
            {rules
              .filter((rule) => rule.status === status)
              .map((rule) => (
                <RuleEntry key={rule.key} rule={rule} />
              ))}
          </ul>
        </section>
      ))}
      {sources.length > 0 && <h3>Sources</h3>}
      {sources.map(({ name, description }) => (
        <p class="other">
          {name}: {description}
        </p>
      ))}
    </div>
  );
}

function ExplainPanel(): JSX.Element {
  const program = activeProgram.value;
  const shown = explanation.value;
  const key = markedKey.value;
  useEffect(() => {
    if (!program) {
      explanation.value = undefined;
      return undefined;
    }
    const isSameFile = explanation.peek()?.files[0] === program.name;
    if (!isSameFile) {
      explanation.value = undefined;
    }
    const timer = setTimeout(() => void explain(program), MILLISECONDS_AFTER_TYPING);
    return () => clearTimeout(timer);
  }, [program]);
  useEffect(() => {
    const uses = shown?.rules.find((rule) => rule.key === key)?.uses ?? [];
    markLines(
      explainTool.id,
      uses.map(({ file, line }) => ({ file, line, kind: "rule" })),
    );
    return () => markLines(explainTool.id, []);
  }, [shown, key]);
  return (
    <Scroller label="Explanation">
      {shown && shown.rules.length > 0 ? (
        <Rules {...shown} />
      ) : (
        <Introduction title="What a program relies on">
          <p>
            Once the program has no errors, this lists the rules of its dialect that it uses. Each
            is attested by a source, reconstructed, or our own decision.
          </p>
        </Introduction>
      )}
      {!shown && <Transcript task={task} />}
    </Scroller>
  );
}

export const explainTool: Tool = { id: "explain", title: "Explain", Panel: ExplainPanel };
