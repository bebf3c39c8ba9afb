// Takes docs/vscode.png.

import type { Page } from "playwright-core";
import { CodeServer } from "./code-server";
import { Workbench } from "./workbench";

const WINDOW = { width: 1360, height: 760 };
const SETTINGS = {
  "breadcrumbs.enabled": false,
  "editor.fontSize": 13,
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
  "editor.wordWrap": "on",
  "window.commandCenter": false,
  "window.title": "${rootName}",
  "workbench.activityBar.location": "hidden",
};

async function widenLeftColumn({ mouse }: Page): Promise<void> {
  await mouse.move(WINDOW.width / 2, 400);
  await mouse.down();
  await mouse.move(835, 400);
  await mouse.up();
  await mouse.move(0, 0);
}

async function stage(code: Workbench): Promise<void> {
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.openFile("examples.txt");
  await code.editor("examples.txt").locator(".codelens-decoration a").first().waitFor();
  await code.runSentence("en → es", "The girl sees the old houses.");
  await code.resultPage().locator("img").waitFor();

  await widenLeftColumn(code.page);
  await code.command("View: New Editor Group Above");
  // The slip is only a warning, so the examples still run.
  await code.openFile("en/analysis.rules", 8);
  await code.page.keyboard.type("modd(%verb,V;%adjective):=man(%verb;%adjective);");
  await code.editor("en/analysis.rules").locator(".squiggly-warning").waitFor();
  await code.openFile("en/analysis.rules", 8, 3);
  await code.command("Show or Focus Hover");
  await code.page.locator(".monaco-hover").getByText("Quick Fix... (").waitFor();
}

async function main(): Promise<void> {
  const server = new CodeServer();
  try {
    const page = await server.open(SETTINGS);
    await page.setViewportSize(WINDOW);
    await stage(new Workbench(page));
    await page.screenshot({ path: "../../docs/vscode.png" });
  } finally {
    await server.close();
  }
}

void main();
