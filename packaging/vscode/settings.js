// Reads the extension's settings. The server and a run start in different folders, so every path in
// the settings is made absolute here, and then names the same thing for both.
"use strict";

const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");

// Without a name, this is the first folder of the workspace.
function workspaceFolder(name) {
  const folders = vscode.workspace.workspaceFolders ?? [];
  return folders.find((folder) => name === undefined || folder.name === name)?.uri.fsPath;
}

// VS Code expands its variables in tasks, but not in an extension's settings. These are the ones
// whose values do not depend on the open file, since one server checks all the files.
const VARIABLES = new Map([
  ["workspaceFolder", workspaceFolder],
  ["workspaceRoot", workspaceFolder],
  ["cwd", workspaceFolder],
  ["workspaceFolderBasename", (name) => workspaceFolder(name)?.split(path.sep).at(-1)],
  ["userHome", () => os.homedir()],
  ["pathSeparator", () => path.sep],
  ["/", () => path.sep],
  ["env", (name) => process.env[name] ?? ""],
  ["config", (name) => name && vscode.workspace.getConfiguration().get(name)],
]);

function expandVariables(text) {
  return text.replace(/\$\{([^:}]+)(?::([^}]*))?\}/g, (whole, variable, argument) => {
    const value = VARIABLES.get(variable)?.(argument);
    if (value === undefined) {
      throw new Error(
        VARIABLES.has(variable)
          ? `Polysetl's settings use ${whole}, which has no value in this workspace.`
          : `Polysetl's settings cannot use ${whole}. Use a variable such as \${workspaceFolder}, ` +
            "which is the same for every file.",
      );
    }
    return value;
  });
}

// A relative path starts from the workspace, or from the home folder if no folder is open.
function absolute(name) {
  const expanded = name.replace(/^~(?=$|[/\\])/, () => os.homedir());
  return path.resolve(workspaceFolder() ?? os.homedir(), expanded);
}

// The folder may be a word of its own, or be joined to the option as in -Ilib.
function anchorFolders(words) {
  return words.map((word, index) => {
    if (words[index - 1] === "-I") {
      return absolute(word);
    }
    return /^-I./.test(word) ? `-I${absolute(word.slice(2))}` : word;
  });
}

// Throws an error for the user to read if a variable has no value.
function readSettings() {
  const section = vscode.workspace.getConfiguration("polysetl");
  const program = expandVariables(section.get("path"));
  const isOnPath = path.basename(program) === program;
  return {
    program: isOnPath ? program : absolute(program),
    options: anchorFolders(section.get("options").map(expandVariables)),
  };
}

module.exports = { readSettings };
