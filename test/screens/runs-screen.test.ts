import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { diagonalScaling } from "../../native-bridge/store/scaling.js";
import { readRealSignal } from "../calibration/signal/real-signals.js";
import { syntheticCut, TWO_STEPS } from "../calibration/signal/synthetic-cut.js";
import { expectAccessible, goTo, openApp, savedFile } from "../support/app.js";
import { savedFigure } from "../support/figures.js";
import { referenceData } from "../support/reference-data.js";
import { newRun, projectWith } from "../support/runs.js";

const conditions = {
  tool: { shape: "flat", diameter: 10, flutes: 2 },
  cut: { rpm: 3000, feed: 0.1, depth: 2 },
} as const;
const PATIENT = { timeout: 30_000 };

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const showView = (page: Page, name: string) => page.getByRole("tab", { name, exact: true }).click();
const listed = (page: Page) =>
  page.getByRole("list", { name: "Runs, newest first" }).locator("strong").allTextContents();

/** A cell of the table between the cursors: 3 is the mean, 5 the minimum, 6 the maximum. */
async function statistic(page: Page, channel: string, column: number) {
  return Number(await page.getByRole("row", { name: channel }).getByRole("cell").nth(column).textContent());
}

/** The rows of a plot's CSV file, once the plot is up to date. */
async function plotted(page: Page, title: string) {
  const save = page.locator("[aria-busy=false]").getByRole("button", { name: new RegExp(`^Save ${title}.* as CSV`) });
  const { bytes } = await savedFile(page, () => save.click());
  return bytes
    .toString()
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(","));
}

test("a run is measured between cursors, filtered, zoomed to its samples and seen in every view", async (context) => {
  const cut = syntheticCut({ rpm: 2990, chips: [1.2, 0.8], offset: [0, 50, 0] });
  const lighter = syntheticCut({ edgeForce: 0 }).signal.forces.map((axis) => axis.map((force) => force / 2));
  const projectPath = projectWith(
    [newRun("light", { conditions }), lighter],
    [newRun("heavy", { conditions }), cut.signal.forces],
  );
  const { page } = await openApp(context, { projectPath });
  await goTo(page, "Runs");
  await page.getByText("spindle measured at 2990").waitFor();
  await expect.poll(() => statistic(page, "Fy", 3), PATIENT).toBeCloseTo(cut.mean[1], -0.6);
  await expectAccessible(page);

  await page.getByLabel("Zero").selectOption("none");
  await expect.poll(() => statistic(page, "Fy", 3), PATIENT).toBeCloseTo(cut.mean[1] + 50, -0.6);
  await page.getByLabel("Cursor A at").fill("0.2");
  await page.getByLabel("Cursor B at").fill("0.4");
  await expect.poll(() => statistic(page, "Fy", 3), PATIENT).toBeCloseTo(50, 0);
  await page.getByLabel("Zero").selectOption("cursors");
  await expect.poll(() => statistic(page, "Fy", 3), PATIENT).toBeCloseTo(0, 0);
  await page.getByLabel("Zero").selectOption("air");

  await page.getByLabel("Cursor B at").fill("0.201");
  await expect.poll(() => page.getByText(/apart/).textContent(), PATIENT).toMatch(/0.001.s apart \(1000.Hz\)/);
  await button(page, "Zoom to cursors").click();
  await expect.poll(async () => (await plotted(page, "Signal")).length, PATIENT).toBe(10);
  await button(page, "Show all").click();

  await button(page, "To the steady cut").click();
  const cursorA = async () => Number(await page.getByLabel("Cursor A at").inputValue());
  const before = await cursorA();
  // The handle moves when the whole run's view arrives, so a drag may miss it.
  const dragged = async () => {
    const handle = await page.getByRole("slider", { name: "Cursor A" }).boundingBox();
    if (!handle) return before;
    await page.mouse.move(handle.x + 7, handle.y + 30);
    await page.mouse.down();
    await page.mouse.move(handle.x + 107, handle.y + 30, { steps: 4 });
    await page.mouse.up();
    return cursorA();
  };
  await expect.poll(async () => (await plotted(page, "Signal")).length, PATIENT).toBeGreaterThan(500);
  await expect.poll(dragged, PATIENT).toBeGreaterThan(before + 0.25);

  await button(page, "Filters…").click();
  await page.getByLabel("Low-pass", { exact: true }).check();
  await page.getByLabel("Low-pass cutoff").fill("9000");
  await page.getByText("Must be below 5000").waitFor();
  await expectAccessible(page);
  await page.getByLabel("Low-pass cutoff").fill("15");
  await button(page, "Apply").click();
  await page.getByLabel("In-plane").check();
  await expect
    .poll(() => statistic(page, "In-plane", 6), PATIENT)
    .toBeCloseTo(Math.hypot(cut.mean[0], cut.mean[1]), -1.3);
  await button(page, /Remove the low-pass 15/).click();
  await page.getByLabel("In-plane").uncheck();

  await showView(page, "Spectrum");
  await page.getByText(/Strongest: F. at 99\.\d+.Hz/).waitFor();
  await page.getByLabel("Logarithmic").check();
  const spectrum = await savedFigure(page, "Spectrum");
  expect(spectrum.bytes.toString()).toMatch(/>S<\/text>.*>T<\/text>.*>2T<\/text>/);

  await showView(page, "Spectrogram");
  const picture = await savedFigure(page, "Spectrogram");
  expect(picture.bytes.toString()).toContain('href="data:image/png;base64,');
  await expectAccessible(page);

  await showView(page, "Averaged cycle");
  const cycle = (await plotted(page, "Averaged cycle")).filter(([name, angle]) => name === "Fy" && angle !== "360");
  expect(cycle.reduce((sum, row) => sum + Number(row[2]) / 360, 0)).toBeCloseTo(cut.mean[1], 0);

  await showView(page, "Polar");
  await page.getByText(/Revolution 1 of \d\d/).waitFor();
  await page.getByRole("slider", { name: /Revolution/ }).press("ArrowRight");
  await page.getByText("Revolution 2", { exact: true }).first().waitFor();
  await expectAccessible(page);

  await showView(page, "Wear");
  const peaks = await plotted(page, "Peak force per tooth");
  const [weak, strong] = ["Tooth 1", "Tooth 2"]
    .map((tooth) => Number(peaks.find(([name]) => name === tooth)![2]))
    .sort();
  expect(weak / strong).toBeCloseTo((320 + 40) / (480 + 40), 1);

  await showView(page, "Overlay");
  await page.getByText("Tick runs in the list").waitFor();
  await page.getByLabel("Tick light").check();
  for (const [against, axis] of [
    ["time", "Time"],
    ["angle", "Spindle angle"],
    ["frequency", "Frequency"],
  ]) {
    await page.getByLabel("Against").selectOption(against);
    await page.getByRole("img", { name: new RegExp(`Fx of 2 runs.* by ${axis}`) }).waitFor();
    expect(new Set((await plotted(page, "Fx of 2 runs")).map(([name]) => name))).toEqual(new Set(["heavy", "light"]));
  }
});

