import { cpSync, existsSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { Locator } from "playwright-core";
import { expect, inject, it, onTestFinished } from "vitest";
import { loadDriver, SIMULATED, SIMULATED_RIG } from "../../app/rig/rig.js";
import { SIMULATED_PLAN } from "../../app/rig/test-plan.js";
import { servePort } from "../../native-bridge/simulator/simulated-port.js";
import { SimulatedRig } from "../../native-bridge/simulator/simulated-rig.js";
import { goTo, press } from "../support/app.js";
import { type AppWindow, processIds, startWindow } from "./app-window.js";
import { openDesk } from "./at-the-desk.js";
import { type Desk, giveToUser, USER } from "./desk.js";
import { MAIN_WINDOW, menuIsOpen, PROBLEM } from "./fidgeting.js";
import { startRecording, storesMore } from "./mill.js";
import { CHECKOUT } from "./runtime.js";

const packed = inject("packed");
const showsProject = (desk: Desk, name: string) => desk.focus(`^${name} .+ millforce$`);

async function quit(desk: Desk, app: AppWindow) {
  await desk.focus(MAIN_WINDOW);
  await desk.keys("ctrl+q");
  expect(await app.ended).toBe(0);
}

/** With the real mouse, since a menu answers no other. */
async function rightClick(desk: Desk, target: Locator) {
  const place = await target.evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return [screenX + x + width / 2, screenY + outerHeight - innerHeight + y + height / 2];
  });
  await desk.run("xdotool", "mousemove", ...place.map((part) => part.toFixed(0)), "click", "3");
  await expect.poll(() => menuIsOpen(desk)).toBe(true);
}

it("runs as an ordinary user, sandboxed and with its fuses, in a window with an icon", async () => {
  const { desk, photograph } = await openDesk();
  Object.assign(desk.env, { ELECTRON_RUN_AS_NODE: "1", NODE_OPTIONS: "--require=/no/such/file" });
  const app = await startWindow(desk, packed, "--inspect=0");
  expect(app.output()).not.toContain("Debugger listening");
  const status = readFileSync(`/proc/${(await processIds(app, "renderer"))[0]}/status`, "utf8");
  expect(status).toMatch(new RegExp(`^Uid:\\s+${USER?.uid ?? process.getuid!()}\\s`, "m"));
  expect(status).toMatch(/^Seccomp:\s+2$/m);
  expect(status).toMatch(/^NSpid:\s+\d+\s+\d+/m);
  const reach = "[typeof require, typeof process, window.open('/')]";
  expect(await app.page.evaluate(reach)).toEqual(["undefined", "undefined", null]);

  const window = await desk.focus(MAIN_WINDOW);
  const properties = await desk.run("xprop", "-id", window, "-len", "16", "-f", "_NET_WM_ICON", "32c", "_NET_WM_ICON");
  expect(properties).toMatch(/= 256, 256/);
  photograph("first start");
});

it("records from a port, calibrates, copies a table, and saves through the system's dialogs", async () => {
  const { desk, photograph } = await openDesk();
  const lab = desk.folder("Lab résultats #1");
  const app = await startWindow(desk, packed);
  const { page } = app;
  await desk.focus(MAIN_WINDOW);
  await desk.keys("ctrl+n");
  await desk.chooseFile("^New project$", join(lab, "steel"));
  await page.getByRole("button", { name: "Project: steel" }).waitFor();
  expect(existsSync(join(lab, "steel.millforce"))).toBe(true);

  const mill = new SimulatedRig();
  const port = await servePort((await loadDriver(SIMULATED_RIG.device)).createSimulator(SIMULATED_RIG.device, mill));
  onTestFinished(port.close);
  await app.call("rigs.save", { ...SIMULATED_RIG, name: "Mill", simulated: false, port: giveToUser(port.path) });
  const plan = { ...SIMULATED_PLAN, name: "Steel", feeds: [0.04, 0.08, 0.12] };
  await app.call("plans.save", plan);
  await press(page, `Connect to ${port.path}`);
  await page.getByText("Streaming").waitFor();
  await desk.focus(MAIN_WINDOW);
  for (const [done, feed] of plan.feeds.entries()) {
    await desk.keys("space");
    await expect.poll(async () => (await app.call("runs.list"))[done]?.samples).toBeGreaterThan(0);
    await mill.cut(SIMULATED.tool, { ...SIMULATED.cut, feed });
    await storesMore(app, 3000);
    photograph("recording");
    await desk.keys("space");
    await expect.poll(async () => (await app.call("runs.list"))[done]).toMatchObject({ status: "complete", lost: 0 });
    await page.getByText("● Recording").waitFor({ state: "detached" });
  }
  await press(page, "Calibrate these 3 runs");
  const row = page.getByRole("table", { name: "Coefficients", exact: true }).getByRole("row", { name: "Ktc" });
  const fitted = parseFloat(await row.locator("th, td").nth(1).innerText());
  expect(Math.abs(fitted / SIMULATED.coefficients.Ktc - 1)).toBeLessThan(0.03);

  await press(page, "Copy Coefficients as text or LaTeX");
  await press(page, "Copy");
  await expect.poll(() => desk.clipboard()).toMatch(/Ktc\s+\d{3}/);
  const forms = (await desk.clipboard("TARGETS")).split("\n").filter((form) => form.includes("/"));
  expect(forms).toContain("chromium/x-source-url");
  for (const form of forms) expect(await desk.clipboard(form), form).not.toContain(app.token);

  await goTo(page, "Validate");
  for (const [button, file] of [
    ["Save report", "report.html"],
    ["Save PDF", "report.pdf"],
  ]) {
    await press(page, button);
    await desk.chooseFile(`^Save .* ${file}$`, join(lab, file));
    await page.getByText(`Saved ${join(lab, file)}`).waitFor();
  }
  photograph("saved");
  expect(readFileSync(join(lab, "report.html"), "utf8")).toContain("Ktc");
  const printed = await desk.run("pdftotext", "-layout", join(lab, "report.pdf"), "-");
  expect(parseFloat(/Ktc\s+(\d+(\.\d+)?)/.exec(printed)![1])).toBeCloseTo(fitted, -1);
  expect(printed).toMatch(/Mean force against feed.*\b2 ?\/ ?\d/s);
  if (process.env.MILLFORCE_SCREENSHOTS)
    cpSync(join(lab, "report.pdf"), join(process.env.MILLFORCE_SCREENSHOTS, "report.pdf"));
  await quit(desk, app);
});

