import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { AxeResults } from "axe-core";
import type { Browser, Page } from "playwright-core";
import { expect, onTestFinished, type TestContext } from "vitest";
import { startApp } from "../../app/server/server.js";
import { scratchFolder } from "./scratch.js";
import { skipLoudly } from "./skip.js";

/** The engine and its server, on a new project unless one is named. They close when the test ends. */
export async function startTestApp(projectPath?: string) {
  const home = scratchFolder();
  const app = await startApp({ home, projectPath: projectPath ?? join(home, "test.millforce") });
  onTestFinished(() => app.close());
  return app;
}

/** One browser serves a process's tests, each with a profile of its own, and ends with that process. */
let launched: Promise<Browser> | undefined;

/** The app in Chromium at 1366 × 768. The test fails if the console shows an error. */
export async function openApp(
  context: Pick<TestContext, "skip">,
  { projectPath, colorScheme = "light" }: { projectPath?: string; colorScheme?: "light" | "dark" } = {},
) {
  const app = await startTestApp(projectPath);
  launched ??= import("./chromium.js").then(({ launchChromium }) => launchChromium());
  const browser = await launched.catch((error: Error) => skipLoudly(context, error.message));
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, colorScheme });
  // A fit's thread yields to every other, so beside other tests its checks can take many times their few seconds.
  page.setDefaultTimeout(120_000);
  const consoleErrors: string[] = [];
  page.on("console", (message) => message.type() === "error" && consoleErrors.push(message.text()));
  page.on("pageerror", (error) => consoleErrors.push(String(error.stack)));
  onTestFinished(async () => {
    const seen = [...consoleErrors];
    await page.context().close();
    expect(seen).toEqual([]);
  });
  await page.goto(app.url);
  await page.getByRole("navigation").waitFor();
  return { page, app, engine: app.engine, consoleErrors };
}

export async function goTo(page: Page, screen: string) {
  await page.getByRole("navigation").getByRole("link", { name: screen }).click();
}

export const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

/** Types into the fields of these labels, in order. */
export async function fillIn(page: Page, texts: Record<string, string>) {
  for (const [label, text] of Object.entries(texts)) await page.getByLabel(label, { exact: true }).last().fill(text);
}

/** Presses a dialog's button, and waits until the dialog has closed. */
export async function submit(page: Page, name: string) {
  const open = await page.getByRole("dialog").count();
  await press(page, name);
  await page
    .getByRole("dialog")
    .nth(open - 1)
    .waitFor({ state: "detached" });
}

export async function chooseFiles(page: Page, button: string, files: string[]) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, button)]);
  await chooser.setFiles(files);
}

/** Looks again for a while, because a result that is being replaced is dimmed on purpose. */
export async function expectAccessible(page: Page) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate((await import("axe-core")).default.source);
  const seriousFindings = async () => {
    const { violations } = (await page.evaluate("axe.run({ resultTypes: ['violations'] })")) as AxeResults;
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    return serious.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(" | ")}`);
  };
  await expect.poll(seriousFindings).toEqual([]);
}

/** The file that `action` makes the page save. */
export async function savedFile(page: Page, action: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  const path = join(scratchFolder(), download.suggestedFilename());
  await download.saveAs(path);
  return { path, name: download.suggestedFilename(), bytes: readFileSync(path) };
}

export async function paste(page: Page, text: string) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate(`navigator.clipboard.writeText(${JSON.stringify(text)})`);
  await page.keyboard.press("Control+V");
}

export async function drop(page: Page, files: string[]) {
  const session = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", {
      type,
      x: 600,
      y: 400,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
}
