// The fixture was written by release 1.0.0, and the JSON beside it is what that release read from it. Never write
// either anew: every later release must open this very file whole, as it is or through a migration.
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import type { CallName } from "../../app/contract/index.js";
import { ProjectReader } from "../../native-bridge/store/project-reader.js";
import { startTestApp } from "../support/app.js";
import { everyEncoding } from "../support/every-encoding.js";
import { scratchFolder } from "../support/scratch.js";

const fixture = (extension: string) => join(import.meta.dirname, `fixtures/format-1.${extension}`);

function copyOfFixture() {
  const path = join(scratchFolder(), "old.millforce");
  copyFileSync(fixture("millforce"), path);
  return path;
}

it("a project of format 1 gives back its runs, rigs, plans, materials, study and coefficient sets", async () => {
  const { engine } = await startTestApp(copyOfFixture());
  for (const [name, stored] of Object.entries<object>(JSON.parse(readFileSync(fixture("json"), "utf8")))) {
    const answer = await engine.call(name as CallName, undefined);
    const own = name === "rigs.list" ? (answer as { simulated?: boolean }[]).filter((rig) => !rig.simulated) : answer;
    expect(own, name).toMatchObject(stored);
  }
});

it("its samples come back exactly, in every encoding", () => {
  const project = new ProjectReader(copyOfFixture());
  onTestFinished(() => project.close());
  const run = project.runNamed("Every encoding");
  expect(project.readChannels(run)).toEqual({ channels: [everyEncoding().map((raw) => 2 * (raw - 1))], warnings: [] });
  const everyRun = [...project.runs(), ...project.deletedRuns()];
  expect(everyRun.flatMap((each) => project.readRaw(each).warnings)).toEqual([]);
});

it("its study calibrates, and its set recomputes even once its runs are erased", async () => {
  const { engine } = await startTestApp(copyOfFixture());
  const study = (await engine.call("study.working", undefined))!;
  expect((await engine.call("study.calibrate", { study })).coefficients.Ktc! / 800).toBeCloseTo(1, 1);
  await engine.call("runs.delete", { ids: [1, 2, 3, 4, 5] });
  await engine.call("runs.eraseDeleted", undefined);
  const [saved] = await engine.call("sets.list", undefined);
  const again = await engine.call("sets.recompute", { name: "One cut" });
  expect(again.coefficients.Ktc! / saved.coefficients.Ktc!).toBeCloseTo(1, 2);
});
