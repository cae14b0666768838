import { expect, it } from "vitest";
import { expectAccessible, goTo, openApp, press } from "../support/app.js";

it("opens a warning's entry in the manual, and follows the manual's links, with no network", async (context) => {
  const { page, app } = await openApp(context);
  const asked: string[] = [];
  page.on("request", (request) => asked.push(request.url()));
  await goTo(page, "Calibrate");
  await press(page, "Try the example");
  await page.getByRole("button", { name: /^Show \d+ warning/ }).click();
  await press(page, "runout");
  const manual = page.getByRole("dialog", { name: "Manual" });
  const entry = manual.locator("[aria-current=location]");
  expect(await entry.innerText()).toMatch(/^runout.*clamp the tool truer/s);
  const [box, frame] = [(await entry.boundingBox())!, (await manual.getByRole("article").boundingBox())!];
  expect(box.y).toBeGreaterThan(frame.y);
  expect(box.y + box.height).toBeLessThan(frame.y + frame.height);

  await manual.getByRole("list", { name: "Pages" }).getByRole("link", { name: "Methods" }).click();
  await manual.getByRole("heading", { name: "Mean method" }).waitFor();
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await page.getByRole("region", { name: "Verdict" }).getByText("Good.").waitFor();
  expect(asked.filter((url) => !url.startsWith(new URL(app.url).origin) && !url.startsWith("data:"))).toEqual([]);
});

it("searches the manual, and shows each passage with the words marked", async (context) => {
  const { page } = await openApp(context);
  await press(page, "Manual");
  const manual = page.getByRole("dialog", { name: "Manual" });
  const [hits, shown] = [
    manual.getByRole("list", { name: "Found" }).getByRole("link"),
    manual.locator("[aria-current=location]"),
  ];
  await manual.getByRole("link", { name: "Glossary" }).first().click();
  await page.keyboard.press("Control+f");
  await page.keyboard.type("cdc DATAQ");
  await hits.getByText("Devices: DATAQ").click();
  await expect.poll(() => shown.innerText()).toContain("CDC mode");
  const marked = await page.evaluate<string[]>(
    "[...CSS.highlights.get('found')].map((r) => r.startContainer.data.slice(r.startOffset, r.endOffset).toUpperCase())",
  );
  expect(new Set(marked)).toEqual(new Set(["CDC", "DATAQ"]));
  await expectAccessible(page);

  // A warning's own entry comes before any mention of it, and Enter steps through them.
  const field = manual.getByRole("searchbox");
  await field.fill("samples-missing");
  await field.press("Enter");
  await expect.poll(() => shown.innerText()).toMatch(/^samples-missing/);
  await field.press("Enter");
  await expect.poll(() => shown.innerText()).toMatch(/^(?!samples-missing).*samples-missing/s);

  await field.fill("<b>(a[+\\");
  await manual.getByText("No passage holds all these words.").waitFor();
  await field.fill("");
  await manual.getByRole("list", { name: "Pages" }).waitFor();
});
