// A converter takes its inputs in turn, and a filter holds one back. So the sensor's signal is late against the hammer's.
import { extremesOf, indexOfLargest } from "../../signal/statistics.js";
import { findModes, pruned } from "./find-modes.js";
import { errorOf, type Line, merged, type ModalModel, MOST_MISFIT, refine, type Timing } from "./modal-model.js";

/** Seconds, either way. A delta-sigma converter takes 40 samples, which is 4 ms at 10 kHz. */
export const LONGEST_DELAY = 0.005;
/** With no more misfit than this, no other start is tried. A delay that is wrong by half a turn leaves more. */
const GOOD_FIT = 0.15;

/**
 * Guesses that need no modes, each right to a part of a turn. Where a structure is hit, it takes energy and gives none, so
 * its imaginary part keeps one sign: `passive` makes that most nearly so, for the likelier sign and then for the other.
 * Anywhere, it moves with the force or against it between its resonances: `real` leaves the least imaginary part.
 */
function roughDelays(measured: Line[]): { passive: number[]; real: number } {
  const lines = merged(measured, () => 1 / (20 * LONGEST_DELAY));
  const [lowest, highest] = [measured[0].hertz, measured[measured.length - 1].hertz];
  // Lines that lie far apart cannot tell a long delay from a short one.
  const reach = Math.min(LONGEST_DELAY, measured.length / (8 * (highest - lowest)));
  const steps = Math.min(2000, Math.ceil(24 * highest * reach));
  const [above, below] = [0, 1].map(() => new Float64Array(2 * steps + 1));
  for (const line of lines) {
    const turn = (2 * Math.PI * line.hertz * reach) / steps;
    const [cos, scale] = [Math.cos(turn), Math.sqrt(line.weight)];
    // The imaginary part at each delay in turn follows from the two before it.
    const at = (step: number): number => scale * (line.re * Math.sin(turn * step) + line.im * Math.cos(turn * step));
    for (let k = 0, now = at(-steps), last = at(-steps - 1); k <= 2 * steps; k++) {
      (now > 0 ? above : below)[k] += now * now;
      const next = 2 * cos * now - last;
      last = now;
      now = next;
    }
  }
  const least = (cost: (k: number) => number): number =>
    (reach * (indexOfLargest(above.map((_, k) => -cost(k))) - steps)) / steps;
  const sides = [above, below].sort((one, other) => extremesOf(one)[0] - extremesOf(other)[0]);
  return { passive: sides.map((side) => least((k) => side[k])), real: least((k) => above[k] + below[k]) };
}

/** The modes and the delay together. */
export function findDelayedModes(lines: Line[], decay: number, onProgress?: (fraction: number) => void): ModalModel {
  const {
    passive: [passive, flipped],
    real,
  } = roughDelays(lines);
  const turn = 1 / lines[lines.length - 1].hertz;
  const isNear = (one: number, other: number): boolean => Math.abs(one - other) < turn / 12;
  const starts = [isNear(passive, 0) ? 0 : passive, 0, flipped, passive - turn / 8, passive + turn / 8, real].filter(
    (delay, i, all) => !all.slice(0, i).some((earlier) => isNear(earlier, delay)),
  );
  const fitFrom = (timing: Timing, step: number): { model: ModalModel; error: number } => {
    const model = findModes(lines, timing, (part) => onProgress?.((step + part) / (starts.length + 1)));
    return { model, error: errorOf(model, lines) };
  };
  let best = fitFrom({ decay, delay: starts[0] }, 0);
  for (let i = 1; i < starts.length && !(best.error < GOOD_FIT); i++) {
    const other = fitFrom({ decay, delay: starts[i] }, i);
    if (other.error < best.error) best = other;
  }
  if (best.error < GOOD_FIT / 5 || !isNear(best.model.delay / 2, 0)) return best.model;
  // While few modes are found, a slight delay can stand in for weak ones, which are then missed. So it is also freed last.
  const { model: held } = fitFrom({ decay, delay: 0, isDelayKnown: true }, starts.length);
  const freed = pruned(refine(held.poles, { decay, delay: 0 }, lines), lines);
  return errorOf(freed, lines) < best.error ? freed : best.model;
}

/** In a narrow band a delay can pass for a shift of the modes, or for a sign. So it is taken from the `widest` lines. */
export function findModesWithin(
  lines: Line[],
  widest: Line[],
  decay: number,
  onProgress?: (fraction: number) => void,
): ModalModel {
  if (lines.length === widest.length) return findDelayedModes(lines, decay, onProgress);
  const whole = findDelayedModes(widest, decay, (part) => onProgress?.(part / 2));
  const rest = (part: number): void => onProgress?.((1 + part) / 2);
  return errorOf(whole, widest) > MOST_MISFIT
    ? findDelayedModes(lines, decay, rest)
    : findModes(lines, { decay, delay: whole.delay, isDelayKnown: true }, rest);
}
