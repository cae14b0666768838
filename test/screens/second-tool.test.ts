// Dynamics and Predict the second time round: another workpiece, another tool, a correction and a restart.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { TIP_KIND } from "../../app/runtime/saved-dynamics.js";
import { Project } from "../../native-bridge/store/project.js";
import { lines } from "../app/formats/text-file.js";
import { mode } from "../calibration/dynamics/check-cases.js";
import { tappedDynamometer, tappedTool } from "../calibration/dynamics/struck-structures.js";
import { randomFrom } from "../lab/random.js";
import { chooseFiles, fillIn, goTo, openApp, press, submit } from "../support/app.js";
import { projectWith } from "../support/runs.js";
import { scratchFolder } from "../support/scratch.js";

const FLAT = { shape: "flat", diameter: 12, flutes: 2 } as const;
const MODES = [{ frequency: 900, damping: 0.03, stiffness: 200 }];
const soon = <Value>(look: () => Value) => expect.poll(look, { timeout: 60_000 });
const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();
const sees = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();
const valueOf = (page: Page, label: string) => page.getByLabel(label, { exact: true }).last().inputValue();

function fileOf(header: string, { rate, hammer, responses }: ReturnType<typeof tappedTool>): string {
  const path = join(scratchFolder(), "hit.csv");
  const row = (i: number) => [i / rate, hammer[i], ...responses.map((values) => values[i])].join();
  writeFileSync(path, `Time [s],Hammer [N],${header}\n${lines(hammer.length, row)}`);
  return path;
}

it("a saved tap test hands neither its hits nor its unit to the next", async (context) => {
  const random = randomFrom("second");
  const { page, engine } = await openApp(context);
  await goTo(page, "Dynamics");
  await openTab(page, "Tap the dynamometer");
  const blows = () =>
    [0, 1, 2].map((axis) =>
      fileOf("Fx [N],Fy [N],Fz [N]", tappedDynamometer([0, 0, 0].with(axis, 1), random, { seconds: 0.08 })),
    );
  await chooseFiles(page, "Add files…", blows());
  await press(page, "Save the response");
  await sees(page, "This test is saved.");
  await chooseFiles(page, "Add files…", blows());
  await page.getByText("This test is saved.").waitFor({ state: "detached" });
  expect(await page.getByRole("list", { name: "Sources" }).getByRole("listitem").count()).toBe(3);

  await openTab(page, "Tap the tool");
  const hit = () => [fileOf("Acceleration [m/s²]", tappedTool([mode(900, 0.03, 10)], random, { seconds: 0.06 }))];
  await chooseFiles(page, "Add files…", hit());
  await page.getByText("Where the files do not say").click();
  await fillIn(page, { "Unit of the response": "g" });
  await page
    .getByRole("table", { name: "Modes" })
    .getByText(/^(1\.0|0\.9)\d*( ±.*)?$/)
    .first()
    .waitFor();
  await press(page, "Save the modes…");
  expect(await valueOf(page, "Diameter")).toBe("");
  await fillIn(page, { Diameter: "10", Flutes: "3" });
  await submit(page, "Save");
  await chooseFiles(page, "Add files…", hit());
  await page.getByText("This test is saved.").waitFor({ state: "detached" });
  await press(page, "Save the modes…");
  await submit(page, "Save");
  const [{ x, y, tool }] = await engine.call("tips.list", undefined);
  expect(tool).toMatchObject({ diameter: 10, flutes: 3 });
  expect([x!.modes[0].stiffness * 9.81, y!.modes[0].stiffness]).toEqual([expect.closeTo(10, 0), expect.closeTo(10, 0)]);
});

