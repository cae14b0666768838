// Each fact has one owner, so a second plan, a correction or a study opened again shows nothing that is no longer true.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import type { Engine } from "../../app/engine/engine.js";
import { readRecording } from "../../app/io.js";
import { runSetupOf, SIMULATED, SIMULATED_RIG } from "../../app/rig/rig.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { storedCut } from "../app/studies/studies.js";
import { chooseFiles, expectAccessible, fillIn, goTo, openApp, press, savedFile, submit } from "../support/app.js";
import { referenceData } from "../support/reference-data.js";
import { newRun, projectWith } from "../support/runs.js";

type Stored = Parameters<typeof projectWith>[0];

const FEEDS = [0.04, 0.08, 0.12];
const SLOT_TOOL = { shape: "flat", diameter: 25, flutes: 2, helix: 45 } as const;
const soon = <Value>(look: () => Value) => expect.poll(look, { timeout: 60_000 });
const filesIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));
const runsOf = (engine: Engine) => engine.call("runs.list", undefined);
const overrides = (page: Page) => page.getByRole("region", { name: "For this study alone" });
const codesOf = async (engine: Engine, ...ids: number[]) =>
  (await engine.call("study.calibrate", { study: { runs: ids.map((id) => ({ id })) } })).warnings.map(
    ({ code }) => code,
  );

async function shownKtc(page: Page) {
  const row = page.getByRole("table", { name: "Coefficients", exact: true }).getByRole("row", { name: "Ktc" });
  return parseFloat(await row.locator("th, td").nth(1).innerText());
}

it("an opened study follows its runs, shows what it overrules, and outlasts Save conditions", async (context) => {
  const { page, engine } = await openApp(context);
  await goTo(page, "Calibrate");
  await chooseFiles(page, "Open study…", filesIn(join(import.meta.dirname, "../../examples/simulated-slot")));
  await page.locator("[aria-busy=false]").getByRole("heading", { name: "Simulated slot" }).waitFor();
  expect(await overrides(page).count()).toBe(0);
  const { name } = (await runsOf(engine))[1];

  // A run that was chosen on Validate gives way to a new check run.
  await goTo(page, "Validate");
  await press(page, (await runsOf(engine))[3].name);
  await goTo(page, "Calibrate");
  await page.getByLabel(`Only predict ${name}`).check();
  await goTo(page, "Validate");
  await page.locator("figcaption").getByText(`${name} (check run, not fitted, simulated)`).waitFor();
  await goTo(page, "Calibrate");
  const ktc = await shownKtc(page);

  await goTo(page, "Runs");
  await page.getByLabel("Tick all").check();
  await press(page, "Conditions of the ticked runs");
  await fillIn(page, { Axes: "-x,-y,z" });
  await submit(page, "Save conditions");
  await page.locator(".toasts").getByRole("button", { name: "Calibrate" }).click();
  await page.getByRole("heading", { name: "Simulated slot" }).waitFor();
  expect(await page.getByLabel(`Only predict ${name}`).isChecked()).toBe(true);
  await soon(() => shownKtc(page)).toBe(-ktc);

  await fillIn(page, { Axes: "x,y,z" });
  await overrides(page).getByText("Stored with 5 runs: -x,-y,z").waitFor();
  await soon(() => shownKtc(page)).toBe(ktc);
  await expectAccessible(page);
  await press(page, "Drop the study's axes");
  await soon(() => shownKtc(page)).toBe(-ktc);
  await press(page, "Undo the last edit");
  await press(page, "Store in the runs: the study's axes");
  await overrides(page).waitFor({ state: "detached" });
  expect((await runsOf(engine)).map(({ axes }) => axes)).toEqual(Array(5).fill("x,y,z"));
});

