import * as vscode from "vscode";
import { FileLanguages } from "./file-languages";
import { SentenceRunner } from "./sentence-runner";
import { Server } from "./server";
import { ProjectTasks } from "./tasks";
import { Traces } from "./traces";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server: Server = new Server((example) => traces.showExample(example));
  const traces = new Traces(server);
  running = server;
  context.subscriptions.push(
    ...traces.register(),
    ...new FileLanguages(server).register(),
    ...new SentenceRunner(server, traces).register(),
    vscode.tasks.registerTaskProvider("unlc", new ProjectTasks()),
    vscode.commands.registerCommand("unlc.restart", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("unlc.path")) await server.restart();
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
