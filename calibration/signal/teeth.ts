import { FEED_FOLLOWS_FLUTES, type Warning, warning } from "../warnings.js";
import { ANGLES } from "./average-revolutions.js";
import type { RunAnalysis } from "./run-analysis.js";
import { extremesOf, varianceOf } from "./statistics.js";

const MOST_FLUTES = 16;
const COSINES = Float64Array.from({ length: ANGLES }, (_, k) => Math.cos((2 * Math.PI * k) / ANGLES));

/** The mean square, in N², at each multiple of the spindle frequency, summed over the axes. */
function harmonicPowers(cycles: Float64Array[], highest: number): number[] {
  return Array.from({ length: highest + 1 }, (_, harmonic) => {
    let power = 0;
    for (const cycle of harmonic > 0 ? cycles : []) {
      let [re, im] = [0, 0];
      for (let k = 0; k < ANGLES; k++) {
        re += cycle[k] * COSINES[(harmonic * k) % ANGLES];
        im += cycle[k] * COSINES[(harmonic * k + ANGLES / 4) % ANGLES];
      }
      power += (2 * (re * re + im * im)) / ANGLES ** 2;
    }
    return power;
  });
}

/** Another number of flutes, if the ripple plainly repeats that often in a revolution and not as often as stated. */
function flutesSeen(cycles: Float64Array[], flutes: number, load: number): number | undefined {
  // Entries and exits may take turns, as in a slot with three flutes. One axis then still shows the teeth themselves.
  if (flutes > 1 && cycles.some((cycle) => harmonicPowers([cycle], flutes)[flutes] > varianceOf(cycle) / 2))
    return undefined;
  const powers = harmonicPowers(cycles, Math.max(2 * MOST_FLUTES, Math.min(2 * flutes, ANGLES / 2 - 1)));
  const total = powers.reduce((sum, power) => sum + power);
  const share = (count: number): number => powers.reduce((sum, p, h) => sum + (h % count === 0 ? p : 0), 0) / total;
  for (let count = MOST_FLUTES; count >= 2; count--) {
    // A resonance can lift one harmonic above the rest, but it leaves the true tooth line standing.
    const alternates = count === 2 * flutes && powers[4 * flutes] > 2 * powers[3 * flutes];
    const stated =
      count % flutes === 0 || count > 2 * flutes
        ? powers[flutes] > (alternates ? 0.25 : 0.02) * powers[count]
        : share(flutes) > 0.6;
    const strong = Math.sqrt(powers[count]) > (count < flutes ? 0.15 : 0.02) * load && powers[count] > 0.15 * total;
    if (count !== flutes && !stated && strong && share(count) > (flutes % count === 0 ? 0.8 : 0.7)) return count;
  }
  return undefined;
}

/** The weakest tooth's in-plane force over the strongest's, at the place in the cut where they differ most. */
function weakestToothShare([x, y]: RunAnalysis["cycle"], flutes: number): number {
  const reach = Math.round(ANGLES / flutes / 8);
  const smooth = (cycle: Float64Array | null, angle: number): number => {
    let sum = 0;
    for (let k = -reach; cycle && k <= reach; k++) sum += cycle[(angle + k + ANGLES) % ANGLES];
    return sum;
  };
  const force = Array.from({ length: ANGLES }, (_, angle) => Math.hypot(smooth(x, angle), smooth(y, angle)));
  const peak = extremesOf(force)[1];
  let share = 1;
  for (let angle = 0; angle < ANGLES / flutes; angle++) {
    const teeth = Array.from({ length: flutes }, (_, j) => force[Math.round(angle + (j * ANGLES) / flutes) % ANGLES]);
    const [weakest, strongest] = extremesOf(teeth);
    if (strongest > (flutes > 2 ? 0.5 : 0.9) * peak) share = Math.min(share, weakest / strongest);
  }
  return share;
}

/** A force that pulses by less than this share is steady. Milling gives one only with four flutes or more. */
export const STEADY = 0.1;
const FEWEST_STEADY = 4;

/** The RMS ripple of a revolution, over the size of its mean force. */
export function rippleShare({ cycle, mean }: Pick<RunAnalysis, "cycle" | "mean">): number {
  const ripple = Math.sqrt(cycle.reduce((sum, axis) => sum + (axis ? varianceOf(axis) : 0), 0));
  return ripple / Math.hypot(...mean.map((force) => force ?? 0));
}

export function checkTeeth(run: RunAnalysis, flutes: number): Warning[] {
  const cycles = run.cycle.filter((cycle) => cycle !== null);
  const ripple = Math.sqrt(cycles.reduce((sum, cycle) => sum + varianceOf(cycle), 0));
  const seen = flutesSeen(cycles, flutes, Math.hypot(ripple, ...run.mean.map((mean) => mean ?? 0)));
  if (seen && seen > Math.max(8, 2 * flutes) && seen % flutes !== 0) {
    // Nobody miscounts so badly. The speed was read from a vibration that lies near this harmonic.
    const message = `The cut vibrates at ${((run.rpm * seen) / 60).toFixed(0)} Hz, which is no multiple of the teeth's frequency. This looks like chatter.`;
    return [warning("chatter", message)];
  }
  // The slight ripple of a chuck's jaws, or of a drill's lips, says nothing about flutes.
  if (rippleShare(run) < STEADY && (seen ?? 0) < FEWEST_STEADY) return [];
  if (seen) {
    const otherSpeed =
      run.speedSource === "forces"
        ? `, or whether the spindle turned at ${((run.rpm * seen) / flutes).toFixed(0)} rpm`
        : "";
    return [
      warning(
        "flutes",
        `The force repeats ${seen} times per revolution, but the cutter is said to have ${flutes} ${flutes > 1 ? "flutes" : "flute"}.`,
        {
          cure: `Check whether the cutter has ${seen} flutes${otherSpeed}. ${FEED_FOLLOWS_FLUTES}`,
          proposal: { tool: { flutes: seen } },
        },
      ),
    ];
  }
  const share = weakestToothShare(run.cycle, flutes);
  if (share > (flutes > 2 ? 0.2 : 0.1)) return [];
  return [
    warning(
      "missing-tooth",
      `One of the ${flutes} teeth hardly cuts: it carries as little as ${(100 * share).toFixed(0)} % of the strongest tooth's force.`,
    ),
  ];
}