it("a cutter and feeds typed on Calibrate reach the runs, and are undone in turn", async (context) => {
  const bare = FEEDS.map((feed): Stored => [newRun(`f ${feed}`, { rate: 2500 }), storedCut(feed)[1]]);
  const { page, engine } = await openApp(context, { projectPath: projectWith(...bare) });
  const stored = async () => (await runsOf(engine)).map(({ conditions: { tool, cut } }) => [tool?.flutes, cut?.feed]);
  const { diameter, flutes, helix } = SIMULATED.tool;
  await goTo(page, "Calibrate");
  await press(page, "Enter the tool and cut…");
  await fillIn(page, { Diameter: `${diameter}`, Flutes: `${flutes}`, Helix: `${helix}` });
  await fillIn(page, { "Spindle speed": "1200", "Depth of cut": "3" });
  await submit(page, "Apply");
  await fillIn(page, { "Feed of f 0.04": "0.04", "Feed of f 0.08": "0.08", "Feed of f 0.12": "0.21" });
  await soon(stored).toEqual([0.04, 0.08, 0.21].map((feed) => [flutes, feed]));
  await press(page, "Undo the last edit");
  await soon(stored).toEqual([0.04, 0.08, undefined].map((feed) => [flutes, feed]));
  await soon(() => page.getByLabel("Feed of f 0.12").inputValue()).toBe("");
  await fillIn(page, { "Feed of f 0.12": "0.12" });
  await soon(() => shownKtc(page)).toBeCloseTo(800, -2);
  expect(await overrides(page).count()).toBe(0);
});

it("a zip of the real slots with 4 flutes gives the true Ktc in a new project, once that is corrected", async (context) => {
  const folder = referenceData(context, "slot-5-feeds");
  const { page, engine } = await openApp(context);
  for (const tableFeed of [300, 600, 900, 1200, 1500]) {
    const conditions = { tool: { ...SLOT_TOOL, flutes: 4 }, cut: { rpm: 6000, depth: 3 }, entered: { tableFeed } };
    const path = join(folder, `6-n6000f${tableFeed}ap3ae25.csv`);
    await engine.call("import.file", { path, options: {}, conditions, axes: "y,x,-z" });
  }
  await goTo(page, "Calibrate");
  await press(page, "Save study…");
  const zip = await savedFile(page, () => press(page, "Zip with recordings"));
  await engine.call("session.openProject", { path: join(engine.session.project.path, "../other"), create: true });
  await page.getByRole("button", { name: "Project: other" }).waitFor();
  await chooseFiles(page, "Open study…", [zip.path]);
  await page.getByRole("button", { name: "Use 2 flutes", exact: true }).first().click();
  await soon(() => shownKtc(page)).toBeCloseTo(959, -1);
});

it("the real slots, joined end to end, split into five that follow their recording's scale", async (context) => {
  const folder = referenceData(context, "slot-5-feeds");
  const slots = await Promise.all(
    [300, 600, 900, 1200, 1500].map((feed) => readRecording(join(folder, `6-n6000f${feed}ap3ae25.csv`))),
  );
  const forces = (["x", "y", "z"] as const).map((axis) => slots.flatMap((slot) => [...slot[axis]!]));
  const conditions = { tool: SLOT_TOOL, cut: { rpm: 6000, depth: 3 } };
  const projectPath = projectWith([newRun("Joined", { rate: slots[0].rate, conditions, axes: "y,x,-z" }), forces]);
  const { page, engine } = await openApp(context, { projectPath });
  await goTo(page, "Runs");

  const { bytes } = await savedFile(page, () => press(page, "Save Signal as CSV"));
  const [heading, ...lines] = bytes.toString().trim().split("\n");
  expect(heading).toBe("Time [s],Fx [N],Fy [N],Fz [N]");
  expect(lines.map((line) => Number(line.split(",")[2]))).toEqual(forces[1]);

  await press(page, "Split into 5 runs…");
  await fillIn(page, Object.fromEntries([1, 2, 3, 4, 5].map((cut) => [`Feed of cut ${cut}`, `${cut / 40}`])));
  await submit(page, "Make 5 runs");
  await goTo(page, "Calibrate");
  await soon(() => shownKtc(page)).toBeCloseTo(959, -1);
  const ktc = await shownKtc(page);

  await goTo(page, "Runs");
  await page.getByLabel("Tick Joined", { exact: true }).check();
  await press(page, "Correct the scale of the ticked runs");
  await fillIn(page, { "Scale that Fx was recorded with": "100", "True scale of Fx": "200" });
  await press(page, "All as Fx");
  await submit(page, "Correct");
  await goTo(page, "Calibrate");
  await soon(() => shownKtc(page)).toBeCloseTo(2 * ktc, -1);
  await press(page, "Undo the last edit");
  await soon(() => shownKtc(page)).toBe(ktc);
  expect((await runsOf(engine)).filter(({ correction }) => correction)).toEqual([]);
});

