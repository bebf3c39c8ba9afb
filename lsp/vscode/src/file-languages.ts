import { extname } from "node:path";
import * as vscode from "vscode";
import { contributes } from "../package.json";
import { languageRequest } from "./protocol";
import type { Server } from "./server";

interface Assignment {
  /** What to go back to when the project no longer lists the file. */
  original: string;
  assigned?: string | undefined;
}

/** Gives each open file the language that `unl.toml` lists it under, since many grammars are named `.txt`. */
export class FileLanguages {
  private readonly assignments = new WeakMap<vscode.TextDocument, Assignment>();

  constructor(private readonly server: Server) {}

  register(): vscode.Disposable[] {
    return [
      // A change of language also counts as opening, and the user's own choice must stay.
      vscode.workspace.onDidOpenTextDocument(async (document) => {
        if (!this.assignments.has(document)) await this.update(document);
      }),
      this.server.onFilesChanged(() => Promise.all(vscode.workspace.textDocuments.map((each) => this.update(each)))),
    ];
  }

  private async update(document: vscode.TextDocument): Promise<void> {
    if (document.uri.scheme !== "file") return;
    const assignment = this.assignments.get(document) ?? { original: originalLanguage(document) };
    this.assignments.set(document, assignment);

    const answer = await this.server.askQuietly(languageRequest, { uri: document.uri.toString() });
    if (answer === undefined || document.isClosed) return;
    // Extensions are left to VS Code, since the user may have given one to another language, such as udev's `.rules`.
    const listed = answer.language === languageByExtension(document) ? undefined : (answer.language ?? undefined);
    if (listed === assignment.assigned) return;
    assignment.assigned = listed;
    await vscode.languages.setTextDocumentLanguage(document, listed ?? assignment.original);
  }
}

function languageByExtension(document: vscode.TextDocument): string | undefined {
  const extension = extname(document.fileName).toLowerCase();
  return contributes.languages.find(({ extensions }) => extensions.includes(extension))?.id;
}

/** A reopened window remembers languages that were assigned earlier. */
function originalLanguage(document: vscode.TextDocument): string {
  const isOurs = contributes.languages.some(({ id }) => id === document.languageId);
  return isOurs ? (languageByExtension(document) ?? "plaintext") : document.languageId;
}
