import { InputError } from "../input-error.js";
import { type Warning, warning } from "../warnings.js";
import { longest } from "./air.js";
import type { TimeWindow } from "./force-signal.js";
import { locateCuts } from "./locate-cuts.js";
import {
  inSeconds,
  longGaps,
  middleOf,
  touchesGap,
  within,
  type MeasuredForces,
  type Span,
} from "./measured-forces.js";
import type { RunAnalysisOptions } from "./run-analysis.js";
import type { SpindleLine } from "./spindle-search.js";
import { indexOfLargest, varianceOf } from "./statistics.js";
import { quantity, say } from "../phrase.js";

export interface ChosenCut {
  cut: Span;
  /** From the entry to the exit. */
  extent: Span;
  /** Samples from entry to exit, of all the recording's cuts. */
  engaged: number;
  air: Span[];
  warnings: Warning[];
}

const describe = ([from, to]: TimeWindow): string => `${from.toFixed(2)} to ${to.toFixed(2)} s`;
const overlap = (a: Span, b: Span): number => Math.min(a[1], b[1]) - Math.max(a[0], b[0]);

/** The given window, or else the longest steady cut, with the given air, or else the air that belongs to it. */
export function chooseCut(
  forces: MeasuredForces,
  revolution: number,
  { window, air: given }: RunAnalysisOptions,
): ChosenCut {
  const engagements = locateCuts(forces, revolution);
  const steady = engagements.flatMap((engagement) => engagement.steady);
  const cut = window ? windowSamples(forces, window) : longest(steady);
  const { extent, air: found } = engagements[indexOfLargest(engagements.map((each) => overlap(each.extent, cut)))];
  const air = given ? givenAir(forces, given, cut) : withDriftedAir(forces, found, cut, revolution);
  if (overlap(extent, cut) <= 0 && found.length > 0 && !given) {
    throw new InputError(
      `There is no cut in the window from ${describe(inSeconds(forces, cut))}. ` +
        `Move it to the cut, from ${describe(inSeconds(forces, longest(steady)))}, or remove it.`,
    );
  }
  const engaged = engagements.reduce((sum, each) => sum + each.extent[1] - each.extent[0], 0);
  if (window || steady.length === 1) return { cut, extent, engaged, air, warnings: [] };
  const message = `The recording holds ${steady.length} steady cuts. Only the longest, from ${describe(inSeconds(forces, cut))}, was used.`;
  return { cut, extent, engaged, air, warnings: [warning("several-cuts", message)] };
}

function givenAir(forces: MeasuredForces, windows: TimeWindow[], cut: Span): Span[] {
  const air = windows.map((window) => windowSamples(forces, window, "air")).sort((a, b) => a[0] - b[0]);
  // A gap within the air is bridged from air to air. One at its edge may be bridged from a cut.
  const lost = air.find(([from, to]) =>
    longGaps(forces).some(([start, end]) => [from, to - 1].some((edge) => start <= edge && edge < end)),
  );
  if (lost) {
    throw new InputError(
      `The air from ${describe(inSeconds(forces, lost))} begins or ends where samples were lost. Move it clear of the gap.`,
    );
  }
  const wrong = air.find((span, i) => overlap(span, cut) > 0 || (i > 0 && overlap(span, air[i - 1]) > 0));
  if (!wrong) return air;
  throw new InputError(
    `The air from ${describe(inSeconds(forces, wrong))} overlaps the other air or the steady cut, which lasts from ` +
      `${describe(inSeconds(forces, cut))}. Move it to where the tool is clear of the work.`,
  );
}

function spreadOf(forces: MeasuredForces, span: Span): number {
  return Math.sqrt(within(forces, span).reduce((sum, axis) => sum + varianceOf(axis), 0));
}

/**
 * Drift as large as a faint cut makes the air at one end look loaded. It is air all the same if it is as still as the
 * air on the other side, and the cut between them is not.
 */
function withDriftedAir(forces: MeasuredForces, air: Span[], cut: Span, revolution: number): Span[] {
  if (air.length !== 1) return air;
  const missingAfter = air[0][0] < cut[0];
  const room = missingAfter ? forces.length - cut[1] : cut[0];
  const length = Math.floor(Math.min(room / 4, air[0][1] - air[0][0]));
  if (length < 2 * revolution) return air;
  const end: Span = missingAfter ? [forces.length - length, forces.length] : [0, length];
  // The line that bridges a gap is stiller than any air.
  if (touchesGap(longGaps(forces), ...end)) return air;
  const still = spreadOf(forces, middleOf(air[0], length));
  if (spreadOf(forces, end) > 1.1 * still || spreadOf(forces, cut) < 1.4 * still) return air;
  return missingAfter ? [air[0], end] : [end, air[0]];
}

function windowSamples({ rate, length }: MeasuredForces, [from, to]: TimeWindow, name = "window"): Span {
  const span: Span = [Math.max(0, Math.round(from * rate)), Math.min(length, Math.round(to * rate))];
  if (span[1] - span[0] >= 2) return span;
  throw new InputError(
    `The ${name} from ${from} to ${to} s holds no samples. Give it in seconds from the first sample, ` +
      `within ${describe([0, length / rate])}.`,
  );
}

/**
 * With no air to compare it with, a stretch is a cut if it ripples with the spindle. One that does not is air with an
 * offset, unless its mean dwarfs its noise and either the user chose it or the flutes can overlap to a constant force.
 */
export function requireCut(
  forces: MeasuredForces,
  cut: Span,
  { rpm, flutes, window, load, line }: RunAnalysisOptions & { load: number; line?: SpindleLine },
): void {
  const spread = spreadOf(forces, cut);
  // Too short for a spectrum to tell; the caller goes by the nominal speed, or finds no whole revolution.
  const brief = cut[1] - cut[0] < (3 * 60 * forces.rate) / rpm;
  if (brief && spread > 0) return;
  // Hum and unbalance shake a dynamometer in air as well, but push it nowhere.
  if (line && load > 0.05 * spread) return;
  if (!line && (window ? load > 3 * spread : flutes > 2 && load > 20 * spread && load > 20)) return;
  // No dynamometer is this restless in air: the teeth are drowned in chatter or in a rough material.
  if (load > 20 && spreadOf(forces, middleOf(cut, (4 * 60 * forces.rate) / rpm)) > 20) return;
  throw new InputError(
    say`No cut was found: the force stays near ${quantity(load, "N", 2)} with no sign of teeth passing at ${rpm} rpm.
      Check that this is the right recording and that the amplifier was measuring, or set the window by hand.`,
  );
}