it("axes found from a second plan leave the first alone", async (context) => {
  const rig = { ...SIMULATED_RIG, name: "9257B" };
  const plan = (name: string, turned: boolean) =>
    FEEDS.map((feed): Stored => {
      const [run, [x, y, z]] = storedCut(feed, { name: `${name} ${feed}`, rig, tags: [name] });
      return [
        { ...run, conditions: { ...run.conditions, material: name } },
        turned ? [y, x.map((force) => -force), z] : [x, y, z],
      ];
    });
  const { page, engine } = await openApp(context, {
    projectPath: projectWith(...plan("A", false), ...plan("B", true)),
  });
  await engine.call("rigs.save", rig);
  await goTo(page, "Calibrate");
  await press(page, "Show 1 warning");
  await press(page, "Use -y,x,z");
  await page
    .getByRole("dialog")
    .getByLabel(/^3 runs of .*#A/)
    .waitFor();
  await expectAccessible(page);
  await submit(page, "Leave them");
  const everyAxes = [...(await runsOf(engine)), (await engine.call("rigs.list", undefined))[0]].map(({ axes }) => axes);
  expect(everyAxes).toEqual([...Array(3).fill(undefined), ...Array(4).fill("-y,x,z")]);
});

it("weights in mid-plan offer their scales to the earlier runs, and two scales are never called good", async (context) => {
  const rig = {
    ...SIMULATED_RIG,
    name: "Mistyped",
    inputs: SIMULATED_RIG.inputs.map(({ signal }) => ({ signal, scale: 206 })),
  };
  const { matrix, zero } = runSetupOf(SIMULATED_RIG).scaling;
  const earlier = FEEDS.slice(0, 2).map((feed): Stored => {
    const [run, forces] = storedCut(feed);
    const raw = forces.map((axis, i) => axis.map((force) => force / matrix[i][i] + zero[i]));
    return [{ ...run, ...runSetupOf(rig), rate: run.rate }, raw];
  });
  const { page, engine } = await openApp(context, { projectPath: projectWith(...earlier) });
  await engine.call("rigs.save", rig);
  await engine.call("live.connect", { name: rig.name });
  await press(page, "Check with weights…");
  for (const [i, mass] of ["0", "20"].entries()) {
    await page.getByLabel("Mass").fill(mass);
    await press(page, "Take a reading");
    await page.getByRole("button", { name: `Remove reading ${i + 1}` }).waitFor();
  }
  await press(page, "Correct the rig's scales and crosstalk");
  await page
    .getByRole("dialog")
    .getByLabel(/^2 runs of/)
    .waitFor();

  const setup = runSetupOf((await engine.call("rigs.list", undefined))[0]);
  const [later, forces] = storedCut(0.12);
  const writer = new ProjectWriter(engine.session.project.path);
  const id = writer.beginRun({ ...later, ...setup, rate: later.rate });
  writer.append(
    id,
    forces.map((axis, i) => axis.map((force) => force / matrix[i][i] + zero[i])),
  );
  writer.finishRun(id, "complete");
  writer.close();
  expect(await codesOf(engine, 1, 2, 3)).toContain("mixed-scales");

  await submit(page, "Correct the ticked");
  const [first] = await runsOf(engine);
  expect(first.scaling.matrix.flat()).toEqual(setup.scaling.matrix.flat().map((gain) => expect.closeTo(gain, 12)));
  expect(await codesOf(engine, 1, 2, 3)).not.toContain("mixed-scales");
  await press(page, "Undo the last edit");
  await soon(async () => (await runsOf(engine))[0].scaling).toEqual(runSetupOf(rig).scaling);
});
