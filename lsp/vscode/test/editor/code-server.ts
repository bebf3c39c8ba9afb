// Runs real VS Code, with the packaged extension, on a copy of `examples/starter`.

import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Browser, type Page, chromium } from "playwright-core";
import { requiredVariable } from "./environment";

/** Only a failure waits this long. */
export const PATIENCE_MS = 120_000;

const SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.stickyScroll.enabled": false,
  "files.autoSave": "off",
  "git.enabled": false,
  // A canvas would hide the text of tasks from the test.
  "terminal.integrated.gpuAcceleration": "off",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export class CodeServer {
  private readonly home = mkdtempSync(join(tmpdir(), "unlc-vscode-"));
  private readonly password = randomUUID();
  private processGroup: number | undefined;
  private browser: Browser | undefined;
  readonly project = join(this.home, "starter");

  async open(settings: object = {}): Promise<Page> {
    this.createFiles({ ...SETTINGS, ...settings });
    const address = await this.serve();
    this.browser = await chromium.launch({
      executablePath: requiredVariable("CHROMIUM"),
      args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const page = await this.browser.newPage({ viewport: { width: 1280, height: 760 } });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.request.post(`${address}login`, { form: { password: this.password }, timeout: PATIENCE_MS });
    await page.goto(`${address}?folder=${encodeURIComponent(this.project)}`);
    await page.getByRole("treeitem", { name: "unl.toml" }).waitFor();
    return page;
  }

  async close(): Promise<void> {
    await this.browser?.close();
    this.remove();
  }

  private remove(): void {
    // Its whole group, since the extension host would wait hours for the browser to return.
    if (this.processGroup !== undefined) process.kill(-this.processGroup, "SIGKILL");
    this.processGroup = undefined;
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  private createFiles(settings: object): void {
    cpSync("../../examples/starter", this.project, { recursive: true });
    // VS Code can miss settings whose folder is new too.
    mkdirSync(join(this.project, ".vscode"), { recursive: true });
    writeFileSync(join(this.project, ".vscode/settings.json"), "{}");
    mkdirSync(join(this.home, "data/User"), { recursive: true });
    writeFileSync(join(this.home, "data/User/settings.json"), JSON.stringify(settings));
    mkdirSync(join(this.home, "bin"));
    symlinkSync(requiredVariable("UNLC"), join(this.home, "bin/unlc"));
    // VS Code takes its PATH from a login shell.
    writeFileSync(join(this.home, ".profile"), 'PATH="$HOME/bin:$PATH"\n');
  }

  /** Returns the address, whose port the system chooses. */
  private serve(): Promise<string> {
    const node = requiredVariable("CODE_SERVER_NODE");
    const call = [
      requiredVariable("CODE_SERVER"),
      `--user-data-dir=${join(this.home, "data")}`,
      `--extensions-dir=${join(this.home, "extensions")}`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    const env = {
      HOME: this.home,
      PATH: process.env.PATH,
      SHELL: "/bin/bash",
      PASSWORD: this.password,
      EXTENSIONS_GALLERY: "{}",
    };
    execFileSync(node, [...call, "--install-extension", requiredVariable("VSIX")], { env, stdio: "pipe" });

    const flags = ["--bind-addr=127.0.0.1:0", "--disable-proxy", "--disable-workspace-trust"];
    const server = spawn(node, [...call, ...flags], { env, detached: true });
    this.processGroup = server.pid;
    process.once("exit", () => this.remove());
    return new Promise((resolve, reject) => {
      let log = "";
      const read = (chunk: Buffer): void => {
        log += chunk.toString();
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(log)?.[1];
        if (address !== undefined) resolve(address);
      };
      server.stdout.on("data", read);
      server.stderr.on("data", read);
      server.on("exit", () => {
        this.processGroup = undefined;
        reject(new Error(`code-server ended:\n${log}`));
      });
      AbortSignal.timeout(PATIENCE_MS).onabort = () => reject(new Error(`code-server did not start:\n${log}`));
    });
  }
}
