// A tap test of the tool's tip, from its records to its modes.
import jStat from "jstat";
import { z } from "zod";
import { InputError } from "../../input-error.js";
import { countBelow, significant } from "../../numbers.js";
import { varianceOf } from "../../signal/statistics.js";
import { type Warning, warning } from "../../warnings.js";
import { type Complex, plus, squaredSize } from "../../complex.js";
import { mainMode, type ToolMode } from "../tool-tip.js";
import { acceptedHits, type HitSummary, judgeRecords, summariseHits } from "./accepted-hits.js";
import { findModes, likeliestPole, pruned, withPairsSplit, without } from "./find-modes.js";
import type { Motion, TapRecord } from "./hits.js";
import { halfWidthOf, type Line, misfitOf, type ModalModel, modelAt, powerOf, refine } from "./modal-model.js";
import { type FinishedResponse, type Receptance, receptanceOfHits, receptanceOfResponses } from "./tool-response.js";

export type ToolTaps = { records: TapRecord[]; motion: Motion } | { responses: FinishedResponse[] };

const hertzList = z.array(z.number().positive()).max(40);

export const tapOptionsSchema = z
  .strictObject({
    band: z
      .tuple([z.number().nonnegative().nullable(), z.number().positive().nullable()])
      .refine(([from, to]) => (to ?? Infinity) > (from ?? 0), "must give the lower frequency first")
      .describe("Hz. An end that is null, or both by default: where the measurement can be trusted"),
    leaveOut: z.array(z.int().positive()).describe("Hits, counted from 1 through all the records"),
    add: hertzList.describe("Hz, near each of which a mode is added"),
    drop: hertzList.describe("Hz, near each of which a mode is dropped"),
    flip: z.boolean().describe("For a sensor that points against the blow"),
    sensorMass: z.number().nonnegative().max(1000).describe("Grams. Its effect is taken out"),
  })
  .partial();
export type TapOptions = z.infer<typeof tapOptionsSchema>;

export interface TappedMode extends ToolMode {
  /** It moves against the blow, as no mode does where it is hit. Its stiffness then means nothing. */
  reversed?: true;
}

export interface TapTest extends HitSummary {
  /** By frequency. */
  modes: TappedMode[];
  band: [from: number, to: number];
  /** RMS of the fit's error over RMS of the response, in the band. */
  misfit: number;
  /** In the band, in µm/N. The fit holds the modes and the residual terms. */
  response: Record<"frequencies" | "real" | "imaginary" | "fitReal" | "fitImaginary", number[]> & {
    coherence: number[] | null;
  };
  warnings: Warning[];
}

const LEAST_LINES = 12;
/** Even a clean line is off by about this share of the response around it. */
const FLOOR = 0.03;
/** RMS, over the response. Careful hits differ by a few per cent. */
const MOST_SPREAD = 0.15;
const MOST_MISFIT = 0.3;
/** N/µm. The main mode of a real tool lies within the inner pair; outside the outer pair, the unit is wrong. */
const STIFFNESS = { least: 0.002, low: 0.1, high: 1000, most: 20_000 };

/** The RMS size of the response within a tenth of each frequency. */
function envelopeOf({ frequencies, values }: Receptance): number[] {
  // The window slides with no subtraction, or the huge values near 0 Hz and at the hammer's nulls would swamp the rest.
  // Its sum is in two parts: `tails[from]` up to `pivot`, and `head` from there on.
  const squares = values.map(squaredSize);
  const tails = new Float64Array(values.length + 1);
  let [pivot, end, head] = [0, 0, 0];
  return frequencies.map((hertz, k) => {
    const from = Math.max(0, Math.min(k - 2, countBelow(frequencies, 0.9 * hertz)));
    const to = Math.min(values.length, Math.max(k + 3, countBelow(frequencies, 1.1 * hertz)));
    while (end < to) head += squares[end++];
    if (from >= pivot) {
      for (let i = to - 1; i >= from; i--) tails[i] = tails[i + 1] + squares[i];
      [pivot, head] = [to, 0];
    }
    return Math.sqrt((tails[from] + head) / (to - from));
  });
}

/** Dividing by ω² blows up every error near 0 Hz. The band starts where that has died down, and the noise too. */
function trustedBand({ frequencies, noise, trusted }: Receptance, envelope: number[]): [number, number] {
  const fallsOn = (k: number): boolean =>
    envelope
      .slice(k + 1, Math.max(k + 4, countBelow(frequencies, 1.3 * frequencies[k])))
      .some((size) => size < 0.97 * envelope[k]);
  const first = frequencies.findIndex(
    (hertz, k) => hertz >= trusted / 200 && noise[k] < 0.25 * envelope[k] && !fallsOn(k),
  );
  return [
    first < 0 || frequencies[first] > trusted / 2 ? Math.max(frequencies[0], trusted / 50) : frequencies[first],
    trusted,
  ];
}

