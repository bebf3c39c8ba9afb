// The packaged extension and the language server in real VS Code. The tests share one window.

import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { CodeServer } from "./code-server";
import { requiredVariable } from "./environment";
import { Workbench, eventually } from "./workbench";

const server = new CodeServer();
let code: Workbench;
let hasFailed = false;

before(async () => {
  code = new Workbench(await server.open());
});
after(() => server.close());

function scenario(name: string, steps: () => Promise<void>): void {
  test(name, async (context) => {
    if (hasFailed) {
      context.skip("an earlier failure left the window in an unknown state");
      return;
    }
    try {
      await steps();
      await code.command("View: Close All Editors");
      cpSync("../../examples/starter", server.project, { recursive: true });
    } catch (error) {
      hasFailed = true;
      const path = requiredVariable("FAILURE_PICTURE");
      await code.page.screenshot({ path });
      context.diagnostic(`${path} shows the window`);
      throw error;
    }
  });
}

function read(file: string): string {
  return readFileSync(join(server.project, file), "utf8");
}

function write(file: string, text: string): void {
  mkdirSync(join(server.project, file, ".."), { recursive: true });
  writeFileSync(join(server.project, file), text);
}

/** On a busy machine, VS Code can give up on a list of tasks, or on output that comes just after a task ends. */
async function openProblemOfTask(group: "Build" | "Test", task: string, problem: RegExp): Promise<void> {
  await eventually(async (patience) => {
    await code.command(`Tasks: Run ${group} Task`);
    await code.pick(task, patience);
    await code.page.locator(".terminal-wrapper", { hasText: "Terminal will be reused" }).waitFor(patience);
    await code.command("Problems: Focus on Problems View");
    await code.problem(problem).dblclick(patience);
  });
}

scenario("a mistake is shown and fixed, and the tag leads to its declaration", async () => {
  await code.openFile("en/analysis.rules", 8);
  await code.page.keyboard.type("rule ends: (STOPP):=;");
  await code.command("Problems: Focus on Problems View");
  await code.problem("`STOPP` is not in the tagset").waitFor();

  await code.openFile("en/analysis.rules", 8, 15);
  await eventually(async (patience) => {
    await code.press("Escape", "Control+.");
    await code.page.locator(".action-widget .focused", { hasText: /Change to `?STOP/ }).waitFor(patience);
  });
  await code.press("Enter");
  await code.editor("en/analysis.rules").getByText("(STOP):=;").waitFor();
  await code.problem("STOPP").waitFor({ state: "detached" });
  await code.command("File: Save");
  await eventually(() => assert.match(read("en/analysis.rules"), /\(STOP\) ?:=/));

  await code.openFile("en/analysis.rules", 8, 15);
  await code.command("Go to Definition");
  await code.expectCursor("shared/tags.txt", 4);
});

scenario("a .txt file has a language for as long as unl.toml lists it", async () => {
  write("more.txt", '[dog]{}"dog(icl>animal)"(N)<en,0,0>;\n');
  await code.openFile("shared/tags.txt");
  await code.expectLanguage("UNL Rules");
  await code.openFile("more.txt");
  await code.expectLanguage("Plain Text");

  const manifest = read("unl.toml");
  write("unl.toml", manifest.replace('"en/words.dic"', '"en/words.dic", "more.txt"'));
  await code.expectLanguage("UNL Dictionary");
  write("unl.toml", manifest);
  await code.expectLanguage("Plain Text");
});

scenario("an example's lens opens its trace, which links to the sources", async () => {
  await code.openFile("examples.txt");
  await code.editor("examples.txt").locator(".codelens-decoration a").first().click();
  await code.editor("examples.txt%3A4").getByText('analyze "The girl sees the old houses."').waitFor();

  await code
    .editor("examples.txt%3A4")
    .locator(".detected-link", { hasText: "en/words.dic:12" })
    .click({
      modifiers: ["Control"],
    });
  await code.expectCursor("en/words.dic", 12);
});

scenario("a sentence is run, and its result, graph and trace are shown", async () => {
  await code.openFile("en/words.dic");
  await code.runSentence("en → es", "The cat sees a small house.");
  const result = code.resultPage();
  await result.getByText("El gato ve una casa pequeña.").waitFor();
  await result.getByText("mod(house(icl>building).@indef, small(aoj>thing))").waitFor();
  await eventually(async () => {
    assert.ok(await result.locator("img").evaluate((image: HTMLImageElement) => image.naturalWidth > 100));
  });
  // The policy of the page lets its own style through.
  assert.equal(await result.locator("nav").evaluate((links) => getComputedStyle(links).display), "flex");

  write("es/words.dic", read("es/words.dic").replace("[gato]", "[minino]"));
  await eventually(async (patience) => {
    await result.getByText("Run again").click();
    await result.getByText("El minino ve una casa pequeña.").waitFor(patience);
  });
  await result.getByText("Show the trace").click();
  await code.editor("sentence").getByText("en/words.dic:10").waitFor();
});

scenario("saving formats a file", async () => {
  await code.openFile("es/analysis.rules", 5);
  await code.page.keyboard.type("stage    last  ;");
  await code.command("File: Save");
  await eventually(() => assert.match(read("es/analysis.rules"), /^stage last;$/m));
});

scenario("the tasks' errors and failed examples become problems", async () => {
  write("sub project/unl.toml", 'name = "sub"\n[language.en]\nanalysis = ["broken.rules"]\n');
  write("sub project/broken.rules", "; A bracket is missing.\n(N\n");
  await openProblemOfTask("Build", "unlc: build sub project", /this `\(` is never closed.*unlc task/);
  await code.expectCursor("broken.rules", 2);
  rmSync(join(server.project, "sub project"), { recursive: true });

  write("examples.txt", read("examples.txt").replace("= The cat.", "= The dog."));
  await openProblemOfTask("Test", "unlc: test", /failed.*unlc test/);
  await code.expectCursor("examples.txt", 22);
});

scenario("a missing or old unlc is explained, and a corrected setting starts the server", async () => {
  const setPath = (path: string): void => write(".vscode/settings.json", JSON.stringify({ "unlc.path": path }));

  writeFileSync(join(server.project, "old-unlc"), "#!/bin/sh\nexit 2\n", { mode: 0o755 });
  setPath("./old-unlc");
  await code.notification("old-unlc` is too old").waitFor();

  setPath("no-such-unlc");
  const message = code.notification("`no-such-unlc` was not found. Run `cargo install");
  await message.getByRole("button", { name: "Open the Setting" }).click();
  await code.page.locator(".settings-editor").getByText("a name on the").waitFor();
  await code.command("View: Close All Editors");

  setPath(requiredVariable("UNLC"));
  await code.openFile("examples.txt");
  await code.editor("examples.txt").locator(".codelens-decoration a").first().waitFor();
});
