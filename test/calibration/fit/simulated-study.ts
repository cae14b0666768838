import {
  analyseStudyRun,
  COEFFICIENT_NAMES,
  cutOfRun,
  linearLaw,
  predictMean,
  type Calibration,
  parseStudy,
  type Coefficients,
  type Cut,
  type ForceSignal,
  type RunAnalysis,
  type Study,
  type Tool,
} from "../../../calibration/index.js";
import { ring } from "../../lab/forces.js";
import { randomFrom } from "../../lab/random.js";
import { plainLoop } from "../model/plain-loop.js";

export const TRUTH: Coefficients = { Ktc: 800, Krc: 250, Kac: 150, Kte: 25, Kre: 30, Kae: 5 };
export const END_MILL: Tool = { shape: "flat", diameter: 12, flutes: 2, helix: 30 };
export const FIVE_FEEDS = [0.04, 0.06, 0.08, 0.1, 0.12].map((feed) => ({ feed }));

export interface Rig {
  /** The cutter's true runout, which the study does not state. */
  runout?: Tool["runout"];
  coefficients?: Coefficients;
  /** N RMS on every sample. */
  noise?: number;
  /** How much each run's forces differ from the truth on each axis, as a standard deviation. */
  scatter?: number;
  /** The dynamometer's mode on each channel, as [Hz, damping ratio]. */
  modes?: ([number, number] | null)[];
  seconds?: number;
  seed?: number;
}

const RATE = 10_000;
const STEPS = 1440;

/** Seeded numbers with mean 0 and standard deviation 1. */
export const normalNumbers = (seed: number) => randomFrom(seed).normal;

/** The steady motion under a repeating force: the last of thirty revolutions. */
function rung(cycle: Float64Array, rpm: number, [frequency, damping]: [number, number]) {
  const repeated = Float64Array.from({ length: 30 * STEPS }, (_, i) => cycle[i % STEPS]);
  ring(repeated, (STEPS * rpm) / 60, frequency, damping);
  return repeated.slice(-STEPS);
}

const cycles = new Map<string, Float64Array[]>();

/** A recording that is all steady cut, from the plain loop. The spindle is a little slow and starts at any angle. */
export function simulatedSignal(tool: Tool, cut: Cut, rig: Rig, random = normalNumbers(rig.seed ?? 1)): ForceSignal {
  const { runout, coefficients = TRUTH, noise = 3, scatter = 0, modes, seconds = 0.5 } = rig;
  const rpm = 0.9973 * cut.rpm;
  const key = JSON.stringify([tool, cut, runout, coefficients, modes]);
  const cycle =
    cycles.get(key) ??
    plainLoop({ ...tool, runout }, cut, coefficients, { angles: STEPS, slices: 300, phase: 0.01 })
      .slice(0, 3)
      .map((forces, axis) => (modes?.[axis] ? rung(forces, rpm, modes[axis]) : forces));
  cycles.set(key, cycle);
  const start = 10 + random();
  const [x, y, z] = cycle.map((forces) => {
    const strength = 1 + scatter * random();
    const samples = new Float64Array(seconds * RATE);
    for (let i = 0; i < samples.length; i++) {
      const place = (start + (i * rpm) / 60 / RATE) * STEPS;
      const [before, after] = [forces[Math.floor(place) % STEPS], forces[Math.ceil(place) % STEPS]];
      samples[i] = strength * (before + (place % 1) * (after - before)) + noise * random();
    }
    return samples;
  });
  return { rate: RATE, forces: [x, y, z] };
}

/** These recordings have no offset, and so need no air. */
export function analysedAsZeroed(study: Study, index: number, signal: ForceSignal): RunAnalysis {
  return { ...analyseStudyRun(study, index, signal), zeroedBefore: true };
}

/** A study, by default of five slots with the end mill, and its simulated recordings. */
export function simulatedStudy(changes: Partial<Study> = {}, rig: Rig = {}) {
  const study = parseStudy({ tool: END_MILL, cut: { rpm: 3000, depth: 3 }, runs: FIVE_FEEDS, ...changes });
  const random = normalNumbers(rig.seed ?? 1);
  const signals = study.runs.map((_, i) => simulatedSignal(study.tool, cutOfRun(study, i), rig, random));
  return { study, signals, analyses: signals.map((signal, i) => analysedAsZeroed(study, i, signal)) };
}

/** A study of typed means, true to the model until `change` alters a run's forces. */
export function typedStudy(
  changes: Partial<Study> = {},
  change = (mean: number[], _run: number): (number | null)[] => mean,
) {
  const study = parseStudy({ tool: END_MILL, cut: { rpm: 3000, depth: 3 }, runs: FIVE_FEEDS, ...changes });
  const runs = study.runs.map((run, i) => {
    const { force } = predictMean(study.tool, cutOfRun(study, i), linearLaw(TRUTH));
    return { ...run, mean: change(force, i) };
  });
  return parseStudy({ ...study, runs });
}

export const codesOf = ({ warnings }: Calibration) => warnings.map(({ code }) => code);

/** The worst error of the six coefficients: the cutting ones as a share of Ktc, the edge ones of Kre. */
export function coefficientError({ coefficients }: Calibration) {
  const errors = COEFFICIENT_NAMES.map((name, i) => ((coefficients[name] ?? NaN) - TRUTH[name]) / (i < 3 ? 800 : 30));
  return Math.max(...errors.map(Math.abs));
}
