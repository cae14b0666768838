// An ordinary slip is seen, and easily put right.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import type { Engine } from "../../app/engine/engine.js";
import { readRecording } from "../../app/io.js";
import { SIMULATED_RIG } from "../../app/rig/rig.js";
import { labelsOfStep } from "../../app/rig/test-plan.js";
import { chooseFiles, expectAccessible, fillIn, goTo, openApp, press, savedFile, submit } from "../support/app.js";
import { referenceData } from "../support/reference-data.js";
import { newRun, projectWith } from "../support/runs.js";

const EXAMPLE = join(import.meta.dirname, "../../examples/simulated-slot");

const soon = <Value>(look: () => Value) => expect.poll(look, { timeout: 60_000 });
const filesIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));
const runsOf = (engine: Engine) => engine.call("runs.list", undefined);
const valueOf = (page: Page, label: string) => page.getByLabel(label, { exact: true }).inputValue();

async function shownKtc(page: Page) {
  const row = page.getByRole("table", { name: "Coefficients", exact: true }).getByRole("row", { name: "Ktc" });
  return parseFloat(await row.locator("th, td").nth(1).innerText());
}

it("real slots imported with 4 flutes give the true Ktc once that is corrected, in the study or the runs", async (context) => {
  const files = filesIn(referenceData(context, "slot-5-feeds")).filter((name) => name.endsWith(".csv"));
  const { page, engine } = await openApp(context);
  await goTo(page, "Runs");
  await chooseFiles(page, "Import files…", files);
  await press(page, "Import 5 files");
  await press(page, "Enter the cutter");
  await fillIn(page, { Diameter: "25", Flutes: "4", Helix: "45", Axes: "y,x,-z" });
  await submit(page, "Save conditions");

  await goTo(page, "Calibrate");
  await press(page, "Edit the tool and cut");
  await fillIn(page, { Flutes: "2" });
  await submit(page, "Apply");
  await soon(() => shownKtc(page)).toBeCloseTo(959, -1);
  const listed = page.getByRole("table", { name: "Runs to calibrate" });
  await listed.getByText("0.125").waitFor();
  // Undo takes back that edit of the study, and not the conditions before it.
  await press(page, "Undo the last edit");
  await listed.getByText("0.0625").waitFor();
  await press(page, "Redo the edit");

  await goTo(page, "Runs");
  await page.getByLabel("Tick all").check();
  await press(page, "Conditions of the ticked runs");
  await fillIn(page, { Flutes: "2" });
  await submit(page, "Save conditions");
  const study = { runs: (await runsOf(engine)).map(({ id }) => ({ id })) };
  expect((await engine.call("study.calibrate", { study })).coefficients.Ktc).toBeCloseTo(959, -1);

  await chooseFiles(page, "Import files…", files.slice(0, 1));
  await press(page, "Import 1 file");
  await page.getByText("The project held these readings already").waitFor();
  await submit(page, "Cancel");
  await press(page, "Undo the last edit");
  await soon(() => runsOf(engine)).toHaveLength(5);

  // Ticked in any order, runs are fitted in the order in which they came.
  await fillIn(page, { "Search runs": "f900" });
  await press(page, "Calibrate the ticked runs");
  const asked = page.waitForRequest(
    (sent) => sent.url().endsWith("study.calibrate") && sent.postDataJSON().study.runs.length === 2,
  );
  await page.getByLabel("Use 6-n6000f300ap3ae25").check();
  expect((await asked).postDataJSON().study.runs).toEqual([{ id: 1 }, { id: 3 }]);
});

