// Taps on the workpiece, along each axis in turn, give the dynamometer's response.
import { Matrix, solve } from "ml-matrix";
import { InputError } from "../../input-error.js";
import { AXIS_NAMES } from "../../model/axes.js";
import { indexOfLargest } from "../../signal/statistics.js";
import { warning } from "../../warnings.js";
import { type Complex, squaredSize } from "../../complex.js";
import { compensatedBand } from "../dynamometer/compensation.js";
import { inverse, product, type Square } from "../dynamometer/matrices.js";
import { type FrequencyResponse, responseKey, type ResponseTable, rowOf } from "../dynamometer/response-table.js";
import { acceptedHits, type HitSummary, judgeRecords, summariseHits } from "./accepted-hits.js";
import { findDelayedModes } from "./delay.js";
import { average, type HitSpectra, lastTrustedLine, leftRinging, spectraOf, withHammerTimes } from "./hit-spectra.js";
import type { TapRecord } from "./hits.js";
import { envelopeOf, lineOf } from "./line-weights.js";
import { advanceAt, errorOf, MOST_MISFIT } from "./modal-model.js";
import { significant, sum } from "../../numbers.js";

export interface DynamometerTaps extends HitSummary {
  response: ResponseTable;
  /** Hz. The compensation holds from 0 up to here. */
  band: number;
  /** By how much the first channel's signal lags the hammer's, s. It is taken out of every channel. Null for a finished response. */
  delay: number | null;
  /** For each listed hit, the axis that it was along; null for one that was refused. */
  along: (string | null)[];
  /** Of each axis's own reading, on the rows of `response`. Null with one hit. */
  coherence: Partial<Record<"x" | "y" | "z", number[] | null>>;
}

/** At low frequency a sound rig reads the hammer's force this well, even if the blow is 15° askew. */
const [MOST_GAIN_ERROR, MOST_ASKEW] = [0.2, 0.3];
const MOST_ROWS = 2000;

/** What each channel reads at 0 Hz, where a tap says little: a + b·f² + c·f⁴ is laid through the lines before the rise. */
function atRest(hits: HitSpectra["hits"]): number[] {
  const channels = hits[0].responses.map((_, channel) => average(hits, channel));
  const sizeAt = (k: number): number => Math.hypot(...channels.flatMap(({ ratios }) => ratios[k]));
  const most = Math.max(
    8,
    channels[0].drive.findIndex((share, k) => k > 2 && share < 0.3),
  );
  const start = (sizeAt(2) + sizeAt(3) + sizeAt(4)) / 3;
  let count = 8;
  while (count < most && Math.abs((sizeAt(count) + sizeAt(count + 1) + sizeAt(count + 2)) / (3 * start) - 1) < 0.15)
    count++;
  const lines = Array.from({ length: count - 1 }, (_, k) => k + 2);
  const powers = new Matrix(lines.map((k) => [1, (k / count) ** 2, (k / count) ** 4]));
  return solve(powers, new Matrix(lines.map((k) => channels.map(({ ratios }) => ratios[k][0])))).getRow(0);
}

/**
 * Of the first channel, from the modes that show in the hit along it. A cut's record has the same small delays between its
 * channels as the taps have, so those stay in the response.
 */
function delayOf({ resolution, hits }: HitSpectra): number {
  const readings = hits.map((hit) => sum(average([hit], 0).ratios.slice(2, 5).map(squaredSize)));
  const along = average([hits[indexOfLargest(readings)]], 0);
  const values = along.ratios.slice(2, lastTrustedLine([along]));
  const frequencies = values.map((_, k) => (k + 2) * resolution);
  const envelope = envelopeOf(frequencies, values);
  const lines = values.map((value, k) => lineOf(frequencies[k], value, along.noise[k + 2], envelope[k]));
  if (lines.length < 12 || envelope.includes(0)) return 0;
  const model = findDelayedModes(lines, 0);
  return errorOf(model, lines) <= MOST_MISFIT ? model.delay : 0;
}