it("modes stay with their cutter and their warnings, and the planned cutter stays the user's", async (context) => {
  const projectPath = projectWith();
  const project = await Project.open(projectPath);
  await project.write.saveDocument("tool", "A", FLAT);
  await project.write.saveDocument(TIP_KIND, "A", { x: { modes: MODES, simulated: true, test: {} } });
  await project.close();
  const { page, engine } = await openApp(context, { projectPath });
  await goTo(page, "Predict");
  await fillIn(page, { Diameter: "16" });
  await sees(page, "not checked for chatter. No modes are saved for this cutter.");
  await goTo(page, "Dynamics");
  await openTab(page, "Stability lobes");
  await sees(page, "This cutter has not been tapped");
  expect(await valueOf(page, "Diameter")).toBe("16");
  await page.getByLabel("Method").selectOption("zero-order");

  await page.getByLabel("Tapped tool").selectOption("A");
  await press(page, "Edit…");
  await fillIn(page, { "Frequency of mode 1 in x": "950", "Name of the tool": "B" });
  await submit(page, "Save");
  await sees(page, '"B" was not tapped in y');
  await sees(page, 'The modes of "B" come from simulated taps');

  await press(page, "Type modes…");
  for (const axis of ["x", "y"])
    await fillIn(page, {
      [`Frequency of mode 1 in ${axis}`]: "700",
      [`Damping of mode 1 in ${axis}`]: "3",
      [`Stiffness of mode 1 in ${axis}`]: "200",
    });
  await page.getByRole("dialog").getByLabel("Diameter", { exact: true }).fill("20");
  await page.getByLabel("Name of the tool").fill("C");
  await submit(page, "Save");
  await sees(page, /The planned cut is stable.*“C”/);
  expect([await valueOf(page, "Tapped tool"), await valueOf(page, "Diameter")]).toEqual(["C", "20"]);

  await press(page, "Forget this tool");
  await page.getByRole("button", { name: "Keep as a tool…" }).waitFor();
  await goTo(page, "Predict");
  await sees(page, /The planned cut is stable.*“C”/);
  await fillIn(page, { Diameter: "8" });
  await sees(page, "No modes are saved for this cutter.");
  await expect(engine.call("tools.save", { name: "C", tool: FLAT })).rejects.toThrow(/another cutter/);
});

it("an answer goes with its input, and what was typed outlasts a restart", async (context) => {
  const { page, engine, app } = await openApp(context);
  await engine.call("tools.save", { name: "A", tool: FLAT });
  await engine.call("tips.saveModes", { name: "A", x: MODES, y: MODES });
  await goTo(page, "Predict");
  await page.getByLabel("Forces from").selectOption("typed");
  await page.getByLabel("Saved tool").selectOption("A");
  const stable = page.getByText("The planned cut is stable.");
  await stable.waitFor();

  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/lobes.check", (route) => held.then(() => route.continue()), { times: 1 });
  await fillIn(page, { "Spindle speed": "9000" });
  await sees(page, "Checking the planned cut for chatter");
  expect(await stable.count()).toBe(0);
  release();
  await sees(page, /stable\. At 9000/);

  await fillIn(page, { "Depth of cut": "4o" });
  await sees(page, "Mend the marked field");
  await sees(page, "was not checked for chatter");
  expect(await stable.count()).toBe(0);
  await fillIn(page, { "Depth of cut": "3", Ktc: "-900" });
  await sees(page, /Ktc is -900\sN\/mm², but cutting takes power/);
  expect(await page.getByText("Mean power").count()).toBe(0);
  await fillIn(page, { Ktc: "900" });

  await engine.call("session.setPreferences", { lengthUnit: "in" });
  await soon(() => valueOf(page, "Diameter")).toBe("0.47244");
  await fillIn(page, { Diameter: "0.4" });
  await sees(page, "No modes are saved for this cutter.");
  await fillIn(page, { Diameter: "0.47244" });
  await stable.waitFor();
  await engine.call("session.setPreferences", { lengthUnit: "mm" });

  await openTab(page, "Tooth friction");
  await fillIn(page, { "Measured chip": "0.09" });
  await goTo(page, "Dynamics");
  await openTab(page, "Stability lobes");
  await page.getByLabel("Method").selectOption("zero-order");
  await fillIn(page, { "Highest speed": "12000" });
  await page.getByRole("heading", { name: /Best speeds/ }).waitFor();
  await soon(() => engine.call("forms.read", undefined)).toMatchObject({ lobes: { spindle: { maxRpm: 12_000 } } });
  // The page holds all of these, so a new one stands for a restart. A form that was stored wrongly starts afresh.
  await engine.call("forms.save", { name: "scallops", values: { height: "low" } });
  await page.goto("about:blank");
  await page.goto(app.url);
  await goTo(page, "Predict");
  await sees(page, /stable\. At 9000/);
  expect([await valueOf(page, "Ktc"), await valueOf(page, "Depth of cut")]).toEqual(["900", "3"]);
  await openTab(page, "Tooth friction");
  expect(await valueOf(page, "Measured chip")).toBe("0.09");
  await openTab(page, "Scallops");
  expect(await valueOf(page, "Wanted scallop")).toBe("10");
  await goTo(page, "Dynamics");
  await openTab(page, "Stability lobes");
  expect(await valueOf(page, "Highest speed")).toBe("12000");
});
