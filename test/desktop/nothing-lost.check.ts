import { existsSync, readFileSync } from "node:fs";
import { constants, getPriority } from "node:os";
import { join } from "node:path";
import { expect, inject, it } from "vitest";
import { cliJson } from "../support/cli.js";
import { attach, processIds, startWindow } from "./app-window.js";
import { answerQuitQuestion, expectWholeRun, openDesk } from "./at-the-desk.js";
import { putAhead } from "./desk.js";
import { FIDGETS, MAIN_WINDOW, PROBLEM, QUIT_QUESTION } from "./fidgeting.js";
import { samplesStored, startRecording, storesMore } from "./mill.js";

async function duringCut(driver: "text" | "di-2108" = "text", rate = 10_000) {
  const { desk, photograph } = await openDesk();
  const app = await startWindow(desk, inject("packed"));
  // Its own processes still compete. `npm run bench` leaves it at the mercy of other programs.
  putAhead(app.pid);
  await startRecording(desk, app, driver, rate);
  return { desk, photograph, app };
}

it("records on through a crash of the page and a quit that is declined, and then quits", async () => {
  const { desk, photograph, app } = await duringCut();
  const [renderer] = await processIds(app, "renderer");
  await app.browser.close();
  process.kill(renderer, "SIGKILL");
  await storesMore(app, 20_000);
  await expect.poll(() => readFileSync(join(desk.data, "millforce.log"), "utf8")).toContain("The page is gone");
  await (await attach(desk)).page.getByText("● Recording").waitFor();

  await desk.focus(MAIN_WINDOW);
  await desk.keys("ctrl+q");
  await desk.focus(QUIT_QUESTION);
  await storesMore(app, 10_000);
  photograph("quit");
  await answerQuitQuestion(desk, "keep recording");
  await storesMore(app, 5000);
  await desk.focus(MAIN_WINDOW);
  await desk.keys("alt+F4");
  const stored = await samplesStored(app);
  await answerQuitQuestion(desk, "quit");
  expect(await app.ended).toBe(0);
  await expectWholeRun(desk, stored);
});

it("asks at Ctrl-C, however often it is pressed", async () => {
  const { desk, app } = await duringCut();
  for (const answer of ["keep recording", "quit"] as const) {
    for (let press = 0; press < 2; press++) {
      process.kill(-app.pid, "SIGINT");
      await desk.focus(QUIT_QUESTION);
      await storesMore(app, 3000);
    }
    await answerQuitQuestion(desk, answer);
  }
  expect(await app.ended).toBe(0);
  await expectWholeRun(desk, 17_000);
});

it.for([
  ["SIGTERM", "the app", 1],
  ["SIGTERM", "all its processes", -1],
  ["SIGHUP", "all its processes", -1],
] as const)("stores the run and asks nothing when %s is sent to %s", async ([signal, , sign]) => {
  const { desk, app } = await duringCut();
  const stored = await samplesStored(app);
  process.kill(sign * app.pid, signal);
  expect(await app.ended).toBe(0);
  await expectWholeRun(desk, stored);
});

it.for(["main", "engine"])("keeps what was stored when its %s process is killed", async (which) => {
  const { desk, app } = await duringCut();
  const [engine] = await processIds(app, "node.mojom.NodeService");
  const stored = await samplesStored(app);
  process.kill(which === "main" ? app.pid : engine, "SIGKILL");
  if (which === "engine") {
    await desk.focus(PROBLEM);
    await desk.keys("Return");
    expect(await app.ended).toBe(1);
  }
  // An engine that stayed behind would hold the port. One that nobody has reaped yet has no program any more.
  await expect.poll(() => existsSync(`/proc/${engine}/exe`)).toBe(false);
  const [run] = await cliJson("runs", "--project", join(desk.data, "default.millforce"));
  expect(run).toMatchObject({ status: "interrupted", lost: 0, samples: expect.toSatisfy((count) => count >= stored) });
});

it("records 160 kHz while menus and dialogs open, the window is resized, and even while it hangs", async () => {
  const { desk, app } = await duringCut("di-2108", 160_000);
  expect(getPriority((await processIds(app, "renderer"))[0])).toBeGreaterThanOrEqual(
    constants.priority.PRIORITY_BELOW_NORMAL,
  );
  for (const act of Object.values(FIDGETS)) await act(desk, app);
  // Far longer than the device can wait.
  process.kill(app.pid, "SIGSTOP");
  await storesMore(app, 3 * 160_000);
  process.kill(app.pid, "SIGCONT");
  const stored = await samplesStored(app);
  process.kill(app.pid, "SIGTERM");
  expect(await app.ended).toBe(0);
  await expectWholeRun(desk, stored);
});
