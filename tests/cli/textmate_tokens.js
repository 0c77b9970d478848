// node textmate_tokens.js EXTENSION-FOLDER FILE...
//
// Colours files as VS Code would, with the grammars that the extension names for them. It prints a
// JSON object that gives each file's tokens as [line, text, innermost scope], with lines from 1.
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const [folder, ...files] = process.argv.slice(2);
const read = (name) => fs.readFileSync(path.resolve(folder, name), "utf8");
const { languages, grammars } = JSON.parse(read("package.json")).contributes;

function tokensOf(grammar, text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line, index) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => [
      index + 1,
      line.slice(startIndex, endIndex),
      scopes.at(-1),
    ]);
  });
}

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) =>
      JSON.parse(read(grammars.find(({ scopeName }) => scopeName === scope).path)),
  });
  const results = {};
  for (const file of files) {
    const { id } = languages.find(({ extensions }) => extensions.includes(path.extname(file)));
    const { scopeName } = grammars.find(({ language }) => language === id);
    results[file] = tokensOf(await registry.loadGrammar(scopeName), fs.readFileSync(file, "utf8"));
  }
  console.log(JSON.stringify(results));
}

main();
