// node vscode_stand_in.js EXTENSION-FOLDER FILE LANGUAGE [OPTION...]
//
// Activates the extension with stand-ins for VS Code and its language client, opens a file, and
// gives the Run command. The working folder is the workspace. It prints as JSON what the extension
// asked to be started, and what it showed.
"use strict";

const Module = require("node:module");
const path = require("node:path");

const [folder, fileName, languageId, ...options] = process.argv.slice(2);
const { contributes } = require(path.join(folder, "package.json"));
const defaultPath = contributes.configuration.properties["polysetl.path"].default;
const settings = { path: process.env.SETTING_PATH ?? defaultPath, options };
const uri = `file://${fileName}`;
const commands = new Map();
const seen = { errors: [], status: {} };

const vscode = {
  commands: { registerCommand: (name, action) => commands.set(name, action) },
  languages: { createLanguageStatusItem: () => seen.status },
  window: {
    activeTextEditor: { document: { fileName, languageId, uri } },
    onDidChangeActiveTextEditor: () => ({}),
    showErrorMessage: (message) => seen.errors.push(message),
  },
  workspace: {
    workspaceFolders: [{ name: "course", uri: { fsPath: process.cwd() } }],
    getConfiguration: () => ({ get: (name) => settings[name] }),
    getWorkspaceFolder: () => undefined,
    onDidChangeConfiguration: () => ({}),
    onDidChangeWorkspaceFolders: () => ({}),
    onDidCloseTextDocument: () => ({}),
    saveAll: async () => (seen.saved = true),
  },
  tasks: { executeTask: async ({ execution }) => (seen.run = execution) },
  TaskScope: { Workspace: 2 },
  Task: class {
    constructor(definition, scope, name, source, execution) {
      this.execution = execution;
    }
  },
  ProcessExecution: class {
    constructor(program, words, { cwd }) {
      Object.assign(this, { words: [program, ...words], cwd });
    }
  },
};

class LanguageClient {
  constructor(id, name, { command, args }, { documentSelector, initializationOptions }) {
    const languages = documentSelector.map(({ language }) => language);
    this.server = { words: [command, ...args], languages, initializationOptions };
    this.listeners = new Map();
  }
  onNotification(method, listener) {
    this.listeners.set(method, listener);
  }
  async start() {
    seen.server = this.server;
    this.listeners.get("polysetl/dialect")({ uri, dialect: "setl" });
  }
}

const load = Module._load;
Module._load = (name, parent, ...rest) => {
  if (name === "vscode") {
    return vscode;
  }
  // This throws if the package was left out of the extension.
  const file = Module.createRequire(parent.filename).resolve(name);
  return file.includes("vscode-languageclient") ? { LanguageClient } : load(name, parent, ...rest);
};

async function main() {
  await require(folder).activate({ subscriptions: [] });
  await commands.get(contributes.commands[0].command)();
  console.log(JSON.stringify(seen));
}

main();
