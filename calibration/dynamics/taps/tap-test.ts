// A tap test of the tool's tip, from its records to its modes.
import jStat from "jstat";
import { z } from "zod";
import { InputError } from "../../input-error.js";
import { countBelow, significant } from "../../numbers.js";
import { varianceOf } from "../../signal/statistics.js";
import { type Warning, warning } from "../../warnings.js";
import { type Complex, squaredSize } from "../../complex.js";
import { dampingWarnings, mainMode, MOST_MODES, type ToolMode } from "../tool-tip.js";
import { acceptedHits, type HitSummary, judgeRecords, summariseHits } from "./accepted-hits.js";
import { findModesWithin } from "./delay.js";
import { isDirect, likeliestPole, MOST_FOUND, withPairsSplit, without } from "./find-modes.js";
import type { Motion, TapRecord } from "./hits.js";
import { envelopeOf, lineOf } from "./line-weights.js";
import {
  errorOf,
  halfWidthOf,
  type Line,
  misfitOf,
  type ModalModel,
  modelAt,
  MOST_MISFIT,
  refine,
  undelayed,
} from "./modal-model.js";
import { checkAgreement, checkPhase, checkSign, checkUnit, directModel } from "./tap-checks.js";
import { type FinishedResponse, type Receptance, receptanceOfHits, receptanceOfResponses } from "./tool-response.js";

export type ToolTaps = { records: TapRecord[]; motion: Motion } | { responses: FinishedResponse[] };

const hertzList = z.array(z.number().positive()).max(MOST_MODES, `may name at most ${MOST_MODES} modes`);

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
  /** By how much the sensor's signal lags the hammer's, s. It is fitted with the modes, and taken out of `response`. */
  delay: number;
  /** RMS of the fit's error over RMS of the response, in the band. */
  misfit: number;
  /** In the band, in µm/N. The fit holds the modes and the residual terms. */
  response: Record<"frequencies" | "real" | "imaginary" | "fitReal" | "fitImaginary", number[]> & {
    coherence: number[] | null;
  };
  warnings: Warning[];
}

const LEAST_LINES = 12;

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
    model = refine([...model.poles, pole], model, lines);
  }
  for (const hertz of drop) {
    const distances = model.poles.map(({ frequency }) => Math.abs(frequency / hertz - 1));
    if (!(Math.min(...distances) < 0.05)) throw new InputError(`There is no mode near ${hertz} Hz to drop.`);
    model = without(model, distances.indexOf(Math.min(...distances)), lines);
  }
  return model;
}

/** Each mode's 95 % interval, from a fit to each hit by itself. */
function withScatter(model: ModalModel, singles: (() => Line[])[]): TappedMode[] {
  const modes = modesOf(model);
  if (singles.length < 2) return modes;
  const each = singles.map((lines) => modesOf(refine(model.poles, model, lines(), 1e-3)));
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
  const envelope = envelopeOf(frequencies, values);
  const rowsIn = ([from, to]: number[]): number[] =>
    frequencies.flatMap((hertz, k) => (hertz >= from && hertz <= to && envelope[k] > 0 ? k : []));
  const usual = trustedBand(measured, envelope);
  const rows = rowsIn(usual.map((hertz, end) => options.band?.[end] ?? hertz));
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
  const linesOf = (each: Complex[], at = rows): Line[] =>
    at.map((k) => lineOf(frequencies[k], each[k], noise[k], envelope[k]));
  const lines = linesOf(values);
  const widest = linesOf(values, rowsIn([Math.min(usual[0], band[0]), Math.max(usual[1], band[1])]));
  const inBand = ({ frequency }: ToolMode): boolean => frequency >= band[0] && frequency <= band[1];

  let model = findModesWithin(lines, widest, decay, onProgress);
  const strongest = mainMode(modesOf(model).filter(inBand));
  checkPhase(model, lines);
  if (!strongest && !options.add?.length) {
    throw new InputError(
      `No mode stands out from ${significant(band[0], 3)} to ${significant(band[1], 3)} Hz. Check the sensor, its column and its unit, and the band; a harder hammer tip reaches higher.`,
    );
  }
  const warnings = strongest ? [...checkUnit(strongest), ...checkAgreement(measured, strongest)] : [];
  const direct = directModel(model, lines);
  if (!direct) checkSign(model, lines, options.flip);
  model = direct ? withPairsSplit(direct, lines, isDirect) : withPairsSplit(model, lines);
  model = edited(model, lines, options);
  const modes = withScatter(
    model,
    measured.singles.map((single) => () => linesOf(single())),
  )
    .filter(inBand)
    .sort((a, b) => a.frequency - b.frequency);
  const [shown, fit] = [undelayed(lines, model), modelAt(model, lines)];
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
  warnings.push(...dampingWarnings(modes.filter((mode) => mode === mainMode(modes) && !narrow.includes(mode))));
  if (misfit > MOST_MISFIT) {
    const limit = model.poles.length >= MOST_FOUND ? ` At most ${MOST_FOUND} are found unaided.` : "";
    warnings.push(warning("modal-misfit", `The modes miss the response by ${Math.round(100 * misfit)} %.${limit}`));
  }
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
    delay: model.delay,
    misfit,
    response: {
      frequencies: lines.map(({ hertz }) => hertz),
      real: shown.map(({ re }) => re),
      imaginary: shown.map(({ im }) => im),
      fitReal: fit.map(([re]) => re),
      fitImaginary: fit.map(([, im]) => im),
      coherence: measured.coherence && rows.map((k) => measured.coherence?.[k] ?? NaN),
    },
    warnings: [...warnings, ...summary.warnings],
  };
}
