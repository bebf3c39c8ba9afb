import assert from "node:assert/strict";
import { test } from "node:test";
import { citedPlaces } from "../src/trace-places";

const CASES: [line: string, places: string[]][] = [
  ['  word "an"#1 (D,att=@indef)  en/words.dic:7', ["en/words.dic:7"]],
  ["     3. en/analysis.rules:7 (adjective)  (J,%a)(N,%n):=mod(%n;%a);", ["en/analysis.rules:7"]],
  ['        ×0.7 "old cat" by std:en/syntax/nouns.apcfg:9  NOMINAL -> AP NOMINAL', ["std:en/syntax/nouns.apcfg:9"]],
  [
    '        ×1.1 "sees it" by en.apcfg:4  VP -> V ...  with world.gao:31  see 1.object',
    ["en.apcfg:4", "world.gao:31"],
  ],
  ["  expression of tell, not used: world.gao:25  tell 1.object", ["world.gao:25"]],
  ["  forbid a.rules:3 by b.rules:4  (A)(B)=0;", ["a.rules:3", "b.rules:4"]],
  ["  forbid a choice of words by b.rules:4  (A)(B)=0;", ["b.rules:4"]],
  ["  prefer by b.rules:5  (A)(B)=9;", ["b.rules:5"]],
  ['normalize text.nrules:2  ("a"):=("b");', ["text.nrules:2"]],
  ["    12. my rules/English T-grammar.txt:140  (BLK):=;", ["my rules/English T-grammar.txt:140"]],
  ['  word "a"#1 (D)  C:\\grammars\\en.txt:2', ["C:\\grammars\\en.txt:2"]],
  ['analyze "We met by 10:30 today"', []],
  ["generate agt(see, 00:01) obj(see, 00:02)", []],
  ["  We met at 10:30 today", []],
];

test("finds the places in each kind of line of a trace", () => {
  for (const [line, expected] of CASES) {
    const places = citedPlaces(line);
    assert.deepEqual(
      places.map((place) => `${place.file}:${place.line}`),
      expected,
      line,
    );
    assert.deepEqual(
      places.map(({ start, end }) => line.slice(start, end)),
      expected,
      line,
    );
  }
});
