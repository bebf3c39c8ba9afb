import * as path from "node:path";
import * as vscode from "vscode";
import { programPath } from "./program";

const COMMANDS = ["build", "check", "test"] as const;
const GROUPS = { build: vscode.TaskGroup.Build, check: undefined, test: vscode.TaskGroup.Test };

interface ProjectTask extends vscode.TaskDefinition {
  command: (typeof COMMANDS)[number];
  /** The folder of `unl.toml`, if it is not the workspace folder itself. */
  project?: string;
}

/** Offers `unlc build`, `check` and `test` for each `unl.toml` in the workspace. */
export class ProjectTasks implements vscode.TaskProvider {
  async provideTasks(): Promise<vscode.Task[]> {
    const manifests = await vscode.workspace.findFiles("**/unl.toml", "**/{node_modules,target}/**");
    return manifests.flatMap((manifest) => {
      const folder = vscode.workspace.getWorkspaceFolder(manifest);
      if (folder === undefined) return [];
      const project = path.posix.relative(folder.uri.path, path.posix.dirname(manifest.path));
      return COMMANDS.map((command) => createTask({ type: "unlc", command, ...(project && { project }) }, folder));
    });
  }

  /** Completes a task from `tasks.json`. */
  resolveTask({ definition, scope }: vscode.Task): vscode.Task | undefined {
    const isKnown = COMMANDS.some((command) => command === definition.command);
    return isKnown && typeof scope === "object" ? createTask(definition as ProjectTask, scope) : undefined;
  }
}

function createTask(definition: ProjectTask, folder: vscode.WorkspaceFolder): vscode.Task {
  const { command, project } = definition;
  // `unlc` prints paths relative to the current folder, and the matchers read them relative to the workspace folder.
  const args = [command, "--message-format", "short", "--", project ?? "."];
  const execution = new vscode.ProcessExecution(programPath(), args, { cwd: folder.uri.fsPath });
  const name = project === undefined ? command : `${command} ${project}`;
  const matchers = command === "test" ? ["$unlc", "$unlc-test"] : ["$unlc"];
  const task = new vscode.Task(definition, folder, name, "unlc", execution, matchers);
  task.group = GROUPS[command];
  return task;
}
