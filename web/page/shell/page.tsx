import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { TOOLS } from "../tools/index.ts";
import { runProgram } from "../tools/output/output.tsx";
import { chosenTool, type Tool } from "../tools/tool.ts";
import { Tabs } from "../ui/controls.tsx";
import { DialogHost } from "../ui/dialog.tsx";
import { inBackground } from "../ui/notices.ts";
import { isEmbedded } from "../workspace/session.ts";
import { openFiles } from "../workspace/transfer.ts";
import { Banners } from "./banners.tsx";
import { Divider, sourcePercent } from "./divider.tsx";
import { Header } from "./header.tsx";
import { SourcePane } from "./source-pane.tsx";

function currentTool(): Tool {
  return (TOOLS.find(({ id }) => id === chosenTool.value) ?? TOOLS[0]) as Tool;
}

function run(): void {
  const { run: own = (): void => inBackground(runProgram()) } = currentTool();
  own();
}

function runOnKey(event: KeyboardEvent): void {
  if (
    event.key === "Enter" &&
    (event.ctrlKey || event.metaKey) &&
    !document.querySelector("dialog[open]")
  ) {
    event.preventDefault();
    run();
  }
}

/** Opens the files that are dropped anywhere on the page. Yields whether any are over it now. */
function useDroppedFiles(): boolean {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const follow = (event: DragEvent): void => {
      if (event.dataTransfer?.types.includes("Files")) {
        event.preventDefault();
        setOver(event.type === "dragover");
        if (event.type === "drop") {
          inBackground(openFiles([...event.dataTransfer.files]));
        }
      }
    };
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, follow, listening);
    }
    return () => listening.abort();
  }, []);
  return isOver;
}

export function Page(): JSX.Element {
  useEffect(() => {
    addEventListener("keydown", runOnKey);
    return () => removeEventListener("keydown", runOnKey);
  }, []);
  const isDropping = useDroppedFiles();
  const { id, title, Panel, Footer } = currentTool();
  return (
    <div class={`page${isEmbedded ? " embedded" : ""}`}>
      <Header />
      <main>
        <Banners />
        <div class="panes" style={{ "--source-width": `${sourcePercent()}%` }}>
          <SourcePane onRun={run} />
          <Divider />
          <section class="pane tool-pane" aria-label="Tools">
            <div class="tab-row">
              <Tabs
                label="Tools"
                tabs={TOOLS}
                selected={id}
                onSelect={(chosen) => (chosenTool.value = chosen)}
              />
            </div>
            <div class="panel" role="tabpanel" aria-label={title}>
              <Panel />
            </div>
          </section>
        </div>
        {Footer && <Footer />}
        {isDropping && <div class="drop-target">Drop to open</div>}
      </main>
      <DialogHost />
    </div>
  );
}
