import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { partOf } from "../../../app/formats/gcode/part.js";
import type { PerAxis } from "../../../calibration/model/axes.js";
import type { Part } from "../../../calibration/part/steps.js";
import { simulatePart } from "../../../native-bridge/simulator/simulated-part.js";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";
import { scratchFolder } from "../../support/scratch.js";

export const RATE = 4000;

/** The simulated rig's forces in N. */
export function record(part: Part, override = 1): PerAxis<Float64Array> {
  const axes: PerAxis<number[]> = [[], [], []];
  const keep = (volts: Float64Array[]) =>
    volts.forEach((block, axis) => block.forEach((value) => axes[axis].push(value * SIMULATED.newtonsPerVolt)));
  simulatePart(part, keep, { override, rate: RATE });
  return axes.map((axis) => Float64Array.from(axis)) as PerAxis<Float64Array>;
}

const FOLDER = join(import.meta.dirname, "../../../examples/pocket");
const written = JSON.parse(readFileSync(join(FOLDER, "study.json"), "utf8"));

/** The example's pocket, with a cutter that runs true. */
export const POCKET = {
  tool: { ...written.tool, runout: { eccentricity: 0 } },
  run: { ...written.runs[0], gcode: readFileSync(join(FOLDER, "pocket.nc"), "utf8") },
};
export const pocket = (changes: object = {}) => partOf(POCKET, { ...POCKET.run, ...changes });

/** Writes a study of the pocket beside its program and a recording, and gives its path. */
export function pocketStudy(forces: Float64Array[], changes: object = {}, otherRuns: object[] = [], own: object = {}) {
  const folder = scratchFolder();
  const { gcode, ...run } = POCKET.run;
  const rows = Array.from(forces[0], (_, i) => [i / RATE, ...forces.map((axis) => axis[i].toFixed(2))].join());
  writeFileSync(join(folder, "pocket.nc"), gcode);
  writeFileSync(join(folder, "pocket.csv"), ["Time [s],Fx [N],Fy [N],Fz [N]", ...rows, ""].join("\n"));
  const runs = [{ ...run, file: "pocket.csv", ...own }, ...otherRuns];
  writeFileSync(join(folder, "study.json"), JSON.stringify({ tool: POCKET.tool, runs, ...changes }));
  return join(folder, "study.json");
}
