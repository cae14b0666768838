import { expect, it } from "vitest";
import { storedCut } from "../app/studies/studies.js";
import { roughCase } from "../lab/rough.js";
import { fillIn, goTo, openApp, press, submit } from "../support/app.js";
import { newRun, projectWith } from "../support/runs.js";

it("states a face mill for a run and for a study, and takes it back", async (context) => {
  const runs = [0.04, 0.08, 0.12].map((feed) =>
    storedCut(feed, { conditions: { cut: { rpm: 1200, depth: 3, feed, width: 6, direction: "up" } } }),
  );
  const { page, engine } = await openApp(context, { projectPath: projectWith(...runs) });
  const storedCuts = async () => (await engine.call("runs.list", undefined)).map(({ conditions }) => conditions.cut);

  await goTo(page, "Calibrate");
  await press(page, "Edit the tool and cut");
  await page.getByRole("dialog").getByLabel("Direction").selectOption({ label: "Offset (face mill)" });
  await fillIn(page, { "Offset to the left": "-1" });
  await page
    .getByRole("dialog")
    .getByText(/^Face: /)
    .waitFor();
  await submit(page, "Apply");
  await page
    .getByText(/6.mm wide, offset 1.mm right/)
    .first()
    .waitFor();
  await press(page, "Undo");
  await page
    .getByText(/up, 6.mm wide/)
    .first()
    .waitFor();

  await goTo(page, "Runs");
  await page.getByText("f 0.04").first().click();
  await press(page, "Conditions…");
  expect(await page.getByLabel("Offset of f 0.04").count()).toBe(0);
  await page.getByLabel("Direction of f 0.04").selectOption({ label: "Offset" });
  await fillIn(page, { "Offset of f 0.04": "1,5" });
  await submit(page, "Save conditions");
  expect((await storedCuts())[0]).toEqual({ rpm: 1200, depth: 3, feed: 0.04, width: 6, offset: 1.5 });
  await press(page, "Conditions…");
  await page.getByLabel("Direction of f 0.04").selectOption({ label: "Down" });
  await submit(page, "Save conditions");
  expect((await storedCuts())[0]).toEqual({ rpm: 1200, depth: 3, feed: 0.04, width: 6, direction: "down" });
});

it("applies a proposed offset over the direction of the runs and of the study, and undoes it", async (context) => {
  const { study, recordings } = roughCase("face-centred", 1);
  const runs = recordings.map(({ signal: { rate, forces } }, i): Parameters<typeof projectWith>[0] => {
    const conditions = { tool: study.tool, cut: { ...study.cut, feed: study.runs[i].feed } };
    return [newRun(`Face ${i + 1}`, { rate, axes: study.axes, conditions }), forces];
  });
  const { page, engine } = await openApp(context, { projectPath: projectWith(...runs) });
  const firstCut = async () => (await engine.call("runs.list", undefined))[0].conditions.cut;
  const proposal = page.getByRole("button", { name: /^Use (a centred cutter|an offset of)/ });
  await engine.call("study.keep", { study: { cut: { direction: "down" }, runs: [1, 2, 3, 4].map((id) => ({ id })) } });

  await goTo(page, "Calibrate");
  await proposal.first().waitFor();
  await proposal.first().click();
  await page.getByText("Good.", { exact: true }).waitFor();
  const { direction, offset } = (await firstCut())!;
  expect([direction, Math.abs(offset!) < 1]).toEqual([undefined, true]);
  await press(page, "Undo");
  await expect.poll(firstCut).toEqual(runs[0][0].conditions!.cut);
  await proposal.first().waitFor();
});