/** Each record's responses are the forces along `axes`, which are 0 for x, 1 for y and 2 for z. */
export function analyseDynamometerTaps(
  records: TapRecord[],
  { axes = [0, 1, 2], leaveOut }: { axes?: number[]; leaveOut?: number[] } = {},
): DynamometerTaps {
  const judged = judgeRecords(records, leaveOut);
  const accepted = acceptedHits(judged);
  const unfinished = accepted.find((hit) => leftRinging(hit) > 0.03);
  if (unfinished)
    throw new InputError(
      `The dynamometer still rings at the end of a hit in "${unfinished.name}". Record for longer after each.`,
    );
  const spectra = spectraOf(accepted, false);
  const { resolution } = spectra;
  const delay = delayOf(spectra);
  // A hammer that is as late as the dynamometer leaves no delay between them.
  const hits = spectra.hits.map((hit) =>
    withHammerTimes(hit, (k) => advanceAt({ decay: 0, delay: -delay }, k * resolution)),
  );
  const percent = (share: number): number => Math.round(100 * Math.abs(share));

  // The channel that reads a blow tells its axis, and from which side it came.
  const blows = hits.map((hit, i) => {
    const readings = atRest([hit]);
    const own = indexOfLargest(readings.map(Math.abs));
    const gain = Math.abs(readings[own]);
    const which = `Hit ${judged.hits.indexOf(accepted[i]) + 1}, in "${accepted[i].name}",`;
    const askew = Math.hypot(...readings.toSpliced(own, 1)) / gain;
    if (askew > MOST_ASKEW) {
      throw new InputError(
        `${which} is along no axis: at low frequency the other channels read ${percent(askew)} % of F${AXIS_NAMES[axes[own]]}. ` +
          "Hit square to a face and leave this one out, or check the channels' wiring and scales.",
      );
    }
    if (!(Math.abs(gain - 1) <= MOST_GAIN_ERROR)) {
      throw new InputError(
        `${which} has the wrong scale: at low frequency F${AXIS_NAMES[axes[own]]} reads ${significant(gain, 3)} times the ` +
          "hammer's force, not 1. Check the sensitivity and the unit of the hammer and of that channel.",
      );
    }
    return { own, hit: withHammerTimes(hit, () => [Math.sign(readings[own]), 0]) };
  });
  const groups = axes.map((_, j) => blows.flatMap(({ own, hit }) => (own === j ? hit : [])));
  const untapped = axes.filter((_, j) => groups[j].length === 0).map((axis) => AXIS_NAMES[axis]);
  if (untapped.length > 0) {
    throw new InputError(
      `No good hit is along ${untapped.join(" or ")}. The response needs taps along every axis that is measured.`,
    );
  }

  const columns = groups.map((group) => axes.map((_, i) => average(group, i)));
  const rests = groups.map(atRest);
  // What is left at 0 Hz is the hammer's gain and aim, not the dynamometer's doing. So no mean force is changed.
  const aim = inverse(axes.map((_, i) => rests.map((rest): Complex => [rest[i], 0])));
  const last = Math.min(...columns.map(lastTrustedLine));
  const stride = Math.ceil(last / MOST_ROWS);
  const lines = Array.from({ length: Math.floor(last / stride) - 1 }, (_, k) => (k + 2) * stride);
  const matrices = lines.map((k): Square =>
    product(
      axes.map((_, i) => columns.map((column) => column[i].ratios[k])),
      aim,
    ),
  );
  const response: ResponseTable = {};
  axes.forEach((reads, i) =>
    axes.forEach((applied, j) => {
      const rows = lines.map((k, row) =>
        rowOf(k * resolution, matrices[row][i][j]).map((value) => significant(value, 6)),
      );
      response[responseKey(reads, applied)] = rows as FrequencyResponse;
    }),
  );

  const summary = summariseHits(judged);
  const gains = rests.map((rest, j) => rest[j] - 1);
  const worst = indexOfLargest(gains.map(Math.abs));
  if (Math.abs(gains[worst]) > 0.05) {
    const side = gains[worst] > 0 ? "more" : "less";
    const message = `At low frequency F${AXIS_NAMES[axes[worst]]} reads ${percent(gains[worst])} % ${side} than the hammer. The dynamometer was taken to be right.`;
    summary.warnings.push(warning("hammer-gain", message));
  }
  return {
    ...summary,
    response,
    delay,
    band: compensatedBand(response),
    along: judged.hits.map((hit) => AXIS_NAMES[axes[blows[accepted.indexOf(hit)]?.own]] ?? null),
    coherence: Object.fromEntries(
      axes.map((axis, j) => [
        AXIS_NAMES[axis],
        columns[j][j].coherence && lines.map((k) => columns[j][j].coherence?.[k]),
      ]),
    ),
  };
}
