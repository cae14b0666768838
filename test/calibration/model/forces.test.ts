import { describe, expect, it } from "vitest";
import { linearLaw, predictMean, predictRevolution, type Cut, type Tool } from "../../../calibration/index.js";

const coefficients = { Ktc: 800, Krc: 250, Kac: 150, Kte: 25, Kre: 30, Kae: 5 };
const law = linearLaw(coefficients);
const slot: Cut = { rpm: 3000, feed: 0.1, depth: 4 };
const flat: Tool = { shape: "flat", diameter: 12, flutes: 4, helix: 30 };
const ball: Tool = { ...flat, shape: "ball", flutes: 2 };
const bullNose: Tool = { ...flat, shape: "bull-nose", cornerRadius: 2, flutes: 3 };
const tapered: Tool = { shape: "tapered", diameter: 12, leadAngle: 45, flutes: 2 };
const up: Cut = { ...slot, width: 3, direction: "up" };
const down: Cut = { ...up, direction: "down" };

describe("against values from an independent integration", () => {
  it.each([
    ["a flat slot", flat, slot, [-252.79, 447.32, -116.39], [-244.7, 485.1, -123.3]],
    ["flat up milling", flat, up, [-189.28, 4.36, -32.43], [-287, 117, -52]],
    ["flat down milling", flat, down, [73.78, 184.42, -32.43], [124, 313, -55]],
    ["a ball slot", ball, slot, [-148.78, 277.55, 165.89], [-438.0, 226.9, 172.2]],
    ["ball down milling", ball, down, [28.93, 58.21, 15.18], [0, 0, 0]],
    ["a bull-nose slot", bullNose, slot, [-202.34, 362.75, 32.73], [-295.4, 314.1, 7.2]],
    ["a tapered slot", tapered, slot, [-145.7, 250.03, 118.01], [-402.1, 288.5, 125.6]],
  ])("%s has its means within 0.2 %% and its forces at 65° within 1.5 %%", (_, tool, cut, means, instants) => {
    const { force } = predictMean(tool, cut, law);
    const { forces } = predictRevolution(tool, cut, law);
    for (const axis of [0, 1, 2]) {
      expect(Math.abs(force[axis] - means[axis])).toBeLessThanOrEqual(0.002 * Math.abs(means[axis]));
      expect(Math.abs(forces[axis][65] - instants[axis])).toBeLessThanOrEqual(0.015 * Math.abs(instants[axis]));
    }
  });
});
