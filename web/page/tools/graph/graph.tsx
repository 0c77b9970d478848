import "./graph.css";

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { DocumentSymbol } from "vscode-languageserver-types";

import type { Graph } from "../../../engine/protocol.ts";
import { askAbout } from "../../editor/language-client.ts";
import { engine } from "../../engine.ts";
import { countOf, Introduction, Scroller } from "../../ui/controls.tsx";
import { inBackground } from "../../ui/notices.ts";
import { Task } from "../../ui/task.ts";
import { Transcript } from "../../ui/transcript.tsx";
import { setting } from "../../workspace/settings.ts";
import { activeProgram } from "../../workspace/workspace.ts";
import { subjectAfter, SubjectForm, Suggestions } from "../subject.tsx";
import type { Tool } from "../tool.ts";
import { Drawing, MOST_ARROWS } from "./drawing.tsx";

const expression = setting("graph.expression", "view");
const task = new Task();
const drawn = signal<{ subject: string; graph: Graph } | undefined>(undefined);

function draw(subject = expression.value): void {
  expression.value = subject;
  drawn.value = undefined;
  task.clear();
  void task.perform(async (terminal) => {
    const program = activeProgram.value;
    if (!program) {
      throw new Error("There is no program whose values could be drawn.");
    }
    const graph = await engine.request("graph", subjectAfter(program, subject), terminal);
    if (Math.max(graph.arrows.length, graph.nodes.length) > MOST_ARROWS) {
      throw new Error(
        `This has ${describe(graph)}, and the page draws at most ${MOST_ARROWS} of each. Draw a part of it.`,
      );
    }
    drawn.value = { subject, graph };
  });
}

function describe({ nodes, arrows }: Graph): string {
  return `${countOf(nodes.length, "node")} and ${countOf(arrows.length, "arrow")}`;
}

/** The names of the program's outermost variables and constants. */
function useVariables(): string[] {
  const variableKinds: readonly number[] = [13, 14];
  const mostNames = 12;
  const [names, setNames] = useState<string[]>([]);
  const program = activeProgram.value;
  useEffect(() => {
    const find = async (): Promise<void> => {
      const symbols = (await askAbout<DocumentSymbol[]>(program?.id ?? "", "documentSymbol")) ?? [];
      const variables = symbols.filter(({ kind }) => variableKinds.includes(kind));
      setNames(variables.slice(0, mostNames).map(({ name }) => name));
    };
    const timer = setTimeout(() => inBackground(find()), names.length === 0 ? 0 : 500);
    return () => clearTimeout(timer);
  }, [program]);
  return names;
}

function GraphPanel(): JSX.Element {
  const variables = useVariables();
  const picture = drawn.value;
  return (
    <>
      <SubjectForm
        label="A map or a relation"
        expression={expression}
        task={task}
        onDraw={() => draw()}
      />
      <Scroller label="Graph">
        {!picture && !task.isRunning.value && task.entries.value.length === 0 && (
          <Introduction title="A relation as a picture">
            <p>
              Name a set of pairs in your program, or write an expression. The program runs, and
              then each pair is drawn as an arrow. The third item of a triple labels its arrow, and
              a map to sets has an arrow to each member.
            </p>
          </Introduction>
        )}
        <Suggestions expressions={variables} onPick={draw} />
        {picture ? (
          <figure>
            {picture.graph.nodes.length > 0 && <Drawing graph={picture.graph} />}
            <figcaption>
              <code>{picture.subject}</code> has {describe(picture.graph)}.
            </figcaption>
          </figure>
        ) : (
          <Transcript task={task} />
        )}
      </Scroller>
    </>
  );
}

export const graphTool: Tool = { id: "graph", title: "Graph", Panel: GraphPanel };