it("imports a file that is chosen in the system's dialog, and edits a field by its right-click menu", async () => {
  const { desk, photograph } = await openDesk();
  const file = join(desk.folder("From DynoWare"), "slot 1.csv");
  cpSync(join(CHECKOUT, "examples/simulated-slot/feed-0.04.csv"), file);
  const app = await startWindow(desk, packed);
  const { page } = app;
  await goTo(page, "Runs");
  await press(page, "Import files…");
  await desk.chooseFile("^Open Files$", file);
  await page.getByRole("button", { name: /^Import (1|the) file|^Import$/ }).click();
  const rows = readFileSync(file, "utf8").match(/^-?\d/gm)!.length;
  await expect.poll(() => app.call("runs.list")).toMatchObject([{ name: "slot 1", samples: rows }]);

  await page.getByRole("button", { name: "Save conditions" }).waitFor();
  await page.reload();
  await press(page, "Manual");
  await desk.setClipboard("runout");
  const field = page.getByRole("searchbox", { name: "Search the manual" });
  await rightClick(desk, field);
  photograph("right click");
  // In an empty field, Paste is the first thing that can be done.
  await desk.keys("Down", "Return");
  await expect.poll(() => field.inputValue()).toBe("runout");
  await page.getByRole("list", { name: "Found" }).getByRole("link").first().waitFor();
  photograph("manual");
});

it("opens a project by its file and by a second start, and next time the one that was last in use", async () => {
  const { desk, photograph } = await openDesk();
  const stick = desk.folder("USB stick");
  const [steel, brass] = [join(stick, "steel 1045.millforce"), join(stick, "brass.millforce")];
  let app = await startWindow(desk, packed, steel);
  await showsProject(desk, "steel 1045");
  await app.call("session.openProject", { path: brass, create: true });
  await showsProject(desk, "brass");
  expect(await desk.start(join(packed, "millforce"), ["steel 1045.millforce"], { cwd: stick }).ended).toBe(0);
  await showsProject(desk, "steel 1045");
  await desk.keys("ctrl+o");
  await desk.chooseFile("^Open project$", brass);
  await showsProject(desk, "brass");

  await startRecording(desk, app, "text", 1000);
  await desk.start(join(packed, "millforce"), [steel]).ended;
  await desk.focus(PROBLEM);
  await desk.keys("Return");
  await storesMore(app, 500);
  expect(await app.call("session.get")).toMatchObject({ project: { path: brass }, activity: "recording" });
  await app.call("live.stop");
  await app.page.getByText("● Recording").waitFor({ state: "detached" });
  await quit(desk, app);

  app = await startWindow(desk, packed);
  await showsProject(desk, "brass");
  expect(await app.call("runs.list")).toHaveLength(1);
  await quit(desk, app);

  renameSync(stick, `${stick} unplugged`);
  await startWindow(desk, packed);
  await desk.focus(PROBLEM);
  photograph("project gone");
  await desk.keys("Return");
  await showsProject(desk, "default");
  expect(existsSync(stick)).toBe(false);
});
