import { describe, expect, it } from "vitest";
import {
  type Cut,
  linearLaw,
  predictMean,
  predictRevolution,
  stabilityLobes,
  type Tool,
} from "../../../calibration/index.js";
import { meanDirections, stripsOf } from "../../../calibration/dynamics/lobes/regeneration.js";
import { checkCut } from "../../../calibration/model/conditions.js";
import { chipVolume, engage } from "../../../calibration/model/engagement.js";
import { meanLoadOf } from "../../../calibration/model/forces.js";
import { surfaceAxes } from "../../../calibration/model/lean.js";
import { leaningLoop } from "./leaning-loop.js";

const coefficients = { Ktc: 1800, Krc: 650, Kac: 350, Kte: 25, Kre: 30, Kae: 5 };
const law = linearLaw(coefficients);
const ball: Tool = { shape: "ball", diameter: 10, flutes: 2, helix: 30 };
const flat: Tool = { ...ball, shape: "flat" };
const bullNose: Tool = { ...ball, shape: "bull-nose", cornerRadius: 2 };
const slot: Cut = { rpm: 4000, feed: 0.08, depth: 1 };
const finishing: Cut = { ...slot, depth: 0.2, stepover: 0.125, direction: "down" };
const mean = (values: ArrayLike<number>) => Array.from(values).reduce((a, b) => a + b) / values.length;

describe("against a plain loop over the edge", () => {
  it.each<[string, Tool, Cut]>([
    ["a ball that climbs", ball, { ...slot, lead: 15 }],
    ["a ball that descends", ball, { ...slot, lead: -20 }],
    ["a ball with lead and tilt", ball, { ...slot, lead: 12, tilt: -22 }],
    ["a deep ball beside a wall", ball, { ...slot, depth: 6, width: 4, direction: "up", lead: 10, tilt: -15 }],
    ["an upright finishing pass", ball, finishing],
    ["a leaning finishing pass", ball, { ...finishing, lead: 10, tilt: 20 }],
    ["a wide stepover", ball, { ...slot, stepover: 2, direction: "up", lead: -8, tilt: 25 }],
    ["a flat cutter that ramps down", flat, { ...slot, depth: 2, lead: -5 }],
    ["a flat cutter with its heel lifted", flat, { ...slot, depth: 2, lead: 8, tilt: 5 }],
  ])("%s has the same means and revolution", (_, tool, cut) => {
    const expected = leaningLoop(tool, cut, coefficients, 359, cut.depth < 1 ? 2000 : 400);
    const { forces, torque } = predictRevolution(tool, checkCut(tool, cut), law, { angles: 359 });
    const means = predictMean(tool, cut, law);
    const size = Math.hypot(...means.force);
    const peak = Math.max(...expected.flat().map(Math.abs));
    surfaceAxes(cut).forEach((row, axis) => {
      const along = (force: (i: number) => number) => row.reduce((sum, part, i) => sum + part * force(i), 0);
      expect(Math.abs(along((i) => means.force[i]) - mean(expected[axis])) / size).toBeLessThan(0.005);
      const misses = expected[axis].map((force, at) => (force - along((i) => forces[i][at])) ** 2);
      expect(Math.sqrt(mean(misses)) / peak).toBeLessThan(0.005);
    });
    expect(means.torque / mean(expected[3])).toBeCloseTo(1, 2);
    expect(mean(torque) / means.torque).toBeCloseTo(1, 2);
  });
});

describe("what a tooth removes", () => {
  const leanings = [{}, { lead: 20 }, { lead: -12, tilt: 18 }, { tilt: -30 }, { lead: 1 }];
  it.each([ball, flat, bullNose])("is feed times stepover times depth, less the cusps, for a $shape cutter", (tool) => {
    for (const lean of leanings) {
      for (const direction of ["up", "down"] as const) {
        const volume = chipVolume(engage(tool, { ...slot, ...lean, depth: 2, stepover: 0.05, direction }));
        expect(volume / (0.08 * 2 * 0.05), JSON.stringify([lean, direction])).toBeCloseTo(1, 1.8);
      }
    }
  });
});

it("takes an arc anywhere on the circle, and keeps the part that has a chip", () => {
  const engagement = engage(ball, slot);
  const whole = engagement.slices.map((slice) => ({ ...slice, entryAngle: 1, exitAngle: 1 + 2 * Math.PI }));
  const { force } = meanLoadOf({ ...engagement, slices: whole }, law);
  meanLoadOf(engagement, law).force.forEach((part, axis) => expect(force[axis]).toBeCloseTo(part, 6));
  const plunge = meanLoadOf(
    { tool: ball, slices: whole, feed: 0, axialFeed: -0.05 },
    linearLaw({ ...coefficients, Kte: 0 }),
  );
  expect(Math.hypot(plunge.force[0], plunge.force[1])).toBeLessThan(1e-4);
  // Each of two teeth sweeps the disc of radius 3 mm.
  expect((2 * Math.PI * plunge.torque * 1000) / (1800 * 2 * 0.05 * Math.PI * 9)).toBeCloseTo(1, 2);
});

it.each<[Partial<Cut>, RegExp]>([
  [{ width: 0.125, direction: "up" }, /give a stepover/],
  [{ stepover: 0.1 }, /direction: is missing/],
  [{ stepover: 0.1, width: 3, direction: "up" }, /give one of the two/],
  [{ lead: 85 }, /lead/],
])("refuses %j", (cut, message) => {
  expect(() => checkCut(ball, { ...slot, depth: 0.2, ...cut })).toThrow(message);
});

describe("stability", () => {
  const modes = [{ frequency: 900, damping: 0.03, stiffness: 8 }];
  const toolTip = { x: modes, y: modes };

  it("feels a push along the feed as the plain loop feels the feed", () => {
    const cut: Cut = { ...slot, stepover: 2, direction: "up", tilt: 25 };
    const [xx, , yx] = meanDirections(stripsOf({ tool: ball, cut, law, toolTip }, cut.rpm, cut.depth), ball.flutes);
    const onSurface = leaningLoop(ball, cut, { ...coefficients, Kte: 0, Kre: 0, Kae: 0 }, 359, 300).map(mean);
    const [x, y] = [0, 1].map((axis) => surfaceAxes(cut).reduce((sum, row, i) => sum + row[axis] * onSurface[i], 0));
    expect(Math.hypot(xx * cut.feed - x, yx * cut.feed - y) / Math.hypot(x, y)).toBeLessThan(0.005);
  });

  it.each(["exact", "zero-order"] as const)(
    "by the %s method is the upright one's at a slight lean, and not at a large one",
    (method) => {
      const depthOf = (tool: Tool, cut: Partial<Cut>) =>
        stabilityLobes({ tool, cut, toolTip }, law, [9000], { method }).limits[0].depth;
      for (const tool of [ball, flat]) {
        expect(depthOf(tool, { lead: 0.01 }) / depthOf(tool, {})).toBeCloseTo(1, 1.5);
        expect(Math.abs(depthOf(tool, { lead: 20, tilt: 20 }) / depthOf(tool, {}) - 1)).toBeGreaterThan(0.1);
      }
    },
  );
});
