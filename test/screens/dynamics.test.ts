import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { SIMULATED_TAPS } from "../../app/rig/rig.js";
import { lines } from "../app/formats/text-file.js";
import { mode } from "../calibration/dynamics/check-cases.js";
import { dynamometerReadings, tappedDynamometer, tappedTool } from "../calibration/dynamics/struck-structures.js";
import { randomFrom } from "../lab/random.js";
import { chooseFiles, expectAccessible, fillIn, goTo, openApp, press, savedFile, submit } from "../support/app.js";
import { newRun, projectWith } from "../support/runs.js";
import { scratchFolder } from "../support/scratch.js";

const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();
const modeRows = (page: Page) => page.getByRole("table", { name: "Modes" }).locator("tbody tr");

function fileOf(header: string, { rate, hammer, responses }: ReturnType<typeof tappedTool>): string {
  const path = join(scratchFolder(), "hit.csv");
  const row = (i: number) => [i / rate, hammer[i], ...responses.map((values) => values[i])].join();
  writeFileSync(path, `Time [s],Hammer [N],${header}\n${lines(hammer.length, row)}`);
  return path;
}

it("taps the simulated tool, saves its modes, refines the lobes and warns of an unstable cut", async (context) => {
  const { page, engine } = await openApp(context);
  await goTo(page, "Dynamics");
  await press(page, "Record hits");
  await press(page, "Simulate hits in x");
  await page.getByRole("heading", { name: "Hits: 4 of 5 used" }).waitFor();
  await page.getByText(/Double hit: another pulse/).waitFor();
  await page.getByText(/The sensor's signal .* the hammer's\./).waitFor();
  await press(page, "Hit 3");
  await page.getByRole("img", { name: /Hammer, hit 3/ }).waitFor();
  await press(page, "Show the average");
  await press(page, "Remove mode 1");
  await expect.poll(() => modeRows(page).count()).toBe(1);
  await press(page, "Undo my changes of modes");
  await expect.poll(() => modeRows(page).count()).toBe(2);
  await expectAccessible(page);
  await press(page, "Save the modes…");
  await fillIn(page, { "Name of the tool": "T1" });
  await submit(page, "Save");
  const [{ x, y, tool }] = await engine.call("tips.list", undefined);
  expect([x!.simulated, y, tool!.shape]).toEqual([true, undefined, "flat"]);
  SIMULATED_TAPS.toolTip.x.forEach((truth, m) => {
    for (const key of ["frequency", "damping", "stiffness"] as const)
      expect(x!.modes[m][key] / truth[key]).toBeCloseTo(1, 1);
  });

  await goTo(page, "Record");
  await page.getByRole("button", { name: /^Arm trigger/ }).waitFor();
  await press(page, "Disconnect");
  await goTo(page, "Dynamics");
  await openTab(page, "Stability lobes");
  await fillIn(page, { "Chart from": "500" });
  await page.getByRole("heading", { name: "Best speeds, by zero order" }).waitFor();
  await press(page, "Stop");
  await page.getByRole("button", { name: "Go on refining" }).waitFor();
  await page.getByText("Chatter above (zero order)").waitFor();
  await fillIn(page, { "Chart to": "14020", "Chart from": "14000", "Spindle speed": "14010", "Depth of cut": "60" });
  await page.getByText("95 % band", { exact: true }).waitFor();
  await expectAccessible(page);
  const report = await savedFile(page, () => press(page, "Save the report"));
  expect(report.bytes.toString()).toMatch(
    /Stability of T1[^]*95 % band[^]*Best speeds[^]*one-direction[^]*4 of 5 hits/,
  );
  await goTo(page, "Predict");
  await page.getByText(/so a depth of 60 mm is unstable/).waitFor();
  await page.getByText(/was not tapped in y/).waitFor();
  await page.getByRole("main").getByRole("button", { name: "Show the lobes" }).click();
  await page.getByRole("button", { name: /Plan the cut at/ }).click();
  await page.getByText("The planned cut is stable.").waitFor();
});

it("imports taps, compensates a run with them, and keeps each direction apart, in inches", async (context) => {
  const random = randomFrom("imported");
  const readings = dynamometerReadings((time) => [100 * Math.sin(2 * Math.PI * 800 * time), 0, 0], 25_600, 12_800);
  const projectPath = projectWith([newRun("Shaken", { rate: 25_600 }), readings]);
  const { page, engine } = await openApp(context, { projectPath, colorScheme: "dark" });
  await engine.call("session.setPreferences", { lengthUnit: "in", forceUnit: "lbf" });
  await goTo(page, "Dynamics");
  await openTab(page, "Tap the dynamometer");
  const blows = [0, 1, 2].map((axis) => tappedDynamometer([0, 0, 0].with(axis, 1), random, { seconds: 0.08 }));
  await chooseFiles(
    page,
    "Add files…",
    blows.map((blow) => fileOf("Fx [N],Fy [N],Fz [N]", blow)),
  );
  const heading = await page.getByRole("heading", { name: /compensated from 0 to/ }).innerText();
  const [band] = /\d{4}/.exec(heading)!;
  await page.getByRole("columnheader", { name: "Peak [lbf]" }).waitFor();
  await press(page, "Save the response");
  await page.getByRole("table", { name: "Saved responses" }).waitFor();

  await openTab(page, "Tap the tool");
  for (const [axis, hertz] of Object.entries({ x: 900, y: 1200 })) {
    await chooseFiles(page, "Add files…", [
      fileOf("Acceleration [m/s²]", tappedTool([mode(hertz, 0.03, 10)], random, { seconds: 0.06 })),
    ]);
    await modeRows(page)
      .getByText(new RegExp(`^(${hertz}|${hertz - 1})`))
      .waitFor();
    expect(await modeRows(page).count()).toBe(1);
    await press(page, "Save the modes…");
    if (axis === "x") await fillIn(page, { Diameter: "1/2", Flutes: "2" });
    await submit(page, "Save");
    await page.getByText(`Saved the modes in ${axis}`).waitFor();
  }
  await press(page, "Show the lobes");
  await page.getByRole("img", { name: /Axial depth \[in\]/ }).waitFor();
  await page.getByRole("columnheader", { name: "Removal [in³/min]" }).waitFor();
  expect(await page.locator("main").innerText()).not.toMatch(/\d\smm\b/);

  await goTo(page, "Runs");
  await press(page, "Filters…");
  await page.getByLabel("Compensation", { exact: true }).selectOption("Imported files");
  await submit(page, "Apply");
  await page.getByRole("button", { name: new RegExp(`Remove the compensation to ${band}`) }).waitFor();
  await press(page, "Export…");
  await page.getByLabel("Compensation", { exact: true }).selectOption("Imported files");
  await page.getByText(`Holds from 0 to ${band} Hz`).waitFor();
  const text = (await savedFile(page, () => press(page, "Save"))).bytes.toString();
  const rows = text
    .split("\n")
    .slice(6000, 6320)
    .map((row) => row.split(",").map(Number));
  const peaks = [1, 2, 3].map((column) => Math.max(...rows.map((row) => row[column])));
  // As it was read, it peaks at 451, 282 and 114 N.
  expect(peaks).toEqual([100, 0, 0].map((peak) => expect.closeTo(peak, -1)));
});
