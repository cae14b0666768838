import { Matrix, solve } from "ml-matrix";
import { ring } from "./forces.js";
import { namedCoefficients } from "./lab.js";
import { type Random, randomFrom } from "./random.js";
import { drawRoughSetup, type RoughScene, type RoughSetup } from "./rough-scenes.js";
import { steppedCut } from "./stepped-cut.js";

/** Seconds before and after the cut. */
const AIR = 0.6;
/** What each channel reads of the others, over the scene's `crosstalk`. */
const LEAKS = [
  [0, 1, 0.5],
  [1, 0, -0.5],
  [1, -1, 0],
];

/** What the dynamometer, the amplifier and the converter make of the force on the tool, given every `dt` seconds. */
function measure(s: RoughSetup, onTool: Float64Array[], dt: number, luck: Random) {
  const turn = ((s.turned ?? 0) * Math.PI) / 180;
  const [cos, sin, mirror] = [Math.cos(turn), Math.sin(turn), s.leftHand ? -1 : 1];
  const mounting = new Matrix([
    [-cos, sin * mirror, 0],
    [-sin, -cos * mirror, 0],
    [0, 0, -1],
  ]);
  const gains = Matrix.mul(LEAKS, s.crosstalk ?? 0)
    .add(Matrix.eye(3))
    .mmul(mounting);
  const air = Math.floor(AIR / dt);
  const forces = gains.to2DArray().map(([x, y, z], channel) => {
    const fine = new Float64Array(onTool[0].length + 2 * air);
    for (let i = 0; i < onTool[0].length; i++) fine[air + i] = x * onTool[0][i] + y * onTool[1][i] + z * onTool[2][i];
    for (let i = 0, leaked = 0; s.timeConstant && i < fine.length; i++) {
      fine[i] -= leaked;
      leaked += (fine[i] * dt) / s.timeConstant;
    }
    if (s.lowPass) ring(fine, 1 / dt, s.lowPass, Math.SQRT1_2);
    return new Float64Array(Math.floor((fine.length - 1) * dt * s.rate) - 1).map((_, i) => {
      const at = (i + channel * (s.skew ?? 0)) / s.rate / dt;
      const before = Math.floor(at);
      return fine[before] + (at - before) * (fine[before + 1] - fine[before]) + s.noise * luck.normal();
    });
  });
  return { rate: s.rate, forces: forces as [Float64Array, Float64Array, Float64Array] };
}

/** Where the coefficients vary with the chip or along the edge, the constant ones that come nearest to the exact means. */
function trueCoefficients(s: RoughSetup): number[] {
  if (!s.sizeExponent && !s.tipRise) return s.k;
  const means = (setup: RoughSetup) => s.feeds.flatMap((feed) => steppedCut(setup, feed, s.rpm, randomFrom(0)).mean());
  const columns = Matrix.eye(6)
    .to2DArray()
    .map((k) => means({ ...s, k, sizeExponent: 0, tipRise: 0, rubbing: 0 }));
  return solve(new Matrix(columns).transpose(), Matrix.columnVector(means(s))).to1DArray();
}

/** One study of a rough scene, or of a mixture of them. `changes` overrule what the seed draws. */
export function roughCase(scenes: RoughScene | RoughScene[], seed: number, changes: Partial<RoughSetup> = {}) {
  const setup = { ...drawRoughSetup([scenes].flat(), seed), ...changes };
  const { diameter, flutes, helix, rpm, depth, immersion, direction, speeds } = setup;
  const luck = randomFrom("luck", seed, String(scenes));
  const runs = setup.feeds.map((feed, i) => ({
    file: `run-${i + 1}.csv`,
    feed,
    ...(speeds && { rpm: Math.round(rpm * speeds[i]) }),
  }));
  const recordings = runs.map((run) => {
    // No spindle is exact.
    const { pass, dt } = steppedCut(setup, run.feed, 1.0007 * (run.rpm ?? rpm), luck);
    return { signal: measure(setup, pass(), dt, luck) };
  });
  const tool = { shape: setup.ball ? ("ball" as const) : ("flat" as const), diameter, flutes, helix };
  const cut = { rpm, depth, ...(immersion < 1 && { width: Number((immersion * diameter).toFixed(4)), direction }) };
  const truth = namedCoefficients(trueCoefficients(setup));
  return { setup, truth, study: { tool, cut, axes: "-x,-y,-z", runs }, recordings };
}
