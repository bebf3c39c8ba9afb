// What `unlc lsp` adds to the Language Server Protocol.

import { NotificationType0, RequestType } from "vscode-languageclient/node";

export interface Place {
  uri: string;
  /** From 0. */
  line: number;
}

export interface Trace {
  text: string;
  /** The URI of the folder that the trace's file names start from. */
  root: string;
}

export interface NaturalLanguage {
  code: string;
  analyzes: boolean;
  generates: boolean;
}

export interface RunParams {
  uri: string;
  from: string;
  /** Without it, the text is only analysed. */
  to?: string;
  text: string;
}

export interface RunResult {
  text: string | null;
  graphs: { unl: string; svg: string }[];
  shortfalls: string[];
  trace: string;
  root: string;
}

/** The command of an example's lens. Its argument is a {@link Place}. */
export const TRACE_COMMAND = "unlc.trace";

export const filesChanged = new NotificationType0("unlc/filesChanged");
export const languageRequest = new RequestType<{ uri: string }, { language: string | null }, void>("unlc/language");
export const languagesRequest = new RequestType<{ uri: string }, { languages: NaturalLanguage[] }, void>(
  "unlc/languages",
);
export const locateRequest = new RequestType<{ uri: string; file: string }, { uri: string } | null, void>(
  "unlc/locate",
);
export const runRequest = new RequestType<RunParams, RunResult, void>("unlc/run");
export const traceRequest = new RequestType<Place, Trace, void>("unlc/trace");
