import type { Page } from "playwright-core";
import { expect, it, type TestContext } from "vitest";
import { PLOT_COLORS } from "../../app/presentation/plot.js";
import { SIMULATED, SIMULATED_RIG } from "../../app/rig/rig.js";
import { SIMULATED_PLAN } from "../../app/rig/test-plan.js";
import { plugInDevice, toothed } from "../app/recording/plugged-device.js";
import { expectAccessible, fillIn, goTo, openApp, press, submit } from "../support/app.js";

const soon = <Value>(look: () => Value) => expect.poll(look, { timeout: 60_000 });
const readout = (page: Page, name: string) => page.getByRole("group", { name, exact: true }).textContent();
const picture = (page: Page) =>
  page.getByRole("img", { name: "Live forces" }).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

/** How many rows of the live plot hold the colour of an axis. */
function rowsDrawn(page: Page, axis: "x" | "y" | "z") {
  return page.getByRole("img", { name: "Live forces" }).evaluate((canvas: HTMLCanvasElement, hex) => {
    const color = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
    const rows = new Set<number>();
    for (let i = 0; i < data.length; i += 4) {
      if (color.every((part, k) => Math.abs(data[i + k] - part) < 25)) rows.add(Math.floor(i / 4 / canvas.width));
    }
    return rows.size;
  }, PLOT_COLORS[axis][0]);
}

async function openConnected(context: TestContext) {
  const [opened, device] = [await openApp(context), await plugInDevice(context)];
  await opened.engine.call("rigs.save", device.rig);
  await press(opened.page, `Connect to ${device.path}`);
  await opened.page.getByText("Streaming").waitFor();
  const runs = () => opened.engine.call("runs.list", undefined);
  const storesMore = async () => {
    const before = (await runs()).at(-1)?.samples ?? 0;
    await soon(async () => (await runs()).at(-1)?.samples ?? 0).toBeGreaterThan(before + 300);
  };
  return { ...opened, device, runs, storesMore };
}

it("takes a new user from the simulated rig to coefficients and their comparison", async (context) => {
  const { page, engine } = await openApp(context);
  await press(page, "Try the simulated rig");
  await page.getByRole("group", { name: "Link health" }).getByText("Simulated").waitFor();
  await page.getByRole("row", { name: "0.04 320 Next" }).waitFor();
  await press(page, "Cut and record the plan");
  await soon(() => readout(page, "Fy")).toMatch(/Peak \d{3}\.\d N/);
  await soon(() => rowsDrawn(page, "y")).toBeGreaterThan(100);
  await page.getByRole("region", { name: "Fit so far" }).getByRole("img").waitFor();
  await page.getByRole("button", { name: "Calibrate these 5 runs" }).waitFor();
  await expectAccessible(page);
  await press(page, "Calibrate these 5 runs");

  const runs = await engine.call("runs.list", undefined);
  expect(runs.map(({ conditions }) => conditions.cut?.feed)).toEqual(SIMULATED.feeds);
  expect(runs.every(({ simulated, status }) => simulated && status === "complete")).toBe(true);
  for (const name of ["Ktc", "Krc"] as const) {
    const row = page.getByRole("table", { name: "Coefficients", exact: true }).getByRole("row", { name });
    const shown = parseFloat(await row.locator("th, td").nth(1).innerText());
    expect(Math.abs(shown / SIMULATED.coefficients[name] - 1)).toBeLessThan(0.03);
  }
  await press(page, "Validate");
  await page.getByRole("tab", { name: "Errors" }).click();
  await page.getByRole("table", { name: "Errors" }).getByText("Simulated slots f0.12").first().waitFor();
});

it("sets up a rig from the raw lines of a real port, and plots its constant signal", async (context) => {
  const [{ page, engine }, device] = [await openApp(context), await plugInDevice(context)];
  device.volts = () => [1.5, -0.25, 0.5];
  await press(page, "Set up a real rig…");
  await page.getByLabel("Rig name").fill("<b>9257B</b> & 'co'");
  await page.getByLabel("Port", { exact: true }).fill(device.path);
  await press(page, "Listen to the port");
  expect(await page.getByRole("group", { name: "Raw lines" }).textContent()).toContain(";1,500;-0,250;0,500");
  await press(page, "Use this format");
  expect(Number(await page.getByLabel("Sample rate").inputValue())).toBeCloseTo(1000, -3);
  await page.getByLabel("Sample rate").fill("1000");
  // Such as "1234;1,500;-0,250;0,500" and CRLF: 25 bytes, of ten bits each.
  await page.getByText(/115200 baud carries about .* at least 2[45]0000 baud/).waitFor();
  await page.getByLabel("Baud rate").fill("921600");
  await page.getByText("Still needed: a scale for each force").waitFor();
  for (const [force, scale] of Object.entries({ Fx: "100", Fy: "200", Fz: "50,5" })) {
    await page.getByLabel(`Scale of ${force}`).fill(scale);
  }
  await expectAccessible(page);
  await press(page, "Save and connect");

  await soon(() => readout(page, "Fx")).toContain("150.0 N");
  expect(await readout(page, "Fy")).toContain("-50.0 N");
  for (const axis of ["x", "y", "z"] as const) await soon(() => rowsDrawn(page, axis)).toBeGreaterThan(0);
  const [saved] = await engine.call("rigs.list", undefined);
  expect(saved).toMatchObject({ name: "<b>9257B</b> & 'co'", device: { columns: ["n", "x", "y", "z"] } });
  expect(saved.inputs[2]).toEqual({ signal: "z", scale: 50.5 });

  await press(page, "Edit rig…");
  await press(page, "Save and connect");
  await press(page, "Zero");
  await soon(() => readout(page, "Fx")).toMatch(/^Fx0\.0 N/);
  expect((await engine.call("rigs.list", undefined))[0]).toEqual(saved);
});

