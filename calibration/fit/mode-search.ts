import { perAxis } from "../model/axes.js";
import { flutesAreAlike } from "../model/chip.js";
import type { Mode } from "../study.js";
import { placeOf } from "./harmonics.js";
import { minimise, type Minimum } from "./least-squares.js";
import { modeResponse } from "./ringing.js";
import { DAMPING_RANGE, WaveformProblem } from "./waveform-problem.js";

export interface WaveformFit extends Minimum {
  problem: WaveformProblem;
}

/** One harmonic of one run. With response H, the squared error there is measured − 2·Re(H·cross) + |H|²·rigid. */
export interface Line {
  frequency: number;
  measured: number;
  rigid: number;
  crossRe: number;
  crossIm: number;
}

/** The harmonics on one axis that the model has anything to say about. */
export function linesOf({ problem, parameters }: WaveformFit, axis: number): Line[] {
  const lines: Line[] = [];
  problem.align(parameters).forEach(({ rigid, measured }, i) => {
    const run = problem.unknowns.runs[i];
    const tool = problem.tool(parameters);
    const stride = flutesAreAlike(tool) ? tool.flutes : 1;
    for (let k = stride; k <= run.highestHarmonic && run.mean[axis] !== null; k += stride) {
      const at = placeOf(axis, k);
      lines.push({
        frequency: (k * run.rpm) / 60,
        measured: measured[at] ** 2 + measured[at + 1] ** 2,
        rigid: rigid[at] ** 2 + rigid[at + 1] ** 2,
        crossRe: measured[at] * rigid[at] + measured[at + 1] * rigid[at + 1],
        crossIm: measured[at] * rigid[at + 1] - measured[at + 1] * rigid[at],
      });
    }
  });
  return lines;
}

/** The squared error of the lines under a mode, or with none. */
export function errorWith(lines: Line[], mode?: Mode): number {
  let error = 0;
  for (const line of lines) {
    const response = mode ? modeResponse(mode, line.frequency) : [1, 0];
    const re = response[0];
    const im = response[1];
    error += line.measured - 2 * (re * line.crossRe - im * line.crossIm) + (re * re + im * im) * line.rigid;
  }
  return error;
}

/** The best mode on a grid, if it is worth its two parameters. The error has too many dips to descend into blindly. */
function searchMode(lines: Line[], lowest: number): Mode | undefined {
  const highest = lines.reduce((most, line) => Math.max(most, line.frequency), 0);
  const ripple = lines.reduce((total, line) => total + line.measured, 0);
  const rigidError = errorWith(lines);
  let best: Mode | undefined;
  let least = rigidError - Math.max(0.1, 12 / lines.length) * rigidError - 1e-4 * ripple;
  for (const damping of [1.5 * DAMPING_RANGE[0], 0.08, 0.2]) {
    for (let frequency = lowest; frequency <= 1.25 * highest; frequency *= 1 + damping / 2) {
      const error = errorWith(lines, { frequency, damping });
      if (error < least) [best, least] = [{ frequency, damping }, error];
    }
  }
  return best;
}

/** Adds a mode for each channel that shows one, and refits. A second round searches again from the better phases. */
export function fitModes(rigidFit: WaveformFit, tolerance?: number): WaveformFit {
  const { unknowns, firstMode } = rigidFit.problem;
  const lowest = (Math.min(...unknowns.runs.map(({ rpm }) => rpm)) / 60) * unknowns.setup.tool.flutes * 0.7;
  let fit = rigidFit;
  for (let round = 0; round < 2; round++) {
    const found = perAxis((axis) => searchMode(linesOf(fit, axis), lowest)).flatMap((mode, axis) =>
      mode ? [{ ...mode, channel: unknowns.runs[0].mapping[axis].channel }] : [],
    );
    if (found.length === 0) break;
    const problem = new WaveformProblem({ ...unknowns, ringingChannels: found.map(({ channel }) => channel) });
    const modes = found.flatMap(({ frequency, damping }) => [Math.log(frequency), Math.log(damping)]);
    const refitted = minimise(problem, [...fit.parameters.slice(0, firstMode), ...modes], tolerance);
    if (refitted.cost < fit.cost) fit = { problem, ...refitted };
  }
  return fit;
}
