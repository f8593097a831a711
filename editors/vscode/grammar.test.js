// Runs the grammar in the engine that VS Code uses.

const assert = require("node:assert");
const fs = require("node:fs");
const test = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

// A line, a piece of it, and the scope of that piece.
const CASES = [
  ["fun add' : Nat", "add'", "entity.name.function"],
  ["sized data List (A : Set)", "List", "entity.name.type"],
  ["sized data List (A : Set)", "Set", "support.type"],
  ["import Data.Queue as Q (push) public", "public", "keyword.control.import"],
  ["f x' 'y' in", "'y'", "string.quoted.single"],
  ["begin x2", "begin", "meta.name"],
  ["done", "done", "meta.name"],
  ['"a -- b\\u{e9}"', "\\u{e9}", "constant.character.escape"],
  ["a +-- b", "-- b", "comment.line.double-dash"],
  ["{- a {- b -} 12", "12", "constant.numeric"],
  ["f ?goal", "?goal", "variable.language.hole"],
];

test("each piece has its scope", async () => {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const loadGrammar = async () => require("./miniagda.tmLanguage.json");
  const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar });
  const grammar = await registry.loadGrammar("source.miniagda");
  for (const [line, piece, scope] of CASES) {
    const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
    const token = tokens.find((it) => line.slice(it.startIndex, it.endIndex) === piece);
    assert.equal(token?.scopes.at(-1), `${scope}.miniagda`, `${piece} in ${line}`);
  }
});
