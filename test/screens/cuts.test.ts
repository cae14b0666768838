// Cuts that lean, a tool that bends, and a dynamometer that turns with the tool.
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { SIMULATED, SIMULATED_ROTATING } from "../../native-bridge/simulator/truth.js";
import { storedCut } from "../app/studies/studies.js";
import { expectAccessible, fillIn, goTo, openApp, press, submit } from "../support/app.js";
import { projectWith } from "../support/runs.js";
import { scratchFolder } from "../support/scratch.js";

const sees = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();
const field = (page: Page, label: string) => page.getByLabel(label, { exact: true }).last();

it("records the plan on the simulated rotating rig, finds its mounting, and shows either frame", async (context) => {
  const { page, engine } = await openApp(context);
  await field(page, "Rig to record with").selectOption({ label: "Simulated rotating rig" });
  await press(page, "Connect");
  await page.getByRole("group", { name: "Spindle current" }).getByText(/^1\.2/).waitFor();
  await press(page, "Zero");
  await page.getByText("Not zeroed").first().waitFor({ state: "detached" });
  await press(page, "Cut and record the plan");
  await page.getByRole("row", { name: /^0\.12 .*Recording/ }).waitFor();
  await press(page, "Calibrate these 5 runs");
  await sees(page, "Good.");
  const runs = await engine.call("runs.list", undefined);
  expect(runs[0].channels.slice(4)).toEqual([
    { name: "Torque", unit: "N·m" },
    { name: "Spindle current", unit: "A" },
  ]);
  const { mounting, coefficients } = await engine.call("study.calibrate", {
    study: { runs: runs.map(({ id }) => ({ id })) },
    unchecked: true,
  });
  expect(Math.abs(mounting! - SIMULATED_ROTATING.mounting)).toBeLessThan(1);
  expect(Math.abs(coefficients.Krc! - SIMULATED.coefficients.Krc)).toBeLessThan(20);

  await field(page, "Dynamometer").selectOption("spindle");
  await press(page, "Use the rotating frame");
  await sees(page, "Good.");
  await goTo(page, "Validate");
  await press(page, "Rotating axes");
  await page.getByRole("button", { name: /^Save .*rotating axes.* as CSV/ }).waitFor();
  await page.getByRole("tab", { name: "Torque" }).click();
  await page.getByRole("button", { name: /^Save Torque: .* as CSV/ }).waitFor();
  await page.getByRole("table", { name: "Errors of the torque" }).waitFor();
  await expectAccessible(page);
});

it("sets up a rig with torque and a named channel", async (context) => {
  const { page, engine } = await openApp(context);
  await press(page, "New rig…");
  for (const [place, signal] of [
    [4, "torque"],
    [5, "extra"],
  ] as const) {
    await press(page, "Add a field");
    await field(page, `Field ${place} carries`).selectOption(signal);
  }
  await field(page, "Dynamometer").selectOption("rotating");
  await fillIn(page, {
    "Rig name": "Spindle",
    Port: join(scratchFolder(), "no-port"),
    "Scale of Fx": "100",
    "Scale of Fy": "100",
    "Scale of Fz": "200",
    "Scale of Torque": "2",
  });
  await fillIn(page, { "Scale of Other channel": "1", "Name of field 5": "Fx", "Unit of field 5": "V" });
  await sees(page, /the name "fx" is taken/i);
  await fillIn(page, { "Name of field 5": "Acoustic emission" });
  await submit(page, "Save and connect");
  const [rig] = await engine.call("rigs.list", undefined);
  expect([rig.frame, rig.inputs.slice(3)]).toEqual([
    "rotating",
    [
      { signal: "torque", scale: 2 },
      { signal: "extra", scale: 1, name: "Acoustic emission", unit: "V" },
    ],
  ]);
});

it("states a finishing pass that leans, in Predict and for stored runs", async (context) => {
  const { page, engine } = await openApp(context, { projectPath: projectWith(storedCut(0.04)) });
  await goTo(page, "Predict");
  await fillIn(page, { "Depth of cut": "0.2", "Width of cut": "0.125" });
  await sees(page, /give a stepover/);
  await fillIn(page, { Stepover: "0.125" });
  expect(await field(page, "Width of cut").inputValue()).toBe("");
  await sees(page, "zero-tip-speed");
  await fillIn(page, { Lead: "15", Tilt: "-20" });
  await page.getByText("zero-tip-speed").waitFor({ state: "detached" });
  await sees(page, "Lead 15°, feed →");
  await page.getByLabel("In the surface's axes").check();
  await expectAccessible(page);
  await page.getByRole("tab", { name: "Scallops" }).click();
  await page.getByRole("row", { name: /^Ball \(planned\) 15\.000 / }).waitFor();

  await goTo(page, "Runs");
  await page.getByText("f 0.04").first().click();
  await press(page, "Conditions…");
  await press(page, "Stepover, lead, tilt…");
  await fillIn(page, { "Stepover of f 0.04": "2", "Lead of f 0.04": "5" });
  await page.getByLabel("Direction of f 0.04").selectOption({ label: "Down" });
  await field(page, "Dynamometer").selectOption("surface");
  await submit(page, "Save conditions");
  const [{ conditions }] = await engine.call("runs.list", undefined);
  expect(conditions).toMatchObject({ frame: "surface", cut: { stepover: 2, lead: 5, direction: "down" } });
});

it("gives the wall's error for a tool whose modes are saved", async (context) => {
  const { page, engine } = await openApp(context);
  const modes = [{ frequency: 4300, damping: 0.2, stiffness: 8 }];
  await engine.call("tools.save", { name: "Slender", tool: { shape: "flat", diameter: 6, flutes: 2, helix: 30 } });
  await engine.call("tips.saveModes", { name: "Slender", x: modes, y: modes });
  await goTo(page, "Predict");
  await field(page, "Shape").selectOption("flat");
  await fillIn(page, { "Width of cut": "0.3", Diameter: "6" });
  await sees(page, /bending leaves up to .* standing on the right wall/);
  const mean = () => page.getByRole("row", { name: /^Fy / }).innerText();
  const rigid = await mean();
  await page.getByLabel("Allow for bending in the forces").check();
  await expect.poll(mean).not.toBe(rigid);
  await expectAccessible(page);
});
