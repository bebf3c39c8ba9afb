// What a user does in the window of VS Code. Each step waits for what it needs.

import { setTimeout } from "node:timers/promises";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { PATIENCE_MS } from "./code-server";

/** Repeats an attempt until it does not throw. Each may wait longer than the last, for slow machines. */
export async function eventually(attempt: (patience: { timeout: number }) => unknown): Promise<void> {
  const start = Date.now();
  for (;;) {
    try {
      await attempt({ timeout: 3000 + Date.now() - start });
      return;
    } catch (error) {
      if (Date.now() - start > PATIENCE_MS) throw error;
      await setTimeout(100);
    }
  }
}

export class Workbench {
  constructor(readonly page: Page) {}

  /** The editor of the file or trace whose URI ends like this. */
  editor(name: string): Locator {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="${name}"]`);
  }

  /** The page of the sentence, inside the two frames of a webview. */
  resultPage(): FrameLocator {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  notification(text: string): Locator {
    return this.page.locator(".notifications-toasts .notification-list-item", { hasText: text });
  }

  problem(text: string | RegExp): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async command(title: string): Promise<void> {
    await this.quickAccess(`>${title}`, title);
  }

  async openFile(path: string, line = 1, column = 1): Promise<void> {
    await this.quickAccess(`${path}:${line}:${column}`, path.split("/").at(-1) ?? path);
    await this.expectCursor(path, line);
  }

  /** Chooses from the list that is open. */
  async pick(label: string, patience = {}): Promise<void> {
    const exactly = this.page.locator(".label-name").getByText(label, { exact: true });
    await this.page.locator(".quick-input-list .monaco-list-row", { has: exactly }).first().click(patience);
  }

  async runSentence(direction: string, sentence: string): Promise<void> {
    await this.command("UNL: Run a Sentence");
    await this.pick(direction);
    await this.page.getByPlaceholder("A sentence").fill(sentence);
    await this.press("Enter");
  }

  async expectCursor(path: string, line: number): Promise<void> {
    await this.editor(path).and(this.page.locator(".focused")).waitFor();
    await this.page.locator('[id="status.editor.selection"]', { hasText: `Ln ${line},` }).waitFor();
  }

  async expectLanguage(name: string): Promise<void> {
    await this.page.locator('[id="status.editor.mode"]', { hasText: name }).waitFor();
  }

  /** An open list does not learn of commands and files that came later, so it may have to be opened again. */
  private async quickAccess(query: string, label: string): Promise<void> {
    await eventually(async (patience) => {
      await this.press("Escape", "F1");
      await this.page.locator(".quick-input-box input").fill(query, patience);
      await this.pick(label, patience);
    });
  }
}