it("tells of a pulled cable on any screen, reconnects, and marks the gap in the run", async (context) => {
  const { page, device, runs, storesMore } = await openConnected(context);
  await page.keyboard.press("Space");
  await storesMore();
  await goTo(page, "Predict");
  device.pullOut();
  await page.getByText("The rig was lost").waitFor();
  await goTo(page, "Record");
  await page.getByRole("alert").getByText("the run goes on, with the gap marked").waitFor();
  await device.plugIn();
  await page.getByText("Streaming").waitFor();
  await storesMore();
  await page.keyboard.press("Space");
  await page.getByRole("row", { name: "Run 1 Gap" }).waitFor();

  const [run] = await runs();
  const gap = run.marks.find(({ message }) => message?.includes("was away"))!;
  expect(run.status).toBe("complete");
  expect(gap.from).toBeGreaterThan(300);
  expect(gap.to - gap.from).toBeGreaterThan(400);
  expect(run.samples).toBeGreaterThan(gap.to);
});

it("records every sample while the display is paused, the window frozen and then closed", async (context) => {
  const { page, app, engine, device, runs, storesMore } = await openConnected(context);
  device.volts = (sample) => [(sample % 5000) / 1000, 0, 0];
  await press(page, "Spectrum");
  await page.getByRole("img", { name: "Live spectrum" }).waitFor();
  await press(page, "Pause display");
  // The button that was clicked last has the focus, and the space bar still records.
  await page.keyboard.press("Space");
  await storesMore();
  const paused = await picture(page);
  await storesMore();
  expect(await picture(page)).toBe(paused);
  await press(page, "Pause display");
  await soon(() => picture(page)).not.toBe(paused);

  const browser = page.context().browser()!;
  await (await page.context().newCDPSession(page)).send("Page.setWebLifecycleState", { state: "frozen" });
  await storesMore();
  await page.close();
  await storesMore();
  const reopened = await browser.newPage();
  await reopened.goto(app.url);
  await press(reopened, "Stop");
  await soon(async () => (await runs())[0].status).toBe("complete");

  const [run] = await runs();
  const { max } = await engine.call("runs.view", {
    id: run.id,
    from: 0,
    to: Math.min(8000, run.samples),
    width: 8000,
  });
  const ramp = Array.from(max[0], (force) => Math.round(10 * force));
  expect(run).toMatchObject({ lost: 0, rejected: 0 });
  expect(ramp).toEqual(ramp.map((_, i) => (ramp[0] + i) % 5000));
});

