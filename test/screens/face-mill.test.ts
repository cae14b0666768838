import { expect, it } from "vitest";
import { storedCut } from "../app/studies/studies.js";
import { fillIn, goTo, openApp, press, submit } from "../support/app.js";
import { projectWith } from "../support/runs.js";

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
