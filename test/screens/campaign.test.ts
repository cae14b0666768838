import { dirname, join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { design, times, typedCampaign } from "../calibration/fit/typed-campaign.js";
import {
  chooseFiles,
  drop,
  expectAccessible,
  fillIn,
  goTo,
  openApp,
  paste,
  press,
  savedFile,
  submit,
} from "../support/app.js";
import { labCases } from "../support/lab-cases.js";

const verdictIs = (page: Page, level: string) =>
  page.getByRole("region", { name: "Verdict" }).getByText(`${level}.`, { exact: true }).waitFor();
const tick = (page: Page, group: string, name: string) =>
  page.getByRole("group", { name: group }).getByLabel(name, { exact: true }).click();

it("goes from 48 files and a pasted table to the figure of Ktc against speed in twelve actions, and on to Predict", async (context) => {
  const [{ path, study, truth }] = labCases(context, "campaign", 1, true);
  const runs = study.runs.slice(0, 48);
  const rows = runs.map(({ file, rpm, feed, factors }) => [file, rpm, feed, 2, 6, "down", factors!.coolant].join("\t"));
  const { page } = await openApp(context);
  let figure!: Awaited<ReturnType<typeof savedFile>>;
  const actions = [
    () =>
      drop(
        page,
        runs.map(({ file }) => join(dirname(path), file!)),
      ),
    () => press(page, "Import 48 files"),
    async () => {
      await page.getByRole("button", { name: "Save conditions" }).waitFor();
      await paste(page, ["File\trpm\tfz\tap\tae\tDirection\tcoolant", ...rows].join("\n"));
    },
    () => press(page, "Enter the cutter"),
    () => fillIn(page, { Diameter: "12" }),
    () => fillIn(page, { Flutes: String(study.tool.flutes) }),
    () => fillIn(page, { Helix: String(study.tool.helix) }),
    () => submit(page, "Save conditions"),
    () => goTo(page, "Calibrate"),
    async () => {
      await verdictIs(page, "Caution");
      await press(page, "Fit a smooth function of speed");
    },
    async () => {
      await verdictIs(page, "Good");
      await press(page, "Save Ktc against cutting speed as a figure");
    },
    async () => {
      figure = await savedFile(page, () => press(page, "Save SVG"));
    },
  ];
  for (const action of actions) await action();
  expect(actions.length).toBeLessThanOrEqual(12);
  expect(String(figure.bytes)).toMatch(/Cutting speed \[m\/min\][^]*/);
  await page.keyboard.press("Escape");
  await page.getByText(/^The coolant matters/).waitFor();
  await expectAccessible(page);

  const table = String((await savedFile(page, () => press(page, "Table of runs"))).bytes)
    .trim()
    .split("\r\n");
  expect(table).toHaveLength(49);
  expect(table[0]).toMatch(/^Run,Role,Cutting speed \[m\/min\],.*,coolant,.*Specific energy \[J\/mm³\],Ktc \[N\/mm²\]/);

  await page.getByLabel("Show").selectOption("specificEnergy");
  await page.getByLabel("against", { exact: true }).selectOption("feed");
  await page.getByRole("img", { name: /^Specific energy against feed/ }).waitFor();
  await page.getByLabel("against", { exact: true }).selectOption("coolant");
  await page.getByLabel("coloured by").selectOption("speed");

  await press(page, "Save to library…");
  await page.getByRole("dialog").getByLabel("Material").fill("Alloy");
  await submit(page, "Save");
  await goTo(page, "Predict");
  const powerNow = async () =>
    parseFloat((await page.getByText("Mean power").locator("..").innerText()).replace(/^\D+/, ""));
  await page.getByLabel("Group").selectOption({ label: "dry" });
  const dry = await powerNow();
  await page.getByLabel("Group").selectOption({ label: "mql" });
  expect((await powerNow()) / dry).toBeCloseTo(truth.mql, 1);
});

it("shows each pass of a tool's life, and a click on one opens its run", async (context) => {
  const [{ path, study }] = labCases(context, "tool-life", 1, true);
  const { page } = await openApp(context);
  await goTo(page, "Calibrate");
  await chooseFiles(page, "Open study…", [path, ...study.runs.map(({ file }) => join(dirname(path), file!))]);
  await verdictIs(page, "Good");
  await page.getByRole("img", { name: /^Kte against VB/ }).waitFor();
  await tick(page, "Vary with", "VB");
  await page.getByRole("tab", { name: "Functions" }).click();
  await page.getByText("Functions of all runs").waitFor();
  await verdictIs(page, "Good");
  await page.getByLabel("against", { exact: true }).selectOption("pass");
  const chart = page.getByRole("img", { name: /^Kte against pass/ });
  const { x, y, width } = (await chart.boundingBox())!;
  // The last pass is the highest point, near the top right corner.
  const pointer = async () => (await chart.evaluate((canvas) => canvas.style.cursor)) === "pointer";
  search: for (let left = width - 6; left > 0.8 * width; left -= 8)
    for (let top = 0; top < 70; top += 8) {
      await page.mouse.move(x + left, y + top);
      if (await pointer()) break search;
    }
  await page.mouse.down();
  await page.mouse.up();
  await page.getByRole("heading", { name: "Pass 24" }).waitFor();
});

it("names a group that cannot be fitted, keeps the others, and tests saved sets alike", async (context) => {
  const { page, engine } = await openApp(context);
  const feed = [0.04, 0.06, 0.08, 0.1, 0.12];
  const study = typedCampaign(
    design({ feed, coolant: ["dry", "<b>wet</b>"] }),
    { groupBy: ["coolant"] },
    ({ factors }) => times(factors!.coolant === "dry" ? 1 : 0.85),
  );
  for (const [name, from] of [
    ["Dry", 0],
    ["Wet", 5],
  ] as const)
    await engine.call("sets.save", {
      name,
      material: "Steel",
      study: { ...study, fit: {}, runs: study.runs.slice(from, from + 5) },
    });
  const slipped = { ...study.runs[0], name: "Slipped", factors: { coolant: "dyr" } };
  await engine.call("study.keep", { study: { ...study, runs: [...study.runs, slipped] } });
  await page.reload();
  await goTo(page, "Calibrate");
  await verdictIs(page, "Caution");
  await page.getByRole("button", { name: /^Show \d warnings?/ }).click();
  await page.getByText(/In dyr: It holds only Slipped/).waitFor();
  await page.getByRole("row", { name: /^<b>wet<\/b> Good/ }).waitFor();
  await press(page, "Library…");
  await press(page, "Compare all");
  await page.getByText(/^The change from "Dry" to "Wet" matters \(p/).waitFor();
});

it("stops the checks of many groups, says that they were not made, and goes on", async (context) => {
  const { page, engine } = await openApp(context);
  const study = typedCampaign(design({ feed: [0.04, 0.06, 0.08, 0.1, 0.12], batch: [...Array(60).keys()] }), {
    groupBy: ["batch"],
  });
  await engine.call("study.keep", { study });
  await page.reload();
  await goTo(page, "Calibrate");
  await page.getByRole("region", { name: "Verdict" }).getByText("Checking…").waitFor();
  await press(page, "Stop");
  await page.getByText("The checks were stopped").waitFor();
  expect(await page.getByRole("region", { name: "Verdict" }).count()).toBe(0);
  await press(page, "Check them");
  await page.getByRole("row", { name: /^batch 59 Good/ }).waitFor();
});
