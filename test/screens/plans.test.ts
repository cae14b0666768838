import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { expectAccessible, fillIn, openApp, press, submit } from "../support/app.js";

async function beginPlan(page: Page, name: string, kind: string) {
  await press(page, "Try the simulated rig");
  await page.getByRole("button", { name: "Cut and record the plan" }).waitFor();
  await press(page, "New plan…");
  await fillIn(page, { "Plan name": name, Diameter: "12", Flutes: "2", "Spindle speed": "4000", "Depth of cut": "3" });
  await page.getByLabel("Kind of plan").selectOption(kind);
}

it("the simulated rig cuts a design, whose forces follow the speed and the coolant", async (context) => {
  const { page, engine } = await openApp(context);
  await beginPlan(page, "Steel", "design");
  for (const button of [...Array(3).fill("Remove the last"), "Add a speed", "Add a factor"]) await press(page, button);
  await fillIn(page, { "Feed 2": "0.12", "Factor 1": "coolant", "Values of factor 1": "dry, mql" });
  await page.getByText("8 cuts, with 1 change of set-up.").waitFor();
  await expectAccessible(page);
  await submit(page, "Save plan");
  await page.getByText("Before the next cut, set coolant to dry, speed to").waitFor();
  await press(page, "Cut and record the plan");
  await page.getByText("set coolant to mql").waitFor();
  await page.getByText("Of the runs like the latest: coolant mql").waitFor();
  await press(page, "Calibrate these 8 runs");
  await expect
    .poll(async () => (await engine.call("study.working", undefined))?.fit)
    .toEqual({ groupBy: ["coolant"], varyWith: ["speed"] });

  const runs = await engine.call("runs.list", undefined);
  const ktcOf = async (name: string) => {
    const study = { runs: runs.filter((run) => run.name.includes(name)).map(({ id }) => ({ id })) };
    return Number((await engine.call("study.calibrate", { study, unchecked: true })).coefficients.Ktc);
  };
  expect((await ktcOf("dry n4000")) / 800).toBeCloseTo(1, 1.7);
  expect((await ktcOf("mql n8000")) / 800).toBeCloseTo(0.92 * 2 ** -0.15, 1.7);
});

it("a tool's life asks for the wear, draws it, and says when the tool is worn out", async (context) => {
  const { page, engine } = await openApp(context);
  await beginPlan(page, "Insert A", "life");
  await fillIn(page, { Passes: "6", "Measure VB every": "2" });
  await submit(page, "Save plan");
  await press(page, "Arm trigger, 20 N");
  for (const pass of [1, 2]) {
    await page.getByText("Armed: cut when ready").waitFor();
    await press(page, "Simulate one cut");
    await page.getByRole("button", { name: `Repeat Insert A pass ${pass}` }).waitFor();
  }
  await page.getByLabel("VB after pass 2").fill("90um");
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await page.getByText("Measure the flank wear").waitFor({ state: "detached" });
  await press(page, "Cut and record the plan");
  await page.getByText("The tool is worn out. After pass 6").waitFor();
  await press(page, "Calibrate these 6 runs");
  await expect
    .poll(async () => (await engine.call("study.working", undefined))?.fit)
    .toEqual({ method: "waveform", runout: true, groupBy: ["pass"] });

  const runs = await engine.call("runs.list", undefined);
  expect(runs.map(({ conditions }) => conditions.factors?.VB)).toEqual([
    undefined,
    0.09,
    undefined,
    0.177,
    undefined,
    0.33,
  ]);
  const study = { fit: { method: "waveform" as const, runout: true }, runs: [{ id: runs[5].id }] };
  const { coefficients } = await engine.call("study.calibrate", { study, unchecked: true });
  expect(Number(coefficients.Kte) / (25 * (1 + 6 * 0.33))).toBeCloseTo(1, 1);
});
