import type { Complex } from "../complex.js";
import { flutesAreAlike } from "../model/chip.js";
import { DEGREE } from "../model/profile.js";
import { sum } from "../numbers.js";
import type { Mode } from "../study.js";
import { HIGHEST_HARMONIC, placeOf } from "./harmonics.js";
import { minimise } from "./least-squares.js";
import { LOWEST_MODE, modeResponse, unitBlow } from "./ringing.js";
import { modeParameters, WaveformProblem, type WaveformFit } from "./waveform-problem.js";

/** One harmonic of one run on one axis: as measured, as the force law has it, and of a unit blow on its channel. */
export interface Line {
  harmonic: number;
  frequency: number;
  measured: Complex;
  rigid: Complex;
  blow: Complex;
}

/** The harmonics on one axis that the model has anything to say about. */
export function linesOf({ problem, parameters }: WaveformFit, axis: number): Line[] {
  const tool = problem.tool(parameters);
  const stride = flutesAreAlike(tool) ? tool.flutes : 1;
  return problem.align(parameters).flatMap(({ rigid, measured }, i) => {
    const run = problem.unknowns.runs[i];
    const blowAt = unitBlow(run, tool, run.cut);
    const { sign } = run.mapping[axis];
    const length = run.mean[axis] === null ? 0 : Math.floor(run.highestHarmonic / stride);
    return Array.from({ length }, (_, n): Line => {
      const harmonic = (n + 1) * stride;
      const at = placeOf(axis, harmonic);
      const blow = blowAt(harmonic);
      return {
        harmonic,
        frequency: (harmonic * run.rpm) / 60,
        measured: [measured[at], measured[at + 1]],
        rigid: [rigid[at], rigid[at + 1]],
        blow: [sign * blow[0], sign * blow[1]],
      };
    });
  });
}

/** The mean square of the measured or of the modelled forces in these lines. */
export function powerOf(lines: Line[], of: "measured" | "rigid"): number {
  return sum(lines.map((line) => line[of][0] ** 2 + line[of][1] ** 2));
}

/** The squared error of the lines under a mode's response, or with none. */
export function errorWith(lines: Line[], mode?: Mode): number {
  let error = 0;
  for (const { frequency, measured, rigid } of lines) {
    const gain = mode ? modeResponse(mode, frequency) : [1, 0];
    error += (measured[0] - gain[0] * rigid[0] + gain[1] * rigid[1]) ** 2;
    error += (measured[1] - gain[0] * rigid[1] - gain[1] * rigid[0]) ** 2;
  }
  return error;
}

/** The best blow within half a `pitch` (degrees) of the exit, and how much it takes off the mode's error. */
function bestBlow(lines: Line[], mode: Mode, pitch: number): { blow: Mode["blow"]; gain: number } {
  const cross = new Float64Array(2 * HIGHEST_HARMONIC + 2);
  let size = 0;
  for (const { harmonic, frequency, measured, rigid, blow } of lines) {
    const [re, im] = modeResponse(mode, frequency);
    const [missRe, missIm] = [measured[0] - re * rigid[0] + im * rigid[1], measured[1] - re * rigid[1] - im * rigid[0]];
    const [ringRe, ringIm] = [re * blow[0] - im * blow[1], re * blow[1] + im * blow[0]];
    cross[2 * harmonic] += missRe * ringRe + missIm * ringIm;
    cross[2 * harmonic + 1] += missRe * ringIm - missIm * ringRe;
    size += ringRe ** 2 + ringIm ** 2;
  }
  let best = { blow: { impulse: 0, angle: 0 }, gain: 0 };
  for (let angle = -pitch / 2; angle < pitch / 2; angle += 3) {
    const [cosStep, sinStep] = [Math.cos(angle * DEGREE), Math.sin(angle * DEGREE)];
    let match = 0;
    for (let at = 0, cos = 1, sin = 0; at < cross.length; at += 2) {
      match += cross[at] * cos + cross[at + 1] * sin;
      const next = cos * cosStep - sin * sinStep;
      sin = sin * cosStep + cos * sinStep;
      cos = next;
    }
    if (match ** 2 / size > best.gain) best = { blow: { impulse: match / size, angle }, gain: match ** 2 / size };
  }
  return best;
}

/** The best mode on a grid, if it is worth its parameters. The error has too many dips to descend into blindly. */
function searchMode(fit: WaveformFit, axis: number, struck: boolean): Mode | undefined {
  const lines = linesOf(fit, axis);
  const { runs, setup } = fit.problem.unknowns;
  const lowest = Math.max(LOWEST_MODE, 0.7 * (Math.min(...runs.map(({ rpm }) => rpm)) / 60) * setup.tool.flutes);
  const highest = 1.25 * lines.reduce((most, line) => Math.max(most, line.frequency), 0);
  let best: Mode | undefined;
  let least = errorWith(lines) * (1 - Math.max(0.1, 12 / lines.length)) - 1e-4 * powerOf(lines, "measured");
  for (const damping of struck ? [0.04, 0.12] : [0.025, 0.08, 0.2]) {
    for (let frequency = lowest; frequency <= highest; frequency *= 1 + damping / 2) {
      const mode = { frequency, damping };
      const { blow, gain } = struck ? bestBlow(lines, mode, 360 / setup.tool.flutes) : { blow: undefined, gain: 0 };
      const error = errorWith(lines, mode) - gain;
      if (error < least) [best, least] = [{ ...mode, blow }, error];
    }
  }
  return best;
}

/** Adds a mode for each channel that shows one, and refits. A second round searches again from the better phases. */
export function fitModes(rigidFit: WaveformFit, tolerance: number, struck = false): WaveformFit {
  const { unknowns, firstMode } = rigidFit.problem;
  let fit = rigidFit;
  for (let round = 0; round < 2; round++) {
    const found = unknowns.runs[0].mapping.flatMap(({ channel }, axis) => {
      const mode = searchMode(fit, axis, struck);
      return mode ? [{ mode, channel }] : [];
    });
    if (found.length === 0) break;
    const problem = new WaveformProblem({ ...unknowns, struck, ringingChannels: found.map(({ channel }) => channel) });
    const start = [...fit.parameters.slice(0, firstMode), ...found.flatMap(({ mode }) => modeParameters(mode))];
    const refitted = minimise(problem, start, tolerance);
    if (refitted.cost < fit.cost) fit = { problem, ...refitted };
  }
  return fit;
}

/**
 * A real tooth can strike harder than any force law says, as it breaks out or meets a chip, and the dynamometer then
 * rings more than the modelled force explains. Blows are fitted only where they remove a quarter of a clear misfit.
 */
export function fitRinging(rigidFit: WaveformFit): WaveformFit {
  const plain = fitModes(rigidFit, 1e-5);
  const ripple = sum([0, 1, 2].map((axis) => powerOf(linesOf(plain, axis), "measured")));
  if (plain.cost < 0.02 * ripple) return plain;
  const struck = fitModes(rigidFit, 1e-5, true);
  return struck.cost < 0.75 * plain.cost ? struck : plain;
}
