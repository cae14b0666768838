// Commit a9b4475 saved this project, and the JSON beside it is what that commit read from it. Never write either anew.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import type { CallName } from "../../app/contract/index.js";
import { startTestApp } from "../support/app.js";
import { scratchFolder } from "../support/scratch.js";

const fixture = (extension: string) =>
  gunzipSync(readFileSync(join(import.meta.dirname, `projects/a9b4475.${extension}.gz`)));

async function openFixture() {
  const path = join(scratchFolder(), "old.millforce");
  writeFileSync(path, fixture("millforce"));
  return (await startTestApp(path)).engine;
}

it("gives back its runs, tools, plans, rigs, materials, study, sets, modes and responses", async () => {
  const engine = await openFixture();
  for (const [name, stored] of Object.entries<object>(JSON.parse(fixture("json").toString()))) {
    const answer = await engine.call(name as CallName, undefined);
    const own = name === "rigs.list" ? (answer as { simulated?: boolean }[]).filter((rig) => !rig.simulated) : answer;
    expect(own, name).toMatchObject(stored);
  }
});

it("recomputes its sets to the saved numbers, and knows that its split run was zeroed", async () => {
  const engine = await openFixture();
  const sets = await engine.call("sets.list", undefined);
  expect(sets).toHaveLength(2);
  for (const { name, coefficients } of sets) {
    const again = await engine.call("sets.recompute", { name });
    expect(again.coefficients.Ktc! / coefficients.Ktc!, name).toBeCloseTo(1, 3);
    expect(again.warnings.map(({ code }) => code)).not.toContain("set-changed");
  }
  const { warnings } = await engine.call("study.calibrate", { study: { runs: [{ id: 1 }, { id: 6 }, { id: 4 }] } });
  expect(warnings.map(({ code }) => code)).not.toContain("no-air");
});

it("keeps its split run's zero and parent when their notes and names are edited", async () => {
  const engine = await openFixture();
  const runs = await engine.call("runs.list", undefined);
  const part = runs.find(({ source }) => source === "split")!;
  const parent = runs.find(({ name }) => name === part.origin)!;
  const changes = [
    { id: part.id, notes: "" },
    { id: parent.id, name: "Renamed" },
  ];
  await engine.call("runs.update", { changes });
  const scales = [{ input: 0, was: 1, is: 2 }];
  const corrected = await engine.call("runs.correctScales", { changes: [{ id: parent.id, scales }] });
  expect(corrected[1]).toMatchObject({ id: part.id, zeroed: true, correction: { scales } });
});
