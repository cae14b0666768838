import type { Page } from "playwright-core";
import { describe, expect, it, type TestContext } from "vitest";
import { ORTHOGONAL_TABLE } from "../app/predict/orthogonal-table.js";
import { slotMeans } from "../app/predict/slot-means.js";
import { expectAccessible, goTo, openApp, savedFile } from "../support/app.js";

async function openPredict(context: TestContext, colorScheme?: "dark") {
  const opened = await openApp(context, { colorScheme });
  await goTo(opened.page, "Predict");
  return opened;
}

const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const showTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();
const sees = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();
const seesRow = (page: Page, name: RegExp) => page.getByRole("row", { name }).waitFor();

async function enter(page: Page, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

/** What a plot shows, read from the table that it saves. */
async function plotted(page: Page, title: string, series: string) {
  const { bytes } = await savedFile(page, () => button(page, `Save ${title} as CSV`).click());
  const rows = String(bytes)
    .split("\r\n")
    .map((line) => line.split(","));
  return rows.filter(([label]) => label === series).map((row) => row.slice(1).map(Number));
}

describe("the Predict screen", () => {
  it("follows the form with forces from a material, typed coefficients and a saved set", async (context) => {
    const { page, engine } = await openPredict(context);
    await field(page, "Material").selectOption("1045");
    await enter(page, { "Width of cut": "", Diameter: "18", "Cutter's rake": "15", "Depth of cut": "1" });
    await enter(page, { "Spindle speed": "530,5", Feed: "0,1" });
    await sees(page, "zero-tip-speed");
    const fy = await plotted(page, "Forces on the tool", "Fy");
    expect(Math.max(...fy.map(([, force]) => force)) / 291).toBeCloseTo(1, 1.5);
    await expectAccessible(page);

    await showTab(page, "Cutting edge");
    expect((await plotted(page, "Edge angles", "Effective rake"))[0][1]).toBeCloseTo(15, 1);
    await showTab(page, "Forces");

    await field(page, "Forces from").selectOption("typed");
    await enter(page, { Diameter: "12", "Depth of cut": "4" });
    await seesRow(page, /^Fx -148\.8 /);
    await enter(page, { "Width of cut": "13" });
    await page.getByRole("alert").getByText("exceeds the cutter's 12 mm diameter").waitFor();

    await field(page, "Forces from").selectOption("set");
    await sees(page, "No coefficient sets yet");
    await engine.call("sets.save", { name: "<b>Steel</b>", material: "Steel", study: slotMeans() });
    await page.getByRole("button", { name: "Take the set's tool and cut" }).click();
    await expect.poll(() => field(page, "Diameter").inputValue(), { timeout: 45_000 }).toBe("6");
    expect(await page.getByRole("list", { name: "Warnings" }).count()).toBe(0);
    await enter(page, { Feed: "0.2" });
    await sees(page, "out-of-range");
    const band = await plotted(page, "Forces on the tool (extrapolated)", "Fy 95 % band");
    expect(band.filter(([, high, low]) => high > low)).toHaveLength(361);
  });

  it("reduces pasted orthogonal tests, saves them and predicts from them", async (context) => {
    const { page, engine } = await openPredict(context, "dark");
    await showTab(page, "Own material");
    await button(page, "Paste or open a table…").click();
    await enter(page, { "Paste from a spreadsheet": ORTHOGONAL_TABLE });
    await button(page, "Add tests").click();
    await page.getByLabel("Separate edge forces").check();
    await sees(page, /Kte 20\sN\/mm, Kre 35\sN\/mm/);
    await expectAccessible(page);

    await button(page, "Add a test").click();
    await sees(page, "Fill in test 4");
    await button(page, "Remove test 4").click();
    await enter(page, { "Material name": "Own <i>steel</i>" });
    await button(page, "Save material").click();
    await button(page, "Predict forces").click();
    await sees(page, 'outside the cutting data of "Own <i>steel</i>"');

    await showTab(page, "Own material");
    await button(page, "Remove test 3").click();
    await page.getByLabel("Open", { exact: true }).selectOption("New material");
    await button(page, "Undo").click();
    await button(page, "Remove test 2").waitFor();
    await button(page, "Delete").click();
    await button(page, "Undo").click();
    await expect.poll(() => engine.call("materials.list", undefined), { timeout: 45_000 }).toHaveLength(1);
    const [saved] = await engine.call("materials.list", undefined);
    await expect(engine.call("materials.save", { ...saved, name: "1045" })).rejects.toThrow(/built-in/);
  });

  it("gives friction and surface finish, and names impossible input in the plots' place", async (context) => {
    const { page } = await openPredict(context);
    await showTab(page, "Tooth friction");
    await enter(page, { Feed: "0.02", "Depth of cut": "0.75", "Measured chip": "0.08" });
    await sees(page, /317\.6\sN/);
    await enter(page, { "Measured chip": "0.02" });
    await sees(page, "Ka is 1 and must be above 1");
    expect(await page.locator(".predict canvas").count()).toBe(0);

    await showTab(page, "Micro-milled floor");
    await sees(page, /0\.1881\sµm/);
    await enter(page, { "Ra measured at this cut": "0,19" });
    await page.keyboard.press("Enter");
    await seesRow(page, /^2 3 0\.19 0\.188/);
    expect(await plotted(page, "By feed per tooth", "Measured Ra")).toEqual([[2, expect.closeTo(0.19)]]);
    await enter(page, { Feed: "0.5" });
    await sees(page, /expect burrs/);
    await expectAccessible(page);
    await button(page, "Remove measurement 1").click();
    await sees(page, "add the Ra you measured");

    await showTab(page, "Scallops");
    await field(page, "Shape").selectOption("bull-nose");
    await enter(page, { Diameter: "20", "Corner radius": "4", Stepover: "5", Feed: "0.5" });
    await seesRow(page, /^Toroidal \(planned\) 7\.495 2\.21 2\.44 7\.43 /);
    await enter(page, { Lead: "10" });
    await sees(page, /Flat: At a tilt of 10° the cutter would gouge/);
    await seesRow(page, /^Ball 10\.000 252\.07/);
    await enter(page, { Lead: "", Stepover: "21" });
    await sees(page, "wider than the cutter");

    await showTab(page, "Principal axis");
    await enter(page, { "Normal Y": "0" });
    await field(page, "Machine").selectOption("head-head");
    await seesRow(page, /^First 7\.495 0\.000 /);
    await expectAccessible(page);
    await enter(page, { "Radius across": "3" });
    await sees(page, /corner \(radius 4 mm\) or tighter/);
  });
});
