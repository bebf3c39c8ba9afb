import assert from "node:assert/strict";
import { test } from "node:test";
import { resultPage } from "../src/result-page";

test("markup in a sentence, a graph or a message stays text", () => {
  const markup = `"><blink>`;
  const page = resultPage(
    { uri: "file:///demo", from: markup, to: markup, text: markup },
    { text: markup, graphs: [{ unl: markup, svg: markup }], shortfalls: [markup], trace: markup, root: markup },
  );
  assert.doesNotMatch(page, /<blink/);
  assert.match(page, /<pre>&#34;&#62;&#60;blink&#62;<\/pre>/);
});

test("an analysis shows no translation", () => {
  const page = resultPage(
    { uri: "file:///demo", from: "en", text: "cats" },
    { text: null, graphs: [], shortfalls: [], trace: "", root: "file:///demo" },
  );
  assert.equal(page.match(/class="sentence"/g)?.length, 1);
});
