// A tool's bending follows the force, and so the coefficients. With the bending held, the forces are linear in them again,
// so the two are found in turn.
import { leans } from "../model/lean.js";
import { wallsOf } from "../model/engagement.js";
import type { Bending, Cut, Tool } from "../model/tool-and-cut.js";
import { dot } from "./least-squares.js";
import { CUTTING_NAMES, fitMeans, fitMeansWithOnly } from "./mean-method.js";
import { countFeeds, cutWith, isFitted, type Observation, type Setup } from "./observation.js";
import { Problem } from "./problem.js";
import { fitWaveform } from "./waveform-method.js";
import { LEAST_SQUARES } from "./weighing.js";

const ROUNDS = 4;

/** Whether bending can change how much is cut: only where the cutter meets a side of the material. */
export const feelsBending = (tool: Tool, cut: Cut): boolean => !leans(cut) && wallsOf(tool, cut).some(Number.isFinite);

/** How much stronger than these coefficients a fitted run is. Its own force is what bends the tool. */
function strengthOf(run: Observation, coefficients: number[]): number {
  const predicted = run.meanGradient.map((units, axis) => (run.mean[axis] === null ? 0 : dot(units, coefficients)));
  const measured = run.mean.map((force) => force ?? 0);
  return (isFitted(run) && Math.max(0, dot(predicted, measured) / dot(predicted, predicted))) || 1;
}

/** At one feed, only the revolutions tell the edge forces from the chip's. */
function coefficientsOf(runs: Observation[], setup: Setup): number[] {
  if (countFeeds(runs) > 1) return fitMeans(runs).parameters;
  if (!runs.some(({ cycle }) => cycle)) return fitMeansWithOnly(runs, CUTTING_NAMES).parameters;
  return fitWaveform(new Problem({ setup, runs, ringing: null, weighing: LEAST_SQUARES }), {}).coefficients;
}

/** The runs as a tool with these modes cuts them, under the coefficients that they then give. */
export function bentRuns(runs: Observation[], setup: Setup, modes?: Bending["modes"]): Observation[] {
  if (!modes || !runs.some(isFitted)) return runs;
  for (let round = 0; round < ROUNDS; round++) {
    const parameters = coefficientsOf(runs.filter(isFitted), setup);
    const bent = runs.map((run) => {
      if (!feelsBending(setup.tool, run.cut)) return { ...run, cut: { ...run.cut, bending: undefined } };
      const strength = strengthOf(run, parameters);
      const under = { coefficients: parameters.map((value) => strength * value), conventions: setup.conventions };
      return { ...run, cut: { ...run.cut, bending: { modes, under } } };
    });
    runs = cutWith(setup, bent);
  }
  return runs;
}
