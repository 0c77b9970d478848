// node vscode_stand_in.js EXTENSION-FOLDER FILE LANGUAGE [OPTION...]
//
// Activates the extension with stand-ins for VS Code and its language client, opens a file, and
// gives the Run command. It prints as JSON what the extension asked to be started.
"use strict";

const Module = require("node:module");
const path = require("node:path");

const [folder, fileName, languageId, ...options] = process.argv.slice(2);
const { contributes } = require(path.join(folder, "package.json"));
const settings = { path: contributes.configuration.properties["polysetl.path"].default, options };
const commands = new Map();
const seen = {};

const vscode = {
  commands: { registerCommand: (name, action) => commands.set(name, action) },
  window: { activeTextEditor: { document: { fileName, languageId } } },
  workspace: {
    createFileSystemWatcher: () => ({}),
    getConfiguration: () => ({ get: (name) => settings[name] }),
    getWorkspaceFolder: () => undefined,
    onDidChangeConfiguration: () => ({}),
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
  constructor(id, name, { command, args }, { documentSelector }) {
    this.server = { words: [command, ...args], languages: documentSelector.map((d) => d.language) };
  }
  async start() {
    seen.server = this.server;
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
