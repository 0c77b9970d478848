// Connects VS Code to `polysetl lsp`, and adds a command that runs the open file. All knowledge of
// the dialects is in the server, but for the grammars, which colour a file before it has answered.
"use strict";

const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { languages } = require("./package.json").contributes;

let client;
// It tells the server when a file that a program may use changes on disk.
let watcher;

function settings() {
  const section = vscode.workspace.getConfiguration("polysetl");
  return { program: section.get("path"), options: section.get("options") };
}

async function startServer() {
  const { program, options } = settings();
  client = new LanguageClient(
    "polysetl",
    "Polysetl",
    { command: program, args: ["lsp", ...options] },
    {
      documentSelector: languages.flatMap(({ id }) => [
        { language: id, scheme: "file" },
        { language: id, scheme: "untitled" },
      ]),
      synchronize: { fileEvents: watcher },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Cannot start "${program} lsp". Install Polysetl, or check the settings polysetl.path and ` +
        "polysetl.options.",
    );
  }
}

async function stopServer() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

// Polysetl tells the dialect from the file, unless the user has chosen a language that the
// extension of the file does not imply. The server follows the same rule.
function dialectOptions(document, options) {
  const extension = path.extname(document.fileName).toLowerCase();
  const language = languages.find(({ id }) => id === document.languageId);
  const isSettled =
    !language ||
    language.extensions.includes(extension) ||
    options.some((word) => /^(-d|--dialect)/.test(word));
  return isSettled ? [] : ["--dialect", language.id];
}

// A task has a terminal, where the program can read input. No shell sees the name of the file.
async function runOpenFile() {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.isUntitled) {
    vscode.window.showInformationMessage("Save the program in a file, and then run it.");
    return;
  }
  // The program may use other files that are being edited.
  await vscode.workspace.saveAll(false);
  const { program, options } = settings();
  const words = ["run", ...options, ...dialectOptions(document, options), document.fileName];
  const task = new vscode.Task(
    { type: "polysetl" },
    vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.TaskScope.Workspace,
    path.basename(document.fileName),
    "Polysetl",
    new vscode.ProcessExecution(program, words, { cwd: path.dirname(document.fileName) }),
  );
  task.presentationOptions = { clear: true, focus: true };
  await vscode.tasks.executeTask(task);
}

async function activate(context) {
  const extensions = languages.flatMap((language) => language.extensions);
  watcher = vscode.workspace.createFileSystemWatcher(`**/*{${extensions.join(",")}}`);
  context.subscriptions.push(
    watcher,
    vscode.commands.registerCommand("polysetl.run", runOpenFile),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("polysetl")) {
        await stopServer();
        await startServer();
      }
    }),
  );
  await startServer();
}

module.exports = { activate, deactivate: stopServer };
