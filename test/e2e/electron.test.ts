// For Windows and macOS, which cannot run `npm run test:desktop`.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { _electron } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { cliJson } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

/** Found without loading the electron package, which would download it. */
function electronBinary() {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH) return join(process.env.ELECTRON_OVERRIDE_DIST_PATH, "electron");
  const folder = join(import.meta.dirname, "../../node_modules/electron");
  const named = join(folder, "path.txt");
  const binary = existsSync(named) && join(folder, "dist", readFileSync(named, "utf8"));
  return binary && existsSync(binary) ? binary : undefined;
}

it("records in a confined Electron window, through a crash of the page, and asks before quitting", async (context) => {
  const executablePath = electronBinary();
  if (!executablePath) {
    const reason = "Electron's binary is not here; fetch it with: node node_modules/electron/install.js";
    if (process.env.MILLFORCE_REQUIRE_ELECTRON) throw new Error(reason);
    console.warn(`SKIPPED: ${reason}`);
    return context.skip(reason);
  }
  const home = scratchFolder();
  const project = join(home, "lab.millforce");
  const electron = await _electron.launch({
    executablePath,
    args: [join(import.meta.dirname, "../../dist/main/index.js"), `--project=${project}`],
    env: { ...process.env, MILLFORCE_HOME: home },
  });
  const child = electron.process();
  onTestFinished(() => void child.kill("SIGKILL"));
  const page = await electron.firstWindow();
  await page.getByRole("button", { name: "Project: lab" }).waitFor();
  expect(await page.evaluate("[typeof require, typeof process, window.open('/')]")).toEqual([
    "undefined",
    "undefined",
    null,
  ]);

  const url = new URL(page.url());
  url.searchParams.set("token", await page.evaluate(() => sessionStorage.getItem("token")!));
  async function call(name: string, input?: unknown) {
    const request = { method: "POST", body: JSON.stringify(input) };
    const { result, error } = await (await fetch(new URL(`/api/${name}${url.search}`, url), request)).json();
    if (error) throw new Error(error);
    return result;
  }
  const samples = async () => (await call("runs.list"))[0]?.samples ?? 0;
  const patiently = { timeout: 30_000 };
  await call("live.connect", { name: "Simulated rig" });
  await expect.poll(() => call("live.start").then(() => true), patiently).toBe(true);
  await expect.poll(samples, patiently).toBeGreaterThan(0);

  await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.forcefullyCrashRenderer(),
  );
  const atCrash = await samples();
  await expect.poll(samples, patiently).toBeGreaterThan(atCrash + 20_000);
  const isCrashed = () =>
    electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.isCrashed());
  await expect.poll(isCrashed, patiently).toBe(false);

  // This test cannot click a native dialog, so its answer is given here.
  const quitAnswering = (response: number) =>
    electron.evaluate(({ app, dialog }, answer) => {
      dialog.showMessageBox = async () => ({ response: answer, checkboxChecked: false });
      setTimeout(() => app.quit());
    }, response);
  await quitAnswering(0);
  const atRefusal = await samples();
  await expect.poll(samples, patiently).toBeGreaterThan(atRefusal + 10_000);
  await Promise.all([electron.waitForEvent("close"), quitAnswering(1)]);
  expect(await cliJson("runs", "--project", project)).toMatchObject([{ status: "complete", lost: 0 }]);
});
