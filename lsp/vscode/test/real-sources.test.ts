// Colours every source of the standard library and the examples. A grammar that loses its place fails here.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { extname, join } from "node:path";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { contributes } from "../package.json";

const COMMENT_LINES: Record<string, RegExp> = {
  "unl-dictionary": /^\s*;/,
  "unl-rules": /^\s*[;#]/,
  "unl-morphology": /^\s*#/,
  "unl-markov": /^\s*#/,
  "unl-ontology": /^\s*(\/\/|#)/,
  "unl-syntax": /^\s*(\/\/|#)/,
  "unl-examples": /^\s*;/,
};

const sources = ["../../stdlib", "../../examples"].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)),
);

const regexEngine = Uint8Array.from(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(regexEngine.buffer).then(() => oniguruma),
  loadGrammar: (scope) => {
    const path = contributes.grammars.find(({ scopeName }) => scopeName === scope)?.path;
    return Promise.resolve(path ? textmate.parseRawGrammar(readFileSync(path, "utf8"), path) : null);
  },
});

function checkFile(grammar: textmate.IGrammar, file: string, commentLine: RegExp): void {
  let state = textmate.INITIAL;
  const lines = readFileSync(file, "utf8").split("\n");
  for (const [index, line] of lines.entries()) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    if (line.trim() === "") continue;

    const place = `${file}:${index + 1}`;
    const pieces = tokens
      .map(({ startIndex, endIndex, scopes }) => ({
        text: line.slice(startIndex, endIndex),
        scope: scopes.at(-1) ?? "",
      }))
      .filter(({ text }) => text.trim() !== "");
    assert.equal(pieces[0]?.scope.startsWith("comment."), commentLine.test(line), `${place}: comment or not`);
    // The inputs of examples are plain text.
    const uncoloured = pieces.filter(({ text, scope }) => scope.startsWith("source.") && /\p{L}/u.test(text));
    if (!line.startsWith(">")) assert.deepEqual(uncoloured, [], `${place}: words without a colour`);
    const endsStatement = /\.(dic|n?rules|tags)$/.test(file) && /^(;|$)/.test(lines[index + 1] ?? "");
    if (endsStatement) assert.equal(state.depth, 1, `${place}: the statement does not end`);
  }
}

for (const [language, commentLine] of Object.entries(COMMENT_LINES)) {
  test(`${language} colours the real sources`, async () => {
    const grammar = await registry.loadGrammar(`source.${language}`);
    const extensions = contributes.languages.find(({ id }) => id === language)?.extensions;
    const files = sources.filter((file) => extensions?.includes(extname(file)));
    assert.ok(grammar && files.length > 0);
    for (const file of files) checkFile(grammar, file, commentLine);
  });
}