it("proposed axes go to the connected rig and, when asked, to its other runs, and Undo takes them back", async (context) => {
  const rig = { ...SIMULATED_RIG, name: "9257B" };
  const folder = referenceData(context, "slot-5-feeds");
  const plan = {
    name: "P",
    tool: { shape: "flat", diameter: 25, flutes: 2, helix: 45 } as const,
    cut: { rpm: 6000, depth: 3 },
    feeds: [0.025, 0.05, 0.075, 0.1, 0.125],
  };
  const recorded = await Promise.all(
    plan.feeds.map(async (feed, step) => {
      const { rate, x, y, z } = await readRecording(join(folder, `6-n6000f${Math.round(feed * 12_000)}ap3ae25.csv`));
      const { name, ...labels } = labelsOfStep(plan, step);
      return [newRun(name, { ...labels, rate, rig, simulated: true }), [x, y, z]] as Parameters<typeof projectWith>[0];
    }),
  );
  const { page, engine } = await openApp(context, { projectPath: projectWith(...recorded) });
  await engine.call("rigs.save", rig);
  await engine.call("plans.save", plan);
  await engine.call("live.connect", { name: rig.name });
  await page
    .getByRole("region", { name: "Fit so far" })
    .getByRole("alert")
    .getByText(/^Do not use/)
    .waitFor({ timeout: 90_000 });
  await goTo(page, "Calibrate");
  await page.getByLabel("Use P f0.05").uncheck();
  await page
    .getByRole("button", { name: /^Use y,x,/ })
    .first()
    .click();
  await page.getByText(/to the rig "9257B" and 4 runs/).waitFor();
  await page
    .getByRole("dialog")
    .getByLabel(/^"P f0.05" of/)
    .check();
  await submit(page, "Correct the ticked");
  const everyAxes = async () =>
    [(await engine.call("rigs.list", undefined))[0], ...(await runsOf(engine))].map(({ axes }) => axes);
  const [axes] = await everyAxes();
  for (let i = 0; i < 2; i++) await page.keyboard.press("Control+z");
  await soon(everyAxes).toEqual(Array(6).fill(undefined));
  for (let i = 0; i < 2; i++) await page.keyboard.press("Control+y");
  await soon(everyAxes).toEqual(Array(6).fill(axes));

  await goTo(page, "Record");
  await page.getByRole("region", { name: "Fit so far" }).getByText(/^959/).waitFor();
  await engine.call("live.start", undefined);
  await engine.call("live.stop", undefined);
  expect((await runsOf(engine))[5].axes).toBe(axes);
});

it("edits touch the runs on show, ask before they are dropped, and are undone in turn", async (context) => {
  const { page, engine } = await openApp(context);
  await engine.call("study.openExample", undefined);
  const original = await runsOf(engine);
  const materials = async () => (await runsOf(engine)).map(({ conditions }) => conditions.material);
  await goTo(page, "Runs");
  for (const [search, material] of [
    ["0.04", "Brass"],
    ["0.06", "Steel"],
  ]) {
    await fillIn(page, { "Search runs": search });
    await page.getByLabel("Tick all").check();
    await press(page, "Conditions of the ticked runs");
    await fillIn(page, { Material: material, Axes: "y,x,z" });
    await submit(page, "Save conditions");
  }
  expect((await materials()).slice(0, 3)).toEqual(["Brass", "Steel", original[2].conditions.material]);
  await press(page, "Delete the ticked runs");
  await soon(materials).toHaveLength(4);

  await fillIn(page, { "Search runs": "" });
  await press(page, "Name and notes…");
  await page.keyboard.press("Escape");
  await press(page, "Name and notes…");
  await fillIn(page, { Notes: "Coolant off" });
  await page.mouse.click(5, 700);
  for (let i = 0; i < 5; i++) await page.keyboard.press("Escape");
  await expectAccessible(page);
  await press(page, "Keep editing");
  await page.keyboard.press("Alt+3");
  await press(page, "Keep editing");
  await page.goBack();
  await press(page, "Keep editing");
  expect(await valueOf(page, "Notes")).toBe("Coolant off");
  await submit(page, "Save");

  // A feed per tooth that was entered stays, and the dialog offers the other reading of the slip.
  await press(page, "Conditions…");
  await fillIn(page, { Flutes: "4" });
  expect(await valueOf(page, `Feed of ${original[4].name}`)).toBe("0.12");
  await press(page, "Keep the table feed");
  expect(await valueOf(page, `Feed of ${original[4].name}`)).toBe("0.06");
  await page.keyboard.press("Escape");
  await submit(page, "Discard changes");

  for (let i = 0; i < 4; i++) await page.keyboard.press("Control+z");
  await soon(() => runsOf(engine)).toEqual(original);
  await press(page, "Redo the edit");
  await soon(async () => (await materials())[0]).toBe("Brass");
});

