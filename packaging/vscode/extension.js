// Connects VS Code to `polysetl lsp`, and adds a command that runs the open file. The server has
// all the knowledge of the dialects. The grammars only colour a file until the server has answered.
"use strict";

const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { languages } = require("./package.json").contributes;
const { launcher } = require("./launcher");
const { readSettings } = require("./settings");

const documentSelector = languages.flatMap(({ id }) => [
  { language: id, scheme: "file" },
  { language: id, scheme: "untitled" },
]);
// The dialect of each open document, by its URI.
const dialects = new Map();

let client;
let dialectItem;

// Yields nothing if the settings are at fault, and tells the user why.
function settings() {
  try {
    return readSettings();
  } catch (error) {
    vscode.window.showErrorMessage(error.message);
    return undefined;
  }
}

// The server says which dialect it took each document for. That is shown beside the language in the
// status bar, since a file that the editor calls SETL2 may well be SETL.
function showDialect() {
  const dialect = dialects.get(vscode.window.activeTextEditor?.document.uri.toString());
  dialectItem.selector = dialect ? documentSelector : [];
  dialectItem.text = `Runs as ${dialect?.toUpperCase()}`;
}

async function startServer() {
  const chosen = settings();
  if (!chosen) {
    return;
  }
  const { command, args, env } = launcher(chosen.program, ["lsp", ...chosen.options]);
  client = new LanguageClient(
    "polysetl",
    "Polysetl",
    { command, args, options: { env: { ...process.env, ...env } } },
    { documentSelector, initializationOptions: { reportDialects: true } },
  );
  client.onNotification("polysetl/dialect", ({ uri, dialect }) => {
    dialects.set(uri, dialect);
    showDialect();
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Cannot start "${chosen.program} lsp". Install Polysetl, or check the settings ` +
        "polysetl.path and polysetl.options.",
    );
  }
}

async function stopServer() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

async function restartServer() {
  await stopServer();
  await startServer();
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
  const chosen = settings();
  if (!chosen) {
    return;
  }
  // The program may use other files that are being edited.
  await vscode.workspace.saveAll(false);
  const { program, options } = chosen;
  const words = ["run", ...options, ...dialectOptions(document, options), document.fileName];
  const { command, args, env } = launcher(program, words);
  const task = new vscode.Task(
    { type: "polysetl" },
    vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.TaskScope.Workspace,
    path.basename(document.fileName),
    "Polysetl",
    new vscode.ProcessExecution(command, args, { cwd: path.dirname(document.fileName), env }),
  );
  task.presentationOptions = { clear: true, focus: true };
  await vscode.tasks.executeTask(task);
}

async function activate(context) {
  dialectItem = vscode.languages.createLanguageStatusItem("polysetl.dialect", []);
  dialectItem.name = "Polysetl dialect";
  context.subscriptions.push(
    dialectItem,
    vscode.window.onDidChangeActiveTextEditor(showDialect),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => dialects.delete(uri.toString())),
    // The settings may name the folders of the workspace.
    vscode.workspace.onDidChangeWorkspaceFolders(restartServer),
    vscode.commands.registerCommand("polysetl.run", runOpenFile),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("polysetl")) {
        await restartServer();
      }
    }),
  );
  await startServer();
}

module.exports = { activate, deactivate: stopServer };
