import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { cliJson } from "../support/cli.js";
import { Desk } from "./desk.js";
import { QUIT_QUESTION } from "./fidgeting.js";

/** A desk that is cleared when the test ends. With MILLFORCE_SCREENSHOTS, `photograph` saves its screen in that folder. */
export async function openDesk() {
  const desk = await Desk.open();
  const photograph = (name: string) => {
    const folder = process.env.MILLFORCE_SCREENSHOTS;
    if (!folder) return;
    mkdirSync(folder, { recursive: true });
    execFileSync("import", ["-window", "root", join(folder, `${name}.png`)], { env: desk.env });
  };
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") photograph(`failed ${task.name.replace(/\W+/g, " ")}`);
    await desk.close();
  });
  return { desk, photograph };
}

export async function answerQuitQuestion(desk: Desk, answer: "keep recording" | "quit") {
  await desk.focus(QUIT_QUESTION);
  await desk.keys(...(answer === "quit" ? ["Tab", "Return"] : ["Return"]));
  await expect.poll(() => desk.windows(QUIT_QUESTION)).toEqual([]);
}

/** A run that was killed is `interrupted`, and a sample that went missing leaves a gap. */
export async function expectWholeRun(desk: Desk, leastSamples: number) {
  const runs = await cliJson("runs", "--project", join(desk.data, "default.millforce"));
  expect(runs).toMatchObject([{ status: "complete", lost: 0, rejected: 0 }]);
  expect(runs[0].samples).toBeGreaterThanOrEqual(leastSamples);
}
