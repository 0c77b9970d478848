// Finds out how to start Polysetl. The native program is the fastest. Where there is none, as on
// Windows and macOS, the WebAssembly build takes its place.
"use strict";

const fs = require("node:fs");
const path = require("node:path");

function searchPath() {
  return (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
}

function isOnPath(name) {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  return searchPath().some((folder) => fs.existsSync(path.join(folder, file)));
}

// The extension may have been packed with the npm package inside. Or that may be installed on
// Windows, where its command is a batch file, which only a shell could start.
function packageScript() {
  const installed = searchPath().map((folder) => path.join(folder, "node_modules", "polysetl"));
  return [path.join(__dirname, "engine"), ...installed]
    .map((folder) => path.join(folder, "polysetl.js"))
    .find((script) => fs.existsSync(script));
}

// Yields the program to start, its words, and what to add to its environment. A program that the
// user has named is never replaced.
function launcher(program, words) {
  const script = program === "polysetl" && !isOnPath(program) ? packageScript() : undefined;
  if (!script) {
    return { command: program, args: words, env: {} };
  }
  // VS Code has a Node inside it, for a machine that has no other.
  return isOnPath("node")
    ? { command: "node", args: [script, ...words], env: {} }
    : { command: process.execPath, args: [script, ...words], env: { ELECTRON_RUN_AS_NODE: "1" } };
}

module.exports = { launcher };