function modesOf({ poles, sizes }: ModalModel): TappedMode[] {
  return poles.map((pole, m) => ({
    ...pole,
    stiffness: 1 / Math.abs(sizes[m]),
    ...(sizes[m] < 0 && { reversed: true as const }),
  }));
}

function edited(found: ModalModel, lines: Line[], { add = [], drop = [] }: TapOptions): ModalModel {
  let model = found;
  for (const hertz of add) {
    const pole = likeliestPole(misfitOf(model, lines), model.decay, (at) => Math.abs(at / hertz - 1) < 0.03);
    if (!pole)
      throw new InputError(`No mode can be added at ${hertz} Hz, outside the band that is fitted. Widen the band.`);
    model = refine([...model.poles, pole], model.decay, lines);
  }
  for (const hertz of drop) {
    const distances = model.poles.map(({ frequency }) => Math.abs(frequency / hertz - 1));
    if (!(Math.min(...distances) < 0.05)) throw new InputError(`There is no mode near ${hertz} Hz to drop.`);
    model = without(model, distances.indexOf(Math.min(...distances)), lines);
  }
  return model;
}

/** Each mode's 95 % interval, from a fit to each hit by itself. */
function withScatter(model: ModalModel, singles: Line[][]): TappedMode[] {
  const modes = modesOf(model);
  if (singles.length < 2) return modes;
  const each = singles.map((lines) => modesOf(refine(model.poles, model.decay, lines, 1e-3)));
  const factor = jStat.studentt.inv(0.975, each.length - 1) / Math.sqrt(each.length - 1);
  return modes.map((mode, m) => {
    const half = (key: "frequency" | "damping" | "stiffness", most: number): number =>
      Math.min(most * mode[key], factor * Math.sqrt(varianceOf(each.map((fitted) => fitted[m][key]))));
    return {
      ...mode,
      scatter: { frequency: half("frequency", 0.1), damping: half("damping", 0.5), stiffness: half("stiffness", 0.5) },
    };
  });
}

/** The share of the resonances' motion that goes against the blow. */
function reversedShare({ poles, sizes }: ModalModel): number {
  const peaks = poles.map(({ damping }, m) => sizes[m] / damping);
  return (
    peaks.reduce((sum, peak) => sum + Math.max(0, -peak), 0) / peaks.reduce((sum, peak) => sum + Math.abs(peak), 0)
  );
}

const isDirect = (size: number): boolean => size > 0;
const errorOf = (model: ModalModel, lines: Line[]): number =>
  Math.sqrt(powerOf(misfitOf(model, lines)) / powerOf(lines));

/** For a response that no modes fit. Some analysers count a lag as positive, which mirrors the imaginary part. */
function checkPhase(lines: Line[], decay: number): void {
  const mirrored = lines.map((line) => ({ ...line, im: -line.im }));
  if (errorOf(findModes(mirrored, decay), mirrored) > MOST_MISFIT) return;
  throw new InputError(
    "The response's phase has the wrong sign: the tool seems to move before the blow. Reverse the sign of the phase, " +
      "or of the imaginary part, so that a lag is negative.",
  );
}

function checkUnit(main: ToolMode): Warning[] {
  const { stiffness, frequency } = main;
  const said = `The main mode, at ${Math.round(frequency)} Hz, has a stiffness of ${significant(stiffness, 3)} N/µm`;
  if (stiffness < STIFFNESS.least || stiffness > STIFFNESS.most) {
    throw new InputError(
      `${said}, which no tool has. The unit of the response is wrong, or it is an acceleration that was read as a displacement, ` +
        "or the reverse. State its unit, such as m/N, µm/N or g/N for a response, and g or m/s² for hits.",
    );
  }
  const isUsual = stiffness >= STIFFNESS.low && stiffness <= STIFFNESS.high;
  return isUsual ? [] : [warning("tap-unit", `${said}, which is unusual for a tool. Its unit may be wrong.`)];
}

/** Hits along two directions, or with a loose sensor, average to a response that is neither's. */
function checkAgreement({ frequencies, singles, decay }: Receptance, main: ToolMode): Warning[] {
  const [from, to] = [-1, 1].map((side) => countBelow(frequencies, main.frequency + side * halfWidthOf(main, decay)));
  let [shared, all] = [0, 0];
  for (let k = Math.max(0, from - 1); k < Math.min(frequencies.length, to + 1); k++) {
    shared += squaredSize(singles.map((single) => single[k]).reduce(plus)) / singles.length;
    for (const single of singles) all += squaredSize(single[k]);
  }
  const spread = Math.sqrt(1 - shared / all);
  const message = `At the main mode the hits differ from their average by ${Math.round(100 * spread)} %.`;
  return spread > MOST_SPREAD ? [warning("hits-disagree", message)] : [];
}

