import * as vscode from "vscode";
import { LanguageClient, type LanguageClientOptions, type RequestType, State } from "vscode-languageclient/node";
import { contributes } from "../package.json";
import { NEUTRAL_FOLDER, findFault, programPath, showFault } from "./program";
import { type Place, TRACE_COMMAND, filesChanged } from "./protocol";

/** Runs `unlc lsp`, and outlives its restarts. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("unlc", { log: true });
  private readonly filesChanged = new vscode.EventEmitter<void>();
  /** Starts and stops wait for each other here, so that two servers never run at once. */
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private fault: string | undefined;

  /** Fires when files may have other languages than before, which includes each start. */
  readonly onFilesChanged = this.filesChanged.event;

  constructor(private readonly showTrace: (example: Place) => Promise<void>) {}

  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    const stopped = this.client.then(async (client) => {
      // The client kills a server that does not answer, and logs why.
      await client?.dispose().catch(() => undefined);
      return undefined;
    });
    this.client = stopped;
    await stopped;
  }

  /** For what the user asked for: a failure is shown, and gives `undefined`. */
  async ask<P extends object, R>(type: RequestType<P, R, void>, params: P): Promise<R | undefined> {
    const client = await this.client;
    if (client === undefined) {
      void showFault(this.fault ?? "`unlc lsp` is not running.");
      return undefined;
    }
    return client.sendRequest<R>(type.method, params).catch((error: unknown) => {
      void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
      return undefined;
    });
  }

  /** For background work: a failure is only logged. */
  async askQuietly<P extends object, R>(type: RequestType<P, R, void>, params: P): Promise<R | undefined> {
    const client = await this.client;
    return client?.sendRequest<R>(type.method, params).catch((error: unknown) => {
      this.log.error(`${type.method}: ${messageOf(error)}`);
      return undefined;
    });
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = programPath();
    this.fault = await findFault(command);
    if (this.fault !== undefined) {
      void showFault(this.fault);
      return undefined;
    }
    const program = { command, args: ["lsp"], options: { cwd: NEUTRAL_FOLDER } };
    const client = new LanguageClient("unlc", "unlc", program, this.clientOptions());
    client.onNotification(filesChanged, () => this.filesChanged.fire());
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) this.filesChanged.fire();
    });
    // The client itself shows why a start failed.
    return client.start().then(
      () => client,
      () => undefined,
    );
  }

  private clientOptions(): LanguageClientOptions {
    return {
      documentSelector: [
        ...contributes.languages.map(({ id }) => ({ scheme: "file", language: id })),
        { scheme: "file", pattern: "**/unl.toml" },
      ],
      outputChannel: this.log,
      middleware: {
        // Left to itself, the server would write the trace to a file, without links.
        executeCommand: (command, args, next): unknown =>
          command === TRACE_COMMAND ? this.showTrace(args[0] as Place) : next(command, args),
      },
    };
  }
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Messages quote rules, and a notification would take `[word](…)` for a link. */
function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}
