// Takes the manual's screenshots from the simulated rig, along the paths that the guides describe: `npm run screenshots`.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { startApp } from "../../app/server/server.js";
import { fillIn, submit } from "../support/app.js";
import { launchChromium } from "../support/chromium.js";

const ROOT = join(import.meta.dirname, "../..");
const browser = await launchChromium();

const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).first().click();

async function shoot(page: Page, name: string) {
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(ROOT, `docs/pictures/${name}.png`) });
}

/** For a screen that works on after a click. */
async function shootAtRest(page: Page, name: string) {
  await page.waitForTimeout(1000);
  await page.getByRole("progressbar").last().waitFor({ state: "detached" });
  for (const toast of (await page.getByRole("button", { name: "Dismiss" }).all()).reverse()) await toast.click();
  await page.waitForTimeout(1000);
  await shoot(page, name);
}

async function inNewProject(tour: (page: Page) => Promise<void>) {
  const home = mkdtempSync(join(tmpdir(), "millforce-"));
  const app = await startApp({ home, projectPath: join(home, "Lab.millforce") });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  try {
    page.setDefaultTimeout(120_000);
    await page.goto(app.url);
    await tour(page);
  } finally {
    await page.close();
    await app.close();
    rmSync(home, { recursive: true });
  }
}

async function firstCalibration(page: Page) {
  await press(page, "Try the simulated rig");
  await press(page, "Zero");
  await page.getByText("Not zeroed").first().waitFor({ state: "detached" });
  await press(page, "Cut and record the plan");
  await page.getByRole("row", { name: /^0\.12 .*Recording/ }).waitFor();
  await page.waitForTimeout(300);
  await shoot(page, "record");
  await press(page, "Calibrate these 5 runs");
  await page.getByRole("region", { name: "Verdict" }).waitFor();
  await shootAtRest(page, "calibrate");
}

async function filesToFigure(page: Page) {
  const folder = join(ROOT, "examples/simulated-slot");
  await page.getByRole("link", { name: "Runs" }).click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Import files…")]);
  await chooser.setFiles(readdirSync(folder).map((name) => join(folder, name)));
  await page.getByRole("button", { name: "Import 5 files" }).waitFor();
  await shootAtRest(page, "import");
  await press(page, "Import 5 files");
  await press(page, "Save conditions");
  await page.getByRole("link", { name: "Calibrate" }).click();
  await page
    .getByLabel(/^Only predict .*0\.1/)
    .first()
    .check();
  await press(page, "Validate");
  await shootAtRest(page, "validate");
  await press(page, /^Save .* as a figure/);
  await shootAtRest(page, "figure");
  await page.keyboard.press("Escape");
  const [curves] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Add curves…")]);
  await curves.setFiles(join(ROOT, "examples/curve-0.10.csv"));
  await page.getByLabel("Name of the model").fill("My simulation");
  await press(page, "Add");
  await press(page, "Add a model…");
  const typed = { Name: "Handbook", Ktc: 960, Krc: 330, Kac: 180, Kte: 22, Kre: 26, Kae: 3 };
  for (const [label, value] of Object.entries(typed)) await page.getByLabel(label, { exact: true }).fill(String(value));
  await press(page, "Add");
  await shootAtRest(page, "models");
}

async function tapToStableSpeed(page: Page) {
  await firstCalibration(page);
  await press(page, "Save to library…");
  await page.getByRole("dialog").getByLabel("Material").fill("Aluminium");
  await press(page, "Save");
  await page.getByRole("link", { name: "Dynamics" }).click();
  await press(page, "Record hits");
  for (const axis of ["x", "y"]) {
    await press(page, `Simulate hits in ${axis}`);
    await page.getByRole("heading", { name: "Hits: 4 of 5 used" }).waitFor();
    if (axis === "x") await shootAtRest(page, "tap");
    await press(page, "Save the modes…");
    await page.getByLabel("Name of the tool").fill("12 mm end mill");
    await press(page, "Save");
    await page.getByText(`Saved the modes in ${axis}`).waitFor();
  }
  await page.getByRole("tab", { name: "Stability lobes" }).click();
  await page.getByLabel("Highest speed").fill("24000");
  await page.getByLabel("Power", { exact: true }).fill("7.5");
  await page.getByText("95 % band", { exact: true }).waitFor();
  await shootAtRest(page, "lobes");
}

async function part(page: Page) {
  await page.getByRole("link", { name: "Part" }).click();
  await press(page, "Try an example");
  await page.getByLabel("Forces from", { exact: true }).selectOption("typed");
  await page.getByRole("heading", { name: /^Forces from Ktc/ }).waitFor();
  await page.getByRole("option", { name: /F900/ }).hover();
  await shootAtRest(page, "part");
  await press(page, "Cut it on the simulated rig");
  await page.getByText("Feed override").waitFor();
  await page.getByLabel("Colour the path by").selectOption("Error");
  await page.getByLabel("Recording of this program").scrollIntoViewIfNeeded();
  await shootAtRest(page, "part-recording");
}

async function cutPlan(page: Page, kind: string, fill: () => Promise<void>) {
  await press(page, "Try the simulated rig");
  await page.getByRole("button", { name: "Cut and record the plan" }).waitFor();
  await press(page, "New plan…");
  await fillIn(page, {
    "Plan name": "Alloy",
    Diameter: "12",
    Flutes: "2",
    Helix: "30",
    "Spindle speed": "2000",
    "Depth of cut": "3",
  });
  await page.getByLabel("Kind of plan").selectOption(kind);
  await fill();
  await submit(page, "Save plan");
  await press(page, "Cut and record the plan");
}

async function campaign(page: Page) {
  await cutPlan(page, "design", async () => {
    for (const button of ["Remove the last", "Add a speed", "Add a speed", "Add a factor"]) await press(page, button);
    await fillIn(page, { "Factor 1": "coolant", "Values of factor 1": "dry, mql" });
    await shoot(page, "design");
  });
  await page.getByRole("button", { name: "Calibrate these 24 runs" }).click({ timeout: 600_000 });
  await page.getByRole("region", { name: "Verdict" }).waitFor();
  await shootAtRest(page, "campaign");
}

async function toolLife(page: Page) {
  await cutPlan(page, "life", () => fillIn(page, { Passes: "12", "Measure VB every": "3" }));
  await page.getByText("The tool is worn out").waitFor({ timeout: 600_000 });
  await shootAtRest(page, "wear-trend");
  await press(page, "Calibrate these 12 runs");
  await page.getByRole("group", { name: "Vary with" }).getByLabel("VB").check();
  await shootAtRest(page, "tool-life");
}

try {
  const wanted = process.argv.slice(2);
  for (const tour of [tapToStableSpeed, filesToFigure, campaign, toolLife, part])
    if (wanted.length === 0 || wanted.includes(tour.name)) await inNewProject(tour);
} finally {
  await browser.close();
}