it("plans feeds, warns before the cut, and repeats or deletes an overloaded run", async (context) => {
  const { page, device, runs, storesMore } = await openConnected(context);
  await press(page, "New plan…");
  await page.getByText("Still needed: a name, the tool, the speed, the depth").waitFor();
  const { tool, cut } = SIMULATED_PLAN;
  await fillIn(page, {
    "Plan name": "Steel",
    Material: "1045",
    Diameter: `${tool.diameter}`,
    Flutes: `${tool.flutes}`,
  });
  await fillIn(page, { Helix: "30", "Spindle speed": `${cut.rpm}`, "Depth of cut": "10", "Feed 1": "0,05" });
  await expectAccessible(page);
  await press(page, "Save plan");
  await page
    .getByRole("row", { name: `0.05 ${0.05 * SIMULATED_PLAN.tool.flutes * SIMULATED_PLAN.cut.rpm} Next` })
    .waitFor();
  await page.getByText(/Suggested amplifier range: Fx\s±\d+\sN/).waitFor();
  await page.getByText(/Fy may reach .* over the rig's 999\sN/).waitFor();
  await page.getByText("7.5 samples to a tooth").waitFor();

  const record = async () => {
    await press(page, "Record");
    await page.getByRole("row", { name: "Recording" }).waitFor();
    await storesMore();
    await press(page, "Stop");
  };
  device.volts = () => [0, 10, 0];
  await record();
  device.volts = toothed(2);
  await page.getByRole("row", { name: "0.05 400 Overload" }).waitFor();
  await soon(() => readout(page, "Fy")).toMatch(/^Fy[12]\d\d\.\d N/);
  await page.getByText("Overload: Fy.").waitFor();
  await press(page, "Clear");
  await press(page, "Repeat Steel f0.05");
  await record();
  await page.getByRole("row", { name: "0.05 400 ✓" }).waitFor();
  await press(page, "Undo");
  await soon(runs).toMatchObject([{ name: "Steel f0.05", marks: [{ kind: "overload" }] }]);
  await press(page, "Redo");
  await soon(runs).toMatchObject([{ name: "Steel f0.05", marks: [] }]);
  await press(page, "Delete Steel f0.05");
  await page.getByRole("row", { name: "0.05 400 Next" }).waitFor();
  await press(page, "Undo");
  await soon(runs).toMatchObject([{ name: "Steel f0.05", marks: [] }]);
});

it("leaves a feed open after a recording of air, moves runs between rows, and shuffles", async (context) => {
  const { page, engine, device, runs, storesMore } = await openConnected(context);
  await engine.call("plans.save", { ...SIMULATED_PLAN, name: "P", feeds: [0.05, 0.1, 0.15, 0.2] });
  const record = async (volts: typeof device.volts) => {
    device.volts = volts;
    const from = device.printed;
    await soon(() => device.printed).toBeGreaterThan(from + 100);
    await press(page, "Record");
    await page.getByRole("row", { name: "Recording" }).waitFor();
    await storesMore();
    await press(page, "Stop");
    await page.getByRole("row", { name: "Recording" }).waitFor({ state: "detached" });
  };
  const feeds = async () => (await runs()).map(({ name, conditions }) => [name, conditions.cut?.feed]);
  await record((sample) => [0.3, 0.002 * Math.sin(sample ** 2), 0]);
  await page.getByText("No cut was found in the last recording").waitFor();
  await page.getByRole("row", { name: "0.05 400 Next" }).waitFor();
  await record(toothed(2));
  await record(toothed(1));
  await soon(feeds).toEqual([
    ["P (no cut)", undefined],
    ["P f0.05", 0.05],
    ["P f0.1", 0.1],
  ]);

  // They were cut the other way round. The fit still lists them as they were recorded.
  const asked = page.waitForRequest(
    async (request) => request.url().endsWith("study.calibrate") && (await runs())[1].name === "P f0.1",
  );
  await press(page, "Move P f0.05");
  await page.getByLabel("It was cut at").selectOption("1");
  await expectAccessible(page);
  await submit(page, "Move");
  expect((await feeds()).slice(1)).toEqual([
    ["P f0.1", 0.1],
    ["P f0.05", 0.05],
  ]);
  expect((await asked).postDataJSON().study.runs).toEqual([{ id: 2 }, { id: 3 }]);
  // Not the message's button, which a slow fit outlasts.
  await press(page, "Undo the last edit");
  await soon(async () => (await feeds())[1]).toEqual(["P f0.05", 0.05]);

  await press(page, "Edit plan…");
  await page.getByLabel("Repeat the first feed at the end").check();
  await press(page, "Shuffle");
  await submit(page, "Save plan");
  const [plan] = await engine.call("plans.list", undefined);
  expect(plan.feeds.at(-1)).toBe(plan.feeds[0]);
  expect(plan.feeds.slice(0, -1).sort()).toEqual([0.05, 0.1, 0.15, 0.2]);
  expect(plan.feeds.slice(0, -1)).not.toEqual([0.05, 0.1, 0.15, 0.2]);

  // Axes entered in the rig reach its runs when asked to.
  await press(page, "Edit rig…");
  await press(page, "Picture…");
  await page.getByLabel("Fx is positive when pushed").selectOption("right");
  await page.getByLabel("Fy is positive when pushed").selectOption("back");
  await page.locator("[data-feed=back]").click();
  await expectAccessible(page);
  await submit(page, "Use these axes");
  expect(await page.getByLabel("Axes", { exact: true }).inputValue()).toBe("-y,x,z");
  await page.getByLabel(/Give the new axes to/).check();
  await submit(page, "Save and connect");
  expect((await runs()).map(({ axes }) => axes)).toEqual(Array(3).fill("-y,x,z"));
});

it("finds a wrong scale with known weights, and corrects the rig", async (context) => {
  const { page, engine } = await openApp(context);
  const inputs = SIMULATED_RIG.inputs.map(({ signal }) => ({ signal, scale: 250 }));
  await engine.call("rigs.save", { ...SIMULATED_RIG, name: "Mistyped", inputs });
  await press(page, "Connect to Simulated rig");
  await press(page, "Check with weights…");
  for (const [i, mass] of ["0", "10", "20"].entries()) {
    await page.getByLabel("Mass").fill(mass);
    await press(page, "Take a reading");
    await page.getByRole("button", { name: `Remove reading ${i + 1}` }).waitFor();
  }
  await page.getByText(/Fx reads 12[45]\.\d % of the load/).waitFor();
  await expectAccessible(page);
  await press(page, "Correct the rig's scales and crosstalk");
  await soon(async () => (await engine.call("rigs.list", undefined))[0].inputs.map(({ scale }) => scale)).toEqual([
    expect.closeTo(SIMULATED.newtonsPerVolt, -0.5),
    250,
    250,
  ]);
});
