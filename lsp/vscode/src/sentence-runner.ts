import * as vscode from "vscode";
import { type RunParams, type Trace, runRequest } from "./protocol";
import { RUN_AGAIN_COMMAND, SHOW_TRACE_COMMAND, resultPage } from "./result-page";
import { promptForSentence } from "./sentence-prompt";
import type { Server } from "./server";
import type { Traces } from "./traces";

/** Runs a sentence through the open project, and shows the result beside the editor. */
export class SentenceRunner {
  private panel: vscode.WebviewPanel | undefined;
  private lastAsked: RunParams | undefined;
  private shown: { request: RunParams; trace: Trace } | undefined;

  constructor(
    private readonly server: Server,
    private readonly traces: Traces,
  ) {}

  register(): vscode.Disposable[] {
    return [
      vscode.commands.registerCommand("unlc.run", async () => {
        const request = await promptForSentence(this.server, this.lastAsked);
        if (request) await this.run(request);
      }),
      vscode.commands.registerCommand(RUN_AGAIN_COMMAND, async () => {
        if (this.shown) await this.run(this.shown.request);
      }),
      vscode.commands.registerCommand(SHOW_TRACE_COMMAND, async () => {
        const column = this.panel?.viewColumn ?? vscode.ViewColumn.Beside;
        if (this.shown) await this.traces.show("Trace of the sentence", this.shown.trace, column);
      }),
    ];
  }

  private async run(request: RunParams): Promise<void> {
    this.lastAsked = request;
    const progress = { location: vscode.ProgressLocation.Window, title: "Running the sentence" };
    const result = await vscode.window.withProgress(progress, () => this.server.ask(runRequest, request));
    if (result === undefined) return;
    this.shown = { request, trace: { text: result.trace, root: result.root } };
    this.panel ??= this.createPanel();
    this.panel.webview.html = resultPage(request, result);
    this.panel.reveal(undefined, true);
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "unlc.sentence",
      "Sentence",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: false, enableCommandUris: [SHOW_TRACE_COMMAND, RUN_AGAIN_COMMAND], localResourceRoots: [] },
    );
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    return panel;
  }
}