export function analyseTaps(
  taps: ToolTaps,
  options: TapOptions = {},
  onProgress?: (fraction: number) => void,
): TapTest {
  const hits = "records" in taps ? judgeRecords(taps.records, options.leaveOut) : { hits: [], empty: [] };
  const measured =
    "records" in taps
      ? receptanceOfHits(acceptedHits(hits), taps.motion, options)
      : receptanceOfResponses(taps.responses, options);
  const { frequencies, values, noise, decay } = measured;
  const envelope = envelopeOf(measured);
  const asked = trustedBand(measured, envelope).map((hertz, end) => options.band?.[end] ?? hertz);
  const rows = frequencies.flatMap((hertz, k) => (hertz >= asked[0] && hertz <= asked[1] && envelope[k] > 0 ? k : []));
  if (rows.length < LEAST_LINES) {
    const held =
      frequencies.length > 0
        ? `The response runs from ${significant(frequencies[0], 3)} to ${significant(frequencies[frequencies.length - 1], 3)} Hz`
        : "The response is empty";
    throw new InputError(
      values.length > 0 && values.every((value) => squaredSize(value) === 0)
        ? "The response is zero throughout. Check the sensor's cable and its column."
        : `${held}, and has ${rows.length} lines in the band to fit. A mode needs at least ${LEAST_LINES}.`,
    );
  }
  const band: [number, number] = [frequencies[rows[0]], frequencies[rows[rows.length - 1]]];
  const linesOf = (each: Complex[]): Line[] =>
    rows.map((k) => ({
      hertz: frequencies[k],
      re: each[k][0],
      im: each[k][1],
      weight: 1 / (noise[k] ** 2 + (FLOOR * envelope[k]) ** 2),
    }));
  const lines = linesOf(values);
  const inBand = ({ frequency }: ToolMode): boolean => frequency >= band[0] && frequency <= band[1];

  let model = findModes(lines, decay, onProgress);
  const strongest = mainMode(modesOf(model).filter(inBand));
  const reversed = reversedShare(model);
  const error = errorOf(model, lines);
  if (error > 0.5) checkPhase(lines, decay);
  if (!strongest && !options.add?.length) {
    throw new InputError(
      `No mode stands out from ${significant(band[0], 3)} to ${significant(band[1], 3)} Hz. Check the sensor, its column and its unit, and the band; a harder hammer tip reaches higher.`,
    );
  }
  const warnings = strongest ? [...checkUnit(strongest), ...checkAgreement(measured, strongest)] : [];
  if (reversed > 0.85 && error < 2) {
    throw new InputError(
      "The response has the wrong sign: the tool seems to move against the blow. A sensor that faces the hammer does " +
        "that. Flip the sign (--flip on the command line).",
    );
  }
  // A weak mode that moves against the blow is a patch on the others, unless the fit falls apart without it.
  const direct = pruned(model, lines, isDirect);
  const isTransfer = reversed > 0.15 || errorOf(direct, lines) > Math.max(MOST_MISFIT, 1.5 * error);
  model = isTransfer ? withPairsSplit(model, lines) : withPairsSplit(direct, lines, isDirect);
  model = edited(model, lines, options);
  const modes = withScatter(model, measured.singles.map(linesOf))
    .filter(inBand)
    .sort((a, b) => a.frequency - b.frequency);
  const fit = modelAt(model, lines);
  const misfit = errorOf(model, lines);
  const spacing = (band[1] - band[0]) / (rows.length - 1);
  const list = (some: ToolMode[]): string => `${some.map(({ frequency }) => Math.round(frequency)).join(", ")} Hz`;
  const against = modes.filter((mode) => mode.reversed);
  const narrow = modes.filter((mode) => halfWidthOf(mode, decay) < spacing / 3);
  const summary = summariseHits(hits);
  if (against.length > 0) {
    warnings.push(
      warning(
        "transfer-response",
        `At ${list(against)} the sensor moves against the blow, so it was not where the hammer hit. No stiffness here is the tip's.`,
      ),
    );
  }
  if (misfit > MOST_MISFIT)
    warnings.push(warning("modal-misfit", `The modes miss the response by ${Math.round(100 * misfit)} %.`));
  if (narrow.length > 0) {
    warnings.push(
      warning(
        "narrow-mode",
        `The peaks at ${list(narrow)} are narrower than the step of ${significant(spacing, 3)} Hz, so their damping is rough.`,
      ),
    );
  }
  return {
    modes,
    ...summary,
    band,
    misfit,
    response: {
      frequencies: lines.map(({ hertz }) => hertz),
      real: lines.map(({ re }) => re),
      imaginary: lines.map(({ im }) => im),
      fitReal: fit.map(([re]) => re),
      fitImaginary: fit.map(([, im]) => im),
      coherence: measured.coherence && rows.map((k) => measured.coherence?.[k] ?? NaN),
    },
    warnings: [...warnings, ...summary.warnings],
  };
}
