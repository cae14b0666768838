// A dynamometer's modes as a block. The misfit has too many dips to descend into blindly, so they are sought on a grid.
import { type Complex, squaredSize } from "../complex.js";
import { AXIS_NAMES } from "../model/axes.js";
import { flutesAreAlike } from "../model/chip.js";
import { modeResponse } from "../model/mode.js";
import { DEGREE } from "../model/profile.js";
import { sum } from "../numbers.js";
import type { Mode } from "../study.js";
import { HIGHEST_HARMONIC, highestOf, placeOf } from "./harmonics.js";
import { isMeasured } from "./measurement.js";
import type { Block, Guess, Problem, Range } from "./problem.js";
import { rearranged, responding, unitBlow } from "./sensor.js";

/** Hz. Even under a heavy workpiece, no dynamometer rings slower. */
const LOWEST_MODE = 250;
const RANGES: Range[] = [
  [Math.log(LOWEST_MODE), Infinity, 0.5, 1e-6],
  // With less damping, a mode could be tuned to one harmonic and predict nothing. With more, it is no resonance.
  [Math.log(0.01), Math.log(0.25), 0.5, 1e-6],
  [-Infinity, Infinity, 0.5, 1e-6],
  [-Infinity, Infinity, 0.5, 1e-6],
];

/** The logarithms keep frequency and damping positive. A blow adds its angle in radians, and its impulse. */
const valuesOf = ({ frequency, damping, blow }: Mode): number[] => [
  ...[frequency, damping].map(Math.log),
  ...(blow ? [blow.angle * DEGREE, blow.impulse] : []),
];

function modeOf([logFrequency, logDamping, angle, impulse]: number[]): Mode {
  const mode = { frequency: Math.exp(logFrequency), damping: Math.exp(logDamping) };
  return impulse === undefined ? mode : { ...mode, blow: { impulse, angle: angle / DEGREE } };
}

/** One harmonic of one run on one channel: as measured, as a rigid dynamometer would read it, and of a unit blow. */
export interface Line {
  harmonic: number;
  frequency: number;
  measured: Complex;
  rigid: Complex;
  blow: Complex;
}

/** For each channel, the harmonics that the model has anything to say about. */
export function linesOf(problem: Problem, fit: Guess): Line[][] {
  const byRun = problem.align(fit).alignments.map(({ reading: { tool, cut, sensor }, forces, measured }, place) => {
    const run = problem.unknowns.runs[place];
    const highest = highestOf(measured);
    const rigid = responding({ ...sensor, ringing: null }, run, highest)(rearranged(forces, sensor.mapping));
    const stride = flutesAreAlike(tool) ? tool.flutes : 1;
    const harmonics = Array.from({ length: Math.floor(highest / stride) }, (_, n) => (n + 1) * stride);
    const blows = unitBlow(run, tool, cut, highest);
    return [0, 1, 2].map((channel) =>
      (isMeasured(run, channel) ? harmonics : []).map((harmonic): Line => {
        const at = placeOf(measured, channel, harmonic);
        const frequency = (harmonic * run.rpm) / 60;
        return {
          harmonic,
          frequency,
          measured: [measured[at], measured[at + 1]],
          rigid: [rigid[at], rigid[at + 1]],
          blow: [blows[at], blows[at + 1]],
        };
      }),
    );
  });
  return [0, 1, 2].map((channel) => byRun.flatMap((lines) => lines[channel]));
}

export const powerOf = (lines: Line[]): number => sum(lines.map(({ measured }) => squaredSize(measured)));

/** The squared error of the lines under a mode's response, or with none. `bySize` leaves their phases out. */
function errorWith(lines: Line[], mode?: Mode, bySize = false): number {
  let error = 0;
  for (const { frequency, measured, rigid } of lines) {
    const gain = mode ? modeResponse(mode, frequency) : [1, 0];
    const re = gain[0] * rigid[0] - gain[1] * rigid[1];
    const im = gain[0] * rigid[1] + gain[1] * rigid[0];
    if (bySize) error += (Math.sqrt(squaredSize(measured)) - Math.sqrt(re * re + im * im)) ** 2;
    else error += (measured[0] - re) ** 2 + (measured[1] - im) ** 2;
  }
  return error;
}

