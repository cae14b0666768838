import { expect, it } from "vitest";
import { storedCut } from "../app/studies/studies.js";
import { fillIn, goTo, openApp } from "../support/app.js";
import { projectWith } from "../support/runs.js";

it("shows the quantities of warnings, errors and faults in the user's units, and leaves names alone", async (context) => {
  const [clipped, forces] = storedCut(0.12, { name: "Slot 3 mm" });
  const limit = 44.4822;
  const flat = forces.map((axis) => axis.map((force) => Math.max(-limit, Math.min(limit, force))));
  const tooWide = storedCut(0.1, {
    name: "Wide 20 mm",
    conditions: { cut: { rpm: 1200, depth: 3, feed: 0.1, width: 20 } },
  });
  const { page, engine } = await openApp(context, { projectPath: projectWith([clipped, flat], tooWide) });

  // This error comes from a schema, through a job's thread and over the wire.
  await goTo(page, "Calibrate");
  await page.getByText(/\("Wide 20 mm"\): exceeds the cutter's 12 mm diameter/).waitFor();
  await engine.call("session.setPreferences", { lengthUnit: "in", forceUnit: "lbf" });
  await page.getByText(/\("Wide 20 mm"\): exceeds the cutter's 0.472 in diameter/).waitFor();

  await goTo(page, "Runs");
  await page.getByText("Slot 3 mm").first().click();
  await page.getByText(/cut off flat \(Fx at −?10 lbf/).waitFor();

  await goTo(page, "Predict");
  await fillIn(page, { Feed: "5" });
  await page.getByText(/^Exceeds the cutter's [\d.]+ in diameter; give the feed in inches per tooth/).waitFor();
  expect(await page.getByRole("alert").first().textContent()).toMatch(/feed: exceeds the cutter's [\d.]+ in diameter/);
});
