import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { SimulatedRig } from "../../../native-bridge/simulator/simulated-rig.js";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";
import type { NewRun } from "../../../native-bridge/store/run.js";
import { newRun } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";

export const EXAMPLES = join(import.meta.dirname, "../../../examples");

/** Ktc, Krc, Kac, Kte, Kre and Kae of the five real slots, by their author, Jianhui Li. */
export const SLOT_COEFFICIENTS = [958.86, 250.86, 146.36, 15.76, 19.43, 18.21];

export function expectWithin(found: number[], expected: number[], share: number) {
  expect(found).toHaveLength(expected.length);
  expected.forEach((value, i) =>
    expect(Math.abs(found[i] / value - 1), `${found[i]} for ${value}`).toBeLessThan(share),
  );
}

export function scratchFile(name: string, content: string | Buffer | object) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

/** A copy of the example with recordings, to change at will. */
export function copyOfExample() {
  const folder = scratchFolder();
  cpSync(join(EXAMPLES, "simulated-slot"), folder, { recursive: true });
  const path = join(folder, "study.json");
  const study = JSON.parse(readFileSync(path, "utf8"));
  return { folder, path, study, save: () => writeFileSync(path, JSON.stringify(study)) };
}

/** Air, a cut at this feed and air, as a stored run that knows its conditions. */
export function storedCut(feed: number, changes: Partial<NewRun> = {}): [NewRun, Float64Array[]] {
  const rig = new SimulatedRig();
  const cut = { rpm: 1200, depth: 3, feed };
  void rig.cut(SIMULATED.tool, cut);
  const forces = rig.sample(5750, 2500).forces.map((volts) => volts.map((value) => value * SIMULATED.newtonsPerVolt));
  const conditions = { tool: SIMULATED.tool, cut, material: "Alloy", ...changes.conditions };
  return [newRun(`f ${feed}`, { rate: 2500, ...changes, conditions }), forces];
}