/** The best blow within half a `pitch` (degrees) of the exit, and how much it takes off the mode's error. */
function bestBlow(lines: Line[], mode: Mode, pitch: number): { blow: Mode["blow"]; gain: number } {
  const cross = new Float64Array(2 * HIGHEST_HARMONIC + 2);
  let [size, end] = [0, 0];
  for (const { harmonic, frequency, measured, rigid, blow } of lines) {
    const [re, im] = modeResponse(mode, frequency);
    const [missRe, missIm] = [measured[0] - re * rigid[0] + im * rigid[1], measured[1] - re * rigid[1] - im * rigid[0]];
    const [ringRe, ringIm] = [re * blow[0] - im * blow[1], re * blow[1] + im * blow[0]];
    cross[2 * harmonic] += missRe * ringRe + missIm * ringIm;
    cross[2 * harmonic + 1] += missRe * ringIm - missIm * ringRe;
    size += ringRe ** 2 + ringIm ** 2;
    end = Math.max(end, 2 * harmonic);
  }
  let best = { blow: { impulse: 0, angle: 0 }, gain: 0 };
  for (let angle = -pitch / 2; angle < pitch / 2; angle += 3) {
    const [cosStep, sinStep] = [Math.cos(angle * DEGREE), Math.sin(angle * DEGREE)];
    let match = 0;
    for (let at = 0, cos = 1, sin = 0; at <= end; at += 2) {
      match += cross[at] * cos + cross[at + 1] * sin;
      const next = cos * cosStep - sin * sinStep;
      sin = sin * cosStep + cos * sinStep;
      cos = next;
    }
    if (match ** 2 / size > best.gain) best = { blow: { impulse: match / size, angle }, gain: match ** 2 / size };
  }
  return best;
}

/** How modes are sought: with a blow from each tooth, or by the sizes of the harmonics, for where the phases are lost. */
export type Seeking = "plain" | "struck" | "by size";

/** The best mode from `lowest` to `highest` Hz, if it takes `worth` off the error. */
function searchMode(
  lines: Line[],
  seeking: Seeking,
  [lowest, highest]: number[],
  flutes: number,
  worth: number,
): Mode | undefined {
  const [struck, bySize] = [seeking === "struck", seeking === "by size"];
  let best: Mode | undefined;
  const rigid = errorWith(lines, undefined, bySize);
  let least = rigid - worth;
  for (const damping of struck ? [0.04, 0.12] : [0.025, 0.08, 0.2]) {
    for (let frequency = lowest; frequency <= highest; frequency *= 1 + damping / 2) {
      const mode = { frequency, damping };
      const { blow, gain } = struck ? bestBlow(lines, mode, 360 / flutes) : { blow: undefined, gain: 0 };
      const error = errorWith(lines, mode, bySize) - gain;
      if (error < least) [best, least] = [{ ...mode, blow }, error];
    }
  }
  return best;
}

/** How readily a mode is taken. One that a score will price may be far bolder than one that goes straight into a fit. */
interface Boldness {
  /** How far above the highest line it may lie, as a factor. */
  reach: number;
  /** It must remove a tenth of its channel's error, as much as so many of its `lines` hold, and `share` of all channels'. */
  lines?: number;
  share?: number;
}

export const CAUTIOUS: Boldness = { reach: 1.25, lines: 12 };

/** A mode for each channel that shows one beside this fit, as a block to go on from. */
export function soughtModes(problem: Problem, fit: Guess, seeking: Seeking, boldness: Boldness): Block | undefined {
  const { reach, lines: paid = 0, share = 0 } = boldness;
  const { flutes } = problem.read(fit.blocks, 0).tool;
  const toothRate = (Math.min(...problem.unknowns.runs.map(({ rpm }) => rpm)) / 60) * flutes;
  const channels = linesOf(problem, fit);
  const worth = share * errorWith(channels.flat(), undefined, seeking === "by size");
  const found = channels.flatMap((lines, channel) => {
    const own = errorWith(lines, undefined, seeking === "by size") * Math.max(0.1, paid / lines.length);
    const band = [
      Math.max(LOWEST_MODE, 0.7 * toothRate),
      reach * lines.reduce((most, line) => Math.max(most, line.frequency), 0),
    ];
    const mode = searchMode(lines, seeking, band, flutes, Math.max(worth, own + 1e-4 * powerOf(lines)));
    return mode ? [{ name: AXIS_NAMES[channel], values: valuesOf(mode) }] : [];
  });
  if (found.length === 0) return undefined;
  const each = found[0].values.length;
  return {
    name: "ringing",
    values: found.flatMap(({ values }) => values),
    ranges: found.flatMap(() => RANGES.slice(0, each)),
    read({ sensor }, values) {
      const modes = Object.fromEntries(
        found.map(({ name }, i) => [name, modeOf(values.slice(each * i, each * (i + 1)))]),
      );
      return { sensor: { ...sensor, ringing: { source: "modes", modes } } };
    },
  };
}