it("a study opens once, a wrong scale is corrected everywhere, and Predict keeps what was typed", async (context) => {
  const { page, engine } = await openApp(context);
  await goTo(page, "Calibrate");
  for (let i = 0; i < 2; i++) {
    await Promise.all([page.waitForResponse(/study\.open$/), chooseFiles(page, "Open study…", filesIn(EXAMPLE))]);
  }
  expect(await runsOf(engine)).toHaveLength(5);
  await page.locator("[aria-busy=false]").getByRole("heading", { name: "Simulated slot" }).waitFor();
  const ktc = await shownKtc(page);
  const study = { runs: (await runsOf(engine)).map(({ id }) => ({ id })) };
  await engine.call("sets.save", { name: "A first", material: "Brass", study });

  await goTo(page, "Runs");
  await press(page, "Table");
  const column = (index: number) => page.locator(`.run-table tbody td:nth-child(${index})`).allInnerTexts();
  await page.getByText("Still measuring").waitFor({ state: "detached" });
  await page.getByRole("button", { name: "Mean Fy" }).click();
  expect(await column(7)).toEqual(["0.04", "0.06", "0.08", "0.1", "0.12"]);
  const means = (await column(12)).map(Number);
  const ticks = page.getByRole("checkbox", { name: /^Tick (?!all)/ });
  await ticks.first().click();
  await ticks.last().click({ modifiers: ["Shift"] });
  await page.getByLabel("Grouping").selectOption("speed");
  expect(await page.getByLabel(/^\d+.rpm \(5\)/).isChecked()).toBe(true);
  await expectAccessible(page);
  await press(page, "Correct the scale of the ticked runs");
  await fillIn(page, { "Scale that Fx was recorded with": "100", "True scale of Fx": "200" });
  await press(page, "All as Fx");
  await expectAccessible(page);
  await submit(page, "Correct");
  await soon(async () => (await column(12)).map(Number)).toEqual(means.map((mean) => expect.closeTo(2 * mean, 0)));
  await goTo(page, "Calibrate");
  await soon(() => shownKtc(page)).toBeCloseTo(2 * ktc, -1);
  await engine.call("sets.save", { name: "B latest", material: "Steel", study });
  await press(page, "Validate");
  const report = await savedFile(page, () => press(page, "Save report"));
  expect(report.bytes.toString()).toMatch(/Scales corrected afterwards.*Fy × 2 \(from 100 to 200\)/s);
  await goTo(page, "Calibrate");
  await press(page, "Undo the last edit");
  await soon(() => shownKtc(page)).toBe(ktc);

  await goTo(page, "Predict");
  await soon(() => valueOf(page, "Coefficient set")).toBe("B latest");
  await fillIn(page, { "Depth of cut": "1.7" });
  await page.getByLabel("Coefficient set").selectOption("A first");
  await page.getByText("Brass, calibrated at").waitFor();
  expect(await valueOf(page, "Depth of cut")).toBe("1.7");
  await press(page, "Take the set's tool and cut");
  expect(await valueOf(page, "Depth of cut")).not.toBe("1.7");
});

it("a new cutter starts blank or from a saved tool, and a recent project is a click away", async (context) => {
  const { page, engine } = await openApp(context);
  await goTo(page, "Calibrate");
  await press(page, "Edit the tool and cut");
  expect(await Promise.all(["Diameter", "Flutes", "Helix"].map((label) => valueOf(page, label)))).toEqual(["", "", ""]);
  await fillIn(page, { Diameter: "16" });
  await press(page, "Apply");
  await fillIn(page, { Flutes: "3", Helix: "38" });
  await press(page, "Keep as a tool…");
  await fillIn(page, { "Name of the tool": "T12 <rougher>" });
  await submit(page, "Save");
  await submit(page, "Cancel");
  await goTo(page, "Record");
  await press(page, "New plan…");
  await page.getByLabel("Saved tool").selectOption("T12 <rougher>");
  expect(await valueOf(page, "Helix")).toBe("38");
  await submit(page, "Cancel");

  const { path } = engine.session.project;
  await engine.call("session.openProject", { path: join(path, "../other"), create: true });
  await page.getByRole("button", { name: "Project: other" }).waitFor();
  await goTo(page, "Runs");
  await page.getByRole("region", { name: "Recent projects" }).getByRole("button").click();
  await page.getByRole("button", { name: "Project: test" }).waitFor();
});
