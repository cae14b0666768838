import { helixLag } from "../../model/engagement.js";
import type { Complex } from "../../complex.js";
import { crossing, type Trial } from "./crossing.js";
import { deepestCut, type Limit } from "./limit.js";
import { Multipliers } from "./multipliers.js";
import { periodMap } from "./period-map.js";
import { type Milling, stripsOf } from "./regeneration.js";

export interface Growth extends Trial {
  /** The largest multiplier: the factor by which a small vibration changes in each period. `excess` is its size less 1. */
  multiplier: Complex;
  /** How far the nearest two multipliers are from −1. It warns of a flip while they are still a harmless pair. */
  flipMargin: number;
}

/** Each depth of the search is so many times the last. */
const [LEAST_STEP, MOST_STEP] = [1.02, 1.4];
const PRECISION = 1e-3;

export function growthAt(milling: Milling, rpm: number, depth: number, multipliers = new Multipliers()): Growth {
  const strips = stripsOf(milling, rpm, depth);
  if (strips.length === 0) return { at: depth, excess: -1, multiplier: [0, 0], flipMargin: 1 };
  const values = multipliers.of(periodMap(milling, strips, rpm));
  let [nearest, second] = [2, 2];
  for (const [re, im] of values) {
    const distance = Math.sqrt((1 + re) ** 2 + im ** 2);
    second = Math.min(second, Math.max(nearest, distance));
    nearest = Math.min(nearest, distance);
  }
  return {
    at: depth,
    excess: Math.hypot(...values[0]) - 1,
    multiplier: values[0],
    flipMargin: Math.sqrt(nearest * second),
  };
}

/** About the depth at which the cut would chatter if all of its force pushed the worst way, at resonance. */
function safeDepth(milling: Milling, rpm: number): number {
  const { tool, toolTip } = milling;
  const depth = Math.min(deepestCut(milling), tool.diameter / 2);
  const stiffening = stripsOf(milling, rpm, depth).reduce(
    (sum, { slice, tangential, inward }) => sum + Math.hypot(tangential, inward) * (slice.exitAngle - slice.entryAngle),
    0,
  );
  const yielding = [toolTip.x ?? [], toolTip.y ?? []].map((modes) =>
    modes.reduce((sum, { stiffness, damping }) => sum + 1 / (1000 * stiffness * damping), 0),
  );
  return Math.min(depth, (2 * Math.PI * depth) / (tool.flutes * stiffening * Math.max(...yielding)));
}

/** Where a falling margin would reach zero, if it went on as from `earlier` to `later`. */
function runsOutAt(earlier: Growth, later: Growth, margin: (growth: Growth) => number): number {
  const fall = margin(earlier) - margin(later);
  return fall > 0 ? later.at + (margin(later) * (later.at - earlier.at)) / fall : Infinity;
}

/**
 * The first unstable depth. A deeper cut may be stable again, so the search climbs from a stable one, and shortens its
 * steps wherever a multiplier heads for the unit circle.
 */
export function exactLimit(milling: Milling, rpm: number, multipliers: Multipliers): Limit {
  const attempt = (depth: number): Growth => growthAt(milling, rpm, depth, multipliers);
  const deepest = deepestCut(milling);
  // A helix changes the shape of W with the depth, and back again once it has wound through a pitch.
  const stride = (2 * Math.PI) / milling.tool.flutes / Math.abs(helixLag(milling.tool)) / 10;
  let stable = attempt(safeDepth(milling, rpm));
  for (let tries = 0; stable.excess >= 0 && tries < 30; tries++) stable = attempt(stable.at / 3);
  for (let earlier = stable; stable.at < deepest;) {
    const reach = Math.min(
      Math.min(MOST_STEP, 1 + stable.flipMargin) * stable.at,
      Math.max(stable.at + stride, 1.05 * stable.at),
      LEAST_STEP * runsOutAt(earlier, stable, ({ excess }) => -excess),
      runsOutAt(earlier, stable, ({ flipMargin }) => flipMargin),
    );
    const trial = attempt(Math.min(deepest, Math.max(LEAST_STEP * stable.at, reach)));
    if (trial.excess >= 0) {
      const { at, past } = crossing(attempt, stable, trial, PRECISION);
      return { rpm, depth: at, kind: past.multiplier[1] === 0 ? "flip" : "hopf" };
    }
    [earlier, stable] = [stable, trial];
  }
  return { rpm, depth: deepest, kind: null };
}
