import type { JSX } from "preact";

import { dialectByExtension, dialectNamed, DIALECTS } from "../dialects.ts";
import { commandMenu, describeKey } from "../editor/commands.tsx";
import { Editor } from "../editor/editor.tsx";
import { changeDialect } from "../examples/examples.ts";
import {
  Choice,
  countOf,
  Introduction,
  Menu,
  Scroller,
  Tabs,
  type MenuItem,
} from "../ui/controls.tsx";
import { Question, showDialog } from "../ui/dialog.tsx";
import { inBackground } from "../ui/notices.ts";
import { faultInName, isProgram, stemOf, type WorkFile } from "../workspace/file.ts";
import { isShowingLink } from "../workspace/session.ts";
import { hasUnsavedWork } from "../workspace/store.ts";
import { dialectOf, downloadFile, openFiles } from "../workspace/transfer.ts";
import {
  activeFile,
  activeProgram,
  addEmptyFile,
  fileNamed,
  files,
  removeFile,
  showFile,
  updateFile,
} from "../workspace/workspace.ts";

const KINDS_OF_FILE = [
  ...DIALECTS.map(({ name, title }) => ({ value: name, text: title })),
  { value: "", text: "Data" },
];

function chooseFiles(): void {
  const chooser = document.createElement("input");
  chooser.type = "file";
  chooser.multiple = true;
  chooser.onchange = (): void => inBackground(openFiles([...(chooser.files ?? [])]));
  chooser.click();
}

async function rename(file: WorkFile, name: string): Promise<void> {
  const isTaken = name !== file.name && fileNamed(name);
  const fault = isTaken ? `There is already a file named ${name}.` : faultInName(name);
  if (fault !== undefined) {
    throw new Error(fault);
  }
  const extensionOf = (each: string): string => each.slice(stemOf(each).length);
  const keepsExtension = extensionOf(name) === extensionOf(file.name);
  const dialect = keepsExtension
    ? file.dialect
    : ((await dialectOf({ ...file, name })) ?? dialectByExtension(name)?.name);
  updateFile(file.id, { name, dialect, example: undefined });
}

function fileMenu(file: WorkFile): MenuItem[] {
  const askForName = (): void =>
    showDialog(
      `Rename ${file.name}`,
      <Question
        label="New name"
        initial={file.name}
        verb="Rename"
        accept={(name) => rename(file, name)}
      />,
    );
  return [
    { label: "New", perform: () => addEmptyFile(dialectNamed(activeProgram.value?.dialect)) },
    { label: "Open…", perform: chooseFiles },
    { label: "Rename…", perform: askForName },
    { label: "Download", perform: () => downloadFile(file) },
    { label: "Delete", perform: () => removeFile(file) },
  ];
}

function Contents({ file }: { file: WorkFile }): JSX.Element {
  if (file.text === undefined) {
    return (
      <Scroller label={file.name}>
        <Introduction title="A binary file">
          <p>
            {file.name} has {countOf(file.original?.bytes.length ?? 0, "byte")} that are not text.
            Your programs can read it, and you can download it as it is.
          </p>
        </Introduction>
      </Scroller>
    );
  }
  const encoding = file.original?.encoding;
  return (
    <>
      {encoding && encoding !== "unicode" && (
        <p class="note encoding">
          This file is not Unicode, and was read as {encoding}. If you edit it, it becomes UTF-8.
        </p>
      )}
      <Editor file={file} />
    </>
  );
}

export function SourcePane({ onRun }: { onRun: () => void }): JSX.Element {
  const file = activeFile.value;
  const program = activeProgram.value;
  const tabs = files.value.map(({ name }) => ({ id: name, title: name }));
  return (
    <section class="pane source-pane" aria-label="Source">
      <div class="tab-row">
        {file && <Tabs label="Files" tabs={tabs} selected={file.name} onSelect={showFile} />}
        <button
          class="quiet"
          aria-label="New file"
          title="New file"
          onClick={() => addEmptyFile(dialectNamed(program?.dialect))}
        >
          +
        </button>
      </div>
      {file && (
        <div class="panel" role="tabpanel" aria-label={file.name}>
          <div class="toolbar">
            <button class="primary" title={describeKey("Mod-Enter")} onClick={onRun}>
              Run{program && program !== file && ` ${program.name}`}
            </button>
            {file.text !== undefined && (
              <Choice
                label="Dialect"
                value={file.dialect ?? ""}
                options={KINDS_OF_FILE}
                onChoose={(name) => changeDialect(dialectNamed(name))}
              />
            )}
            <span class="status saved">
              {isShowingLink() || hasUnsavedWork() ? "Not saved" : "Saved"}
            </span>
            <Menu label="File" items={fileMenu(file)} />
            {isProgram(file) && <Menu label="Code" items={commandMenu(file.id)} />}
          </div>
          <Contents file={file} />
        </div>
      )}
    </section>
  );
}