test("runs are flagged, labelled, searched, split, deleted and brought back", async (context) => {
  const clipped = syntheticCut().signal.forces.map((axis) => axis.map((force) => Math.min(force, 350)));
  const projectPath = projectWith(
    [newRun("too hard", { conditions }), clipped],
    [newRun("steps", { conditions, simulated: true }), syntheticCut({ feeds: TWO_STEPS }).signal.forces],
  );
  const { page, engine } = await openApp(context, { projectPath, colorScheme: "dark" });
  await goTo(page, "Runs");
  await page.getByRole("button", { name: /too hard clipping/ }).waitFor();
  await page.getByText("Signal (simulated)").waitFor();

  await button(page, "Name and notes…").click();
  await page.getByLabel("Name", { exact: true }).fill("too hard");
  await page.getByText("Another run has this name").waitFor();
  await page.getByLabel("Name", { exact: true }).fill("<b>ramp</b>");
  await page.getByLabel("Tags", { exact: true }).fill("dry, #new insert");
  await page.getByLabel("Notes", { exact: true }).fill("Coolant was off");
  await button(page, "Save").click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  for (const [search, names] of [
    ["COOLANT #dry", ["<b>ramp</b>"]],
    ["clipping", ["too hard"]],
    ["titanium", []],
    ["", ["<b>ramp</b>", "too hard"]],
  ] as const) {
    await page.getByLabel("Search runs").fill(search);
    await expect.poll(() => listed(page), PATIENT).toEqual(names);
  }

  await button(page, "Split into 2 runs…").click();
  await page.getByLabel("Name of cut 1").fill("slow");
  await page.getByLabel("Feed of cut 1").fill("0,05");
  await page.getByLabel("Name of cut 2").fill("fast");
  await expectAccessible(page);
  await button(page, "Make 2 runs").click();
  await page.getByRole("heading", { name: "slow" }).waitFor();
  expect((await engine.call("runs.list", undefined))[2]).toMatchObject({
    name: "slow",
    simulated: true,
    tags: ["dry", "new insert"],
    conditions: { cut: { feed: 0.05 } },
  });
  await page.getByRole("button", { name: /^slow/ }).press("ArrowUp");
  await page.getByRole("heading", { name: "fast" }).waitFor();

  await button(page, "Delete").click();
  await expect.poll(() => listed(page), PATIENT).not.toContain("fast");
  await button(page, "Undo").click();
  await expect.poll(() => listed(page), PATIENT).toContain("fast");
  await expectAccessible(page);

  await page.getByLabel("Tick all").check();
  await button(page, "Delete the ticked runs").click();
  await page.getByText("No runs yet").waitFor();
  await button(page, "Deleted runs (4)…").click();
  await button(page, "Restore slow").click();
  await button(page, "Restore slow").waitFor({ state: "detached" });
  await button(page, "Erase all…").click();
  await button(page, "Erase for good").click();
  await expect.poll(() => engine.call("runs.listDeleted", undefined), PATIENT).toEqual([]);
  expect(await listed(page)).toEqual(["slow"]);
});

test("a real turning file shows its cut, air and speed with no conditions given", async (context) => {
  const file = referenceData(context, "formats", "lvm", "turning-air-cut-air.lvm");
  const signal = readRealSignal(file);
  const channels = [...newRun("").channels, { name: "Taco", unit: "V", role: "tach" as const }];
  const scaling = diagonalScaling([1, 1, 1, 1]);
  const projectPath = projectWith([
    newRun("turning", { channels, scaling }),
    [...signal.forces, signal.tach] as Float64Array[],
  ]);
  const { page } = await openApp(context, { projectPath });
  await goTo(page, "Runs");
  await page.getByText(/spindle measured at 105\d.* by tachometer/).waitFor();
  await expect.poll(() => statistic(page, "Fz", 3), PATIENT).toBeCloseTo(728, -1);
  const { bytes } = await savedFigure(page, "Signal");
  expect(
    bytes
      .toString()
      .match(/>(air|steady cut)</g)
      ?.sort(),
  ).toEqual([">air<", ">air<", ">steady cut<"]);
  await showView(page, "Wear");
  await button(page, "Enter the conditions…").click();
  await page.getByRole("dialog").waitFor();
});
