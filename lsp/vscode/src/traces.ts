import { posix } from "node:path";
import * as vscode from "vscode";
import { type Place, type Trace, locateRequest, traceRequest } from "./protocol";
import type { Server } from "./server";
import { type CitedPlace, citedPlaces } from "./trace-places";

const SCHEME = "unlc-trace";

class PlaceLink extends vscode.DocumentLink {
  constructor(
    row: number,
    readonly place: CitedPlace,
    readonly root: string,
  ) {
    super(new vscode.Range(row, place.start, row, place.end));
  }
}

/** Shows traces as read-only documents, in which each rule and entry links to its source. */
export class Traces implements vscode.TextDocumentContentProvider, vscode.DocumentLinkProvider<PlaceLink> {
  private readonly byTitle = new Map<string, Trace>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly server: Server) {}

  register(): vscode.Disposable[] {
    return [
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.languages.registerDocumentLinkProvider({ scheme: SCHEME }, this),
    ];
  }

  async showExample(example: Place): Promise<void> {
    const trace = await this.server.ask(traceRequest, example);
    const file = posix.basename(vscode.Uri.parse(example.uri).path);
    if (trace !== undefined) await this.show(`Trace of ${file}:${example.line + 1}`, trace, vscode.ViewColumn.Beside);
  }

  async show(title: string, trace: Trace, viewColumn: vscode.ViewColumn): Promise<void> {
    const uri = vscode.Uri.from({ scheme: SCHEME, path: title });
    this.byTitle.set(title, trace);
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true, preview: true });
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.byTitle.get(uri.path)?.text ?? "This trace is from an earlier window. Ask for it again.";
  }

  provideDocumentLinks(document: vscode.TextDocument): PlaceLink[] {
    const trace = this.byTitle.get(document.uri.path);
    if (trace === undefined) return [];
    const lines = document.getText().split(/\r?\n/);
    return lines.flatMap((line, row) => citedPlaces(line).map((place) => new PlaceLink(row, place, trace.root)));
  }

  async resolveDocumentLink(link: PlaceLink): Promise<PlaceLink> {
    const found = await this.server.ask(locateRequest, { uri: link.root, file: link.place.file });
    if (found) link.target = vscode.Uri.parse(found.uri).with({ fragment: `L${link.place.line}` });
    return link;
  }
}
