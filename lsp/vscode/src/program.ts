// Finds `unlc`, and says what to do if it cannot serve.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const WRONG_CALL_STATUS = 2;
const ADVICE = "Run `cargo install --locked --path .` in the unlc repository, or set `unlc.path` to the program.";

/** Windows looks for programs in the current folder first, so that must not be a folder of the workspace. */
export const NEUTRAL_FOLDER = homedir();

export function programPath(): string {
  const setting = vscode.workspace.getConfiguration("unlc").get("path", "").trim() || "unlc";
  if (path.basename(setting) === setting) return setting;
  if (/^~[/\\]/.test(setting)) return path.join(homedir(), setting.slice(2));
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  return path.resolve(folder?.uri.fsPath ?? NEUTRAL_FOLDER, setting);
}

/** Why the program cannot be the language server, if it cannot. */
export function findFault(program: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    execFile(program, ["lsp", "--help"], { cwd: NEUTRAL_FOLDER }, (error) => {
      if (error === null) resolve(undefined);
      else if (error.code === "ENOENT") resolve(`\`${program}\` was not found.`);
      else if (error.code === WRONG_CALL_STATUS) resolve(`\`${program}\` is too old: it has no \`lsp\` command.`);
      else resolve(`\`${program}\` could not be run (${error.code ?? error.signal ?? error.message}).`);
    });
  });
}

export async function showFault(fault: string): Promise<void> {
  const [openSetting, tryAgain] = ["Open the Setting", "Try Again"];
  const choice = await vscode.window.showErrorMessage(`${fault} ${ADVICE}`, openSetting, tryAgain);
  if (choice === openSetting) await vscode.commands.executeCommand("workbench.action.openSettings", "unlc.path");
  if (choice === tryAgain) await vscode.commands.executeCommand("unlc.restart");
}
