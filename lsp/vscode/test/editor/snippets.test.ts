// Expands each snippet with its default values, and has `unlc` check the result.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { contributes } from "../../package.json";
import { requiredVariable } from "./environment";

interface Snippet {
  prefix: string;
  body: string[];
}

/** What the snippets' default values refer to. */
const CONTEXT: Record<string, string> = {
  "shared.rules": "",
  "base.morph": "paradigm noun: N\n  SG = same\n  PL = +s\n",
  "base.gao": "synset thing\ngrammatical_attribute object: NP\n",
  "base.apcfg": "category N = SG PL\nNP -> N\n",
};
const LISTED: Record<string, string[]> = { morphology: ["base.morph"], ontology: ["base.gao"], syntax: ["base.apcfg"] };

/** The key of `unl.toml` that lists a snippet, by its prefix or else its language. */
const KEYS: Record<string, string> = {
  "rule-normalize": "normalization",
  tags: "tagset",
  "unl-dictionary": "dictionaries",
  "unl-rules": "generation",
  "unl-morphology": "morphology",
  "unl-markov": "schemes",
  "unl-ontology": "ontology",
  "unl-syntax": "syntax",
};

function expand({ body }: Snippet): string {
  const defaults = new Map<string, string>();
  const text = body.join("\n").replace(/\$\{(\d):([^}]*)\}/g, (_, stop: string, value: string) => {
    defaults.set(stop, value);
    return value;
  });
  return `${text.replace(/\$(\d)/g, (_, stop: string) => defaults.get(stop) ?? "")}\n`;
}

function manifest(language: string, { prefix }: Snippet): string {
  if (language === "unl-examples") {
    const standard = ["en", "es"].map((code) => `[language.${code}]\nextends = "std:${code}"\n`);
    return `name = "demo"\nexamples = ["snippet.txt"]\n${standard.join("")}`;
  }
  const key = KEYS[prefix] ?? KEYS[language];
  assert.ok(key);
  const lists = Object.entries({ ...LISTED, [key]: [...(LISTED[key] ?? []), "snippet.txt"] });
  return `name = "demo"\n[language.en]\n${lists.map(([name, files]) => `${name} = ${JSON.stringify(files)}\n`).join("")}`;
}

for (const { language, path } of contributes.snippets) {
  test(`the snippets of ${language} are valid source`, (context) => {
    const folder = mkdtempSync(join(tmpdir(), "unlc-snippets-"));
    context.after(() => rmSync(folder, { recursive: true }));
    for (const [name, text] of Object.entries(CONTEXT)) writeFileSync(join(folder, name), text);

    for (const snippet of Object.values(JSON.parse(readFileSync(path, "utf8")) as Record<string, Snippet>)) {
      writeFileSync(join(folder, "snippet.txt"), expand(snippet));
      if (language !== "unl-document") writeFileSync(join(folder, "unl.toml"), manifest(language, snippet));
      // Accepting reads and runs an example, whatever its result.
      const call = { "unl-document": ["convert", "snippet.txt"], "unl-examples": ["test", "--accept"] }[language];
      const run = spawnSync(requiredVariable("UNLC"), call ?? ["check"], { cwd: folder, encoding: "utf8" });
      assert.equal(run.status, 0, `${snippet.prefix}: ${run.stderr}`);
    }
  });
}
