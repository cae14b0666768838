// Altintas and Budak (1995): W is replaced by its mean, and the limit is found frequency by frequency.
import { type Complex, minus, plus, scaled, squaredSize, squareRoot, times } from "../../complex.js";
import { leans } from "../../model/lean.js";
import { receptance } from "../tool-tip.js";
import { crossing, type Trial } from "./crossing.js";
import { deepestCut, type Limit } from "./limit.js";
import { type Directions, flutePattern, meanDirections, type Milling, stripsOf } from "./regeneration.js";

/** The two eigenvalues of W̄·G. The first is the one that lies nearer to `near`, so that each can be followed. */
function eigenvalues({ toolTip }: Milling, [xx, xy, yx, yy]: Directions, hertz: number, near: Complex[]): Complex[] {
  const x = receptance(toolTip.x ?? [], hertz);
  const y = receptance(toolTip.y ?? [], hertz);
  // From µm/N to mm/N.
  const mean = plus(scaled(x, xx / 2000), scaled(y, yy / 2000));
  const root = squareRoot(minus(times(mean, mean), scaled(times(x, y), (xx * yy - xy * yx) / 1e6)));
  const apart = minus(near[0], near[1]);
  const sign = root[0] * apart[0] + root[1] * apart[1] < 0 ? -1 : 1;
  return [plus(mean, scaled(root, sign)), plus(mean, scaled(root, -sign))];
}

/** The depth over the limiting depth, if W̄ grew in proportion to the depth. */
function loopGain(milling: Milling, rpm: number, directions: Directions): number {
  const delays = flutePattern(milling.tool).map(({ pitch }) => (60 * pitch) / (2 * Math.PI * rpm));
  const longest = Math.max(...delays);
  const modes = [...(milling.toolTip.x ?? []), ...(milling.toolTip.y ?? [])];
  /** The chip's change for a vibration of 1. */
  const regeneration = (hertz: number): Complex => {
    const change: Complex = [1, 0];
    for (const delay of delays) {
      change[0] -= Math.cos(2 * Math.PI * hertz * delay) / delays.length;
      change[1] += Math.sin(2 * Math.PI * hertz * delay) / delays.length;
    }
    return change;
  };
  // With an even pitch the change also passes zero at each tooth harmonic. Only its direction is used, which does not.
  const heading = (hertz: number): Complex =>
    delays.length > 1
      ? regeneration(hertz)
      : [Math.sin(Math.PI * hertz * longest), Math.cos(Math.PI * hertz * longest)];

  const highest = 1.5 * Math.max(...modes.map(({ frequency }) => frequency)) + 1.5 / longest;
  let gain = 0;
  let hertz = 0.01 / longest;
  let values = eigenvalues(milling, directions, hertz, [
    [0, 0],
    [0, 0],
  ]);
  for (let turned = heading(hertz); hertz < highest;) {
    let step = (delays.length > 1 ? 0.02 : 0.2) / longest;
    for (const { frequency, damping } of modes)
      step = Math.min(step, (Math.abs(hertz - frequency) + damping * frequency) / 8);
    const [from, earlier, turnedEarlier] = [hertz, values, turned];
    hertz += step;
    values = eigenvalues(milling, directions, hertz, earlier);
    turned = heading(hertz);
    for (let k = 0; k < 2; k++) {
      const [low, high] = [times(earlier[k], turnedEarlier)[1], times(values[k], turned)[1]];
      if (low >= 0 === high >= 0 || 6 * squaredSize(values[k]) < gain * gain) continue;
      const valueAt = (at: number): Complex => eigenvalues(milling, directions, at, earlier)[k];
      const attempt = (at: number): Trial => ({ at, excess: times(valueAt(at), heading(at))[1] });
      const { at } = crossing(attempt, { at: from, excess: low }, { at: hertz, excess: high }, (1e-3 * step) / hertz);
      gain = Math.max(gain, times(valueAt(at), regeneration(at))[0]);
    }
  }
  return gain;
}

export function zeroOrderLimit(milling: Milling, rpm: number): Limit {
  const { tool } = milling;
  const attempt = (at: number): Trial => ({
    at,
    excess: loopGain(milling, rpm, meanDirections(stripsOf(milling, rpm, at), tool.flutes)) - 1,
  });
  const deepest = deepestCut(milling);
  let stable = attempt(Math.min(deepest, tool.diameter / 1000));
  if (tool.shape === "flat" && !leans(milling.cut)) {
    const depth = stable.at / (stable.excess + 1);
    return depth < deepest ? { rpm, depth, kind: "hopf" } : { rpm, depth: deepest, kind: null };
  }
  for (let tries = 0; stable.excess >= 0 && tries < 30; tries++) stable = attempt(stable.at / 3);
  while (stable.at < deepest) {
    const trial = attempt(Math.min(deepest, stable.at * Math.min(4, 1.05 / (stable.excess + 1))));
    if (trial.excess >= 0) return { rpm, depth: crossing(attempt, stable, trial, 1e-3).at, kind: "hopf" };
    stable = trial;
  }
  return { rpm, depth: deepest, kind: null };
}
