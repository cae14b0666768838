import { setTimeout as delay } from "node:timers/promises";
import { expect, it, type TestContext } from "vitest";
import { RunSequence } from "../../app/recording/run-sequence.js";
import { SIMULATED_PLAN } from "../../app/rig/test-plan.js";
import { Project } from "../../native-bridge/store/project.js";
import { plugInDevice, toothed } from "../app/recording/plugged-device.js";
import { expectAccessible, fillIn, goTo, openApp, press, submit } from "../support/app.js";
import { newRun, projectWith } from "../support/runs.js";

const PLAN = { ...SIMULATED_PLAN, name: "P", feeds: [0.05, 0.1, 0.15, 0.2] };
const air = (sample: number) => [0.3, 0.002 * Math.sin(sample ** 2), 0];
const soon = <Value>(look: () => Value) => expect.poll(look, { timeout: 60_000 });

async function openWithPlan(context: TestContext, projectPath?: string) {
  const [{ page, engine }, device] = [await openApp(context, { projectPath }), await plugInDevice(context)];
  device.volts = air;
  await engine.call("rigs.save", device.rig);
  if (!projectPath) await engine.call("plans.save", PLAN);
  await press(page, `Connect to ${device.path}`);
  const sees = (text: string | RegExp) => page.getByText(text).first().waitFor();
  await sees("Streaming");
  const runs = () => engine.call("runs.list", undefined);
  const play = async (volts: typeof air, samples: number) => {
    device.volts = volts;
    const from = device.printed;
    await soon(() => device.printed).toBeGreaterThan(from + samples);
  };
  const labels = async () => (await runs()).map(({ name, status, conditions }) => [name, status, conditions.cut?.feed]);
  return { page, engine, device, sees, runs, play, labels };
}

it("a cable that is out from one cut into the next joins no runs and shifts no feed", async (context) => {
  const { page, device, sees, play, labels } = await openWithPlan(context);
  await page.getByRole("button", { name: /^Arm trigger/ }).click();
  await sees("Armed: cut when ready");
  await play(toothed(1), 900);
  device.pullOut();
  await sees("No signal: do not cut");
  expect(await page.locator(".badge.good").allTextContents()).toEqual([]);
  expect(await page.getByRole("group", { name: "Fy", exact: true }).textContent()).toMatch(/^Fy– N/);
  await delay(1100);
  device.volts = toothed(2);
  await device.plugIn();
  await sees("A cut may have been missed");
  await sees(/"P f0.05" was interrupted\. No samples came for/);
  await play(toothed(2), 600);
  await play(air, 1300);
  await play(toothed(3), 800);
  await play(air, 1300);
  await soon(labels).toEqual([
    ["P f0.05", "interrupted", 0.05],
    ["P (after a gap)", "complete", undefined],
    ["P (after a gap) (2)", "complete", undefined],
  ]);
  await page.getByLabel('"P (after a gap)" was cut at').selectOption("1");
  await expectAccessible(page);
  await press(page, "Go on, with the later cuts in the rows after it");
  await page.getByRole("row", { name: "0.2 1600 Next" }).waitFor();
  expect((await labels()).slice(1)).toEqual([
    ["P f0.1", "complete", 0.1],
    ["P f0.15", "complete", 0.15],
  ]);

  // In air, and seen from another screen.
  await goTo(page, "Predict");
  device.pullOut();
  await sees("The rig was lost");
  await sees("Rig lost");
  await delay(1100);
  await device.plugIn();
  await sees("Rig connected");
  await goTo(page, "Record");
  await press(page, "No cut was missed");
  await sees("Armed: cut when ready");
  expect(await page.locator(".note.danger").allTextContents()).toEqual([]);
});

it("a kill in air gives the feed back, and a repeat outlasts its interruption", async (context) => {
  const projectPath = projectWith();
  const killed = await Project.open(projectPath);
  await killed.write.saveDocument("test-plan", "P", PLAN);
  await killed.write.saveDocument("record", "choices", {
    plan: "P",
    trigger: { level: 20, before: 1, after: 1, shortest: 0.1 },
  });
  const sequence = new RunSequence(killed);
  sequence.plan = PLAN;
  const { name, conditions, tags } = sequence.take(false);
  const id = await killed.write.beginRun(newRun(name, { conditions, tags, source: "recorded", rate: 1000 }));
  await killed.write.append(
    id,
    [0, 1, 2].map((axis) => Float64Array.from({ length: 2000 }, (_, i) => air(i)[axis])),
  );
  await killed.close();

  const { page, engine, device, sees, play, labels } = await openWithPlan(context, projectPath);
  await sees(/"P \(no cut\)" was interrupted\. The run was never closed/);
  await page.getByRole("row", { name: "0.05 400 Next" }).waitFor();
  await press(page, "Repeat P (no cut)");
  const record = async (interrupted = false) => {
    await press(page, "Record");
    await page.getByRole("row", { name: "Recording" }).waitFor();
    await play(toothed(1), 600);
    if (interrupted) device.pullOut();
    if (interrupted) await sees("Rig lost");
    await press(page, "Stop");
    await soon(async () => (await engine.call("session.get", undefined)).activity).toBe("connected");
  };
  await play(toothed(1), 100);
  await record();
  expect((await labels())[1]).toEqual(["P f0.05", "complete", 0.05]);

  await press(page, "Repeat P f0.05");
  await record(true);
  await sees("The repeat is still next.");
  await device.plugIn();
  await sees("Streaming");
  await record();
  await page.getByRole("row", { name: "0.05 400 ✓" }).waitFor();
  expect((await labels()).slice(1)).toEqual([
    ["P f0.05 (2)", "interrupted", 0.05],
    ["P f0.05", "complete", 0.05],
  ]);

  await press(page, "Edit plan…");
  await fillIn(page, { "Feed 2": "0.11" });
  expect(await page.getByText("leaves the plan").count()).toBe(0);
  await fillIn(page, { "Feed 1": "0.06" });
  await sees('"P f0.05" leaves the plan');
});

it("the rig keeps its zero through Edit rig, and its plot in a small window", async (context) => {
  const { page, sees } = await openWithPlan(context);
  const fx = () => page.getByRole("group", { name: "Fx", exact: true }).textContent();
  await press(page, "Zero");
  await soon(fx).toMatch(/^Fx0\.0 NPeak/);
  await press(page, "Edit rig…");
  await submit(page, "Cancel");
  expect(await fx()).toMatch(/^Fx0\.0 NPeak/);
  await press(page, "Edit rig…");
  await press(page, "Listen to the port");
  await page.getByRole("group", { name: "Raw lines" }).waitFor();
  await submit(page, "Cancel");
  await sees("Streaming");
  await soon(fx).toMatch(/^Fx0\.0 NPeak/);

  await page.setViewportSize({ width: 1024, height: 640 });
  await soon(async () => (await page.getByRole("img", { name: "Live forces" }).boundingBox())!.height).toBeGreaterThan(
    160,
  );

  await press(page, "Edit rig…");
  await fillIn(page, { "Scale of Fx": "200" });
  await submit(page, "Save and connect");
  await soon(fx).toMatch(/^Fx60\.0 NNot zeroed/);
});
