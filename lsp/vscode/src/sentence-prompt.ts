// Asks which sentence to run, and between which languages.

import * as vscode from "vscode";
import { type NaturalLanguage, type RunParams, languagesRequest } from "./protocol";
import type { Server } from "./server";

interface Direction extends vscode.QuickPickItem {
  from: string;
  to?: string;
}

export async function promptForSentence(server: Server, previous?: RunParams): Promise<RunParams | undefined> {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const editor = editors.find((each) => each?.document.uri.scheme === "file");
  const uri = editor?.document.uri.toString() ?? previous?.uri ?? (await someProject()).toString();

  const answer = await server.ask(languagesRequest, { uri });
  const direction = answer && (await pickDirection(answer.languages, previous));
  if (direction === undefined) return undefined;

  // The marks of an example are no part of its sentence.
  const selected =
    editor?.document
      .getText(editor.selection)
      .replace(/^[>=] /, "")
      .trim() ?? "";
  const earlier = previous?.from === direction.from ? previous.text : "";
  const text = await vscode.window.showInputBox({
    title: direction.label,
    placeHolder: "A sentence",
    value: selected || earlier,
  });
  return text?.trim() ? { uri, from: direction.from, to: direction.to, text } : undefined;
}

/** Outside any project, the server uses the standard library. */
async function someProject(): Promise<vscode.Uri> {
  const manifests = await vscode.workspace.findFiles("**/unl.toml");
  return manifests.sort((a, b) => a.path.length - b.path.length)[0] ?? vscode.Uri.file("/");
}

async function pickDirection(languages: NaturalLanguage[], previous?: RunParams): Promise<Direction | undefined> {
  const all = directions(languages);
  if (all.length === 0) {
    void vscode.window.showErrorMessage("No language of this project can analyse text. List its files in unl.toml.");
    return undefined;
  }
  const wasLast = ({ from, to }: Direction): number => Number(from === previous?.from && to === previous.to);
  all.sort((a, b) => wasLast(b) - wasLast(a));
  return vscode.window.showQuickPick(all, { placeHolder: "The languages" });
}

function directions(languages: NaturalLanguage[]): Direction[] {
  const sources = languages.filter(({ analyzes }) => analyzes).map(({ code }) => code);
  const targets = languages.filter(({ generates }) => generates).map(({ code }) => code);
  return sources.flatMap((from) => [
    ...targets.filter((to) => to !== from).map((to) => ({ label: `${from} → ${to}`, from, to })),
    { label: `${from} → UNL`, description: "only analyse", from },
    ...(targets.includes(from) ? [{ label: `${from} → ${from}`, description: "there and back", from, to: from }] : []),
  ]);
}
