// The page that shows what became of a sentence.

import { createHash } from "node:crypto";
import type { RunParams, RunResult } from "./protocol";

export const SHOW_TRACE_COMMAND = "unlc.showSentenceTrace";
export const RUN_AGAIN_COMMAND = "unlc.runSentenceAgain";

// A graph is dark on white in every theme.
const STYLE = `
  h2 { font-size: 1em; margin: 1.2em 0 0.3em; color: var(--vscode-descriptionForeground); }
  .sentence { font-size: 1.3em; margin: 0; white-space: pre-wrap; }
  .shortfall { margin: 0.4em 0; padding-left: 0.6em; border-left: 3px solid var(--vscode-editorWarning-foreground); }
  nav { display: flex; gap: 1.5em; margin-top: 1em; }
  img { max-width: 100%; background: white; border: 1px solid var(--vscode-panel-border); border-radius: 4px; }
  pre { font-family: var(--vscode-editor-font-family); overflow-x: auto; }
`;
const STYLE_HASH = createHash("sha256").update(STYLE).digest("base64");
const POLICY = `default-src 'none'; img-src data:; style-src 'sha256-${STYLE_HASH}'`;

export function resultPage(request: RunParams, result: RunResult): string {
  const shortfalls = result.shortfalls.map((text) => `<p class="shortfall">${escaped(text)}</p>`);
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${POLICY}">
  <style>${STYLE}</style>
</head>
<body>
  ${sentence(request.from, request.text)}
  ${request.to === undefined ? "" : sentence(request.to, result.text ?? "")}
  ${shortfalls.join("")}
  <nav>
    <a href="command:${SHOW_TRACE_COMMAND}">Show the trace</a>
    <a href="command:${RUN_AGAIN_COMMAND}">Run again</a>
  </nav>
  ${result.graphs.map(graph).join("")}
</body>
</html>`;
}

function sentence(language: string, text: string): string {
  return `<h2>${escaped(language)}</h2><p class="sentence" lang="${escaped(language)}" dir="auto">${escaped(text)}</p>`;
}

/** As an image, an SVG can run no script and load nothing. */
function graph({ unl, svg }: RunResult["graphs"][number]): string {
  const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
  return `<h2>UNL</h2><img src="${source}" alt="The graph, which follows as text"><pre>${escaped(unl)}</pre>`;
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
