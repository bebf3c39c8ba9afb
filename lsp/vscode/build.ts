// Writes dist/: the bundled code, the grammars as JSON, and the licences of all that is bundled.

import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { buildSync } from "esbuild";
import * as yaml from "yaml";

/** Returns the paths of the files that went into the bundle. */
function bundleCode(): string[] {
  const { metafile } = buildSync({
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.js",
    bundle: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    minify: true,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

/** VS Code reads only JSON, in which regexes would need doubled backslashes and could have no comments. */
function convertGrammars(): void {
  mkdirSync("dist/syntaxes");
  for (const file of readdirSync("syntaxes")) {
    const grammar: unknown = yaml.parse(readFileSync(join("syntaxes", file), "utf8"));
    writeFileSync(join("dist/syntaxes", `${parse(file).name}.json`), JSON.stringify(grammar));
  }
}

function gatherLicences(bundledFiles: string[]): void {
  const packages = bundledFiles.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const texts = ["../..", ...new Set(packages)].flatMap((folder, index) =>
    readdirSync(folder)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => `== ${index === 0 ? "unlc" : parse(folder).base}\n\n${readFileSync(join(folder, file), "utf8")}`),
  );
  writeFileSync("dist/LICENSES.txt", texts.join("\n\n"));
}

rmSync("dist", { recursive: true, force: true });
gatherLicences(bundleCode());
convertGrammars();
