import { describe, expect, it } from "vitest";
import { partOf } from "../../../app/formats/gcode/part.js";
import { calibrate } from "../../../calibration/fit/index.js";
import { linearLaw } from "../../../calibration/model/force-law.js";
import { predictCut, predictMean } from "../../../calibration/model/forces.js";
import type { Cut, Tool } from "../../../calibration/model/tool-and-cut.js";
import { type PartOptions, predictPart } from "../../../calibration/part/predict-part.js";
import { stepsOf } from "../../../calibration/part/steps.js";
import type { ForceSource } from "../../../calibration/prediction/planned-cut.js";
import { stabilityOfCut } from "../../../calibration/prediction/stability.js";
import type { Stock } from "../../../calibration/program-keys.js";

const law = linearLaw({ Ktc: 900, Krc: 300, Kac: 200, Kte: 20, Kre: 25, Kae: 4 });
const FLAT: Tool = { shape: "flat", diameter: 10, flutes: 2, helix: 30 };
const BALL: Tool = { ...FLAT, shape: "ball" };
const stock: Stock = { from: [0, 0, -10], to: [60, 40, 0] };

/** A bar parts the lines, and the first is line 3. The feed is 0.1 mm per tooth. */
function cut(tool: Tool, body: string, source: ForceSource = { law }, options?: PartOptions) {
  const part = partOf({ tool }, { gcode: `S5000 M3 F1000|G0 X-20 Y20 Z5|${body}`.replaceAll("|", "\n"), stock });
  const steps = stepsOf(part);
  const result = predictPart(part, steps, source, options);
  const stepsOfLine = (line: number) => [...steps.move.keys()].filter((i) => part.moves[steps.move[i]].line === line);
  const middleOf = (line: number) => {
    const own = stepsOfLine(line);
    const step = own[own.length >> 1];
    const { mean, peak, torque, power } = result.forces;
    const [means, peaks] = [mean, peak].map((each) => [...each.subarray(3 * step, 3 * step + 3)]);
    return { mean: means, peak: peaks, torque: torque[step], power: power[step] };
  };
  const largestOf = (line: number) => Math.max(...stepsOfLine(line).map((step) => result.forces.resultant[step]));
  return { ...result, middleOf, largestOf, marks: result.marked.map(({ mark, lines }) => `${mark} ${lines[0]}`) };
}

function expectNear(got: number[], wanted: number[], share: number) {
  expect(Math.hypot(...got.map((value, i) => value - wanted[i])) / Math.hypot(...wanted)).toBeLessThan(share);
}

describe("a straight pass is the straight cut", () => {
  it.for<[string, Tool, Partial<Cut>, string]>([
    ["a slot", FLAT, { depth: 3 }, "Z-3"],
    ["up milling", FLAT, { depth: 3, width: 2, direction: "up" }, "Y-3 Z-3"],
    ["a finishing cut", FLAT, { depth: 8, width: 0.1, direction: "down" }, "Y44.9 Z-8"],
    ["through the bottom", FLAT, { depth: 10, tipOverhang: 2 }, "Z-12"],
    ["a ball", BALL, { depth: 1 }, "Z-1"],
    ["a ball past its corner", BALL, { depth: 7, width: 3, direction: "down" }, "Y42 Z-7"],
    ["a bull-nose", { ...FLAT, shape: "bull-nose", cornerRadius: 2 }, { depth: 3 }, "Z-3"],
    ["a taper", { ...FLAT, shape: "tapered", leadAngle: 45 }, { depth: 2 }, "Z-2"],
    ["runout", { ...FLAT, runout: { eccentricity: 0.02, angle: 10 } }, { depth: 3 }, "Z-3"],
  ])("%s", ([, tool, given, place]) => {
    const wanted = predictCut(tool, { rpm: 5000, feed: 0.1, depth: 1, ...given }, law);
    const got = cut(tool, `${place}|G1 X80`).middleOf(4);
    expectNear(got.mean, wanted.mean, 0.015);
    expectNear(got.peak, wanted.peak, 0.03);
    expectNear([got.torque, got.power / 500], [wanted.torque, wanted.power / 500], 0.015);
  });

  it("turned into the machine's axes", () => {
    const [x, y, z] = predictMean(FLAT, { rpm: 5000, feed: 0.1, depth: 2 }, law).force;
    expectNear(cut(FLAT, "X30 Y60|Z-2|G1 Y-20").middleOf(5).mean, [y, -x, z], 0.01);
  });

  it("after a stepover, which leaves a wall of the cutter's own shape", () => {
    const wanted = predictMean(BALL, { rpm: 5000, feed: 0.1, depth: 2, stepover: 1, direction: "up" }, law).force;
    expectNear(cut(BALL, "Z-2|G1 X80|G0 Z5|X-20 Y21|Z-2|G1 X80").middleOf(8).mean, wanted, 0.025);
  });
});

it.for([FLAT, BALL, { ...FLAT, shape: "bull-nose", cornerRadius: 1 } as Tool])(
  "a $shape cutter takes no force where it has been, on a curve or a ramp",
  (tool) => {
    const pass = "G0 X-20 Y10|Z-1|G1 X20 Z-3|G3 X30 Y20 J10|G1 Y60|G0 Z5";
    const { largestOf, marks } = cut(tool, `${pass}|${pass}`);
    expect(largestOf(6)).toBeGreaterThan(200);
    expect(Math.max(...[11, 12, 13].map(largestOf))).toBeLessThan(0.02 * largestOf(6));
    expect(marks).toEqual([]);
  },
);

it("finds a wall that is far thinner than its grid, at each level of a finishing cut", () => {
  const pass = (y: number, z: number) => `G0 Z5|X-20 Y${y}|Z${z}|G1 X80`;
  const { middleOf } = cut(FLAT, [pass(20, -6), pass(20.05, -3), pass(20.05, -6)].join("|"));
  const wanted = predictMean(FLAT, { rpm: 5000, feed: 0.1, depth: 3, width: 0.05, direction: "up" }, law).force;
  for (const line of [10, 14]) expectNear(middleOf(line).mean, wanted, 0.1);
});

it("gives the volume of a pocket, with what the flat end takes on its way down", () => {
  const { removed, removedByEnd } = cut(FLAT, "X20|Z0|G1 X40 Z-2|X20|Y26|X40|Y20");
  expect(removed / (2 * (30 * 16 - (4 - Math.PI) * 25))).toBeCloseTo(1, 2);
  expect(removedByEnd / (2 * Math.PI * 25)).toBeCloseTo(1, 2);
  expect(cut(BALL, "Z-5|G1 X80").removed / ((60 * Math.PI * 25) / 2)).toBeCloseTo(1, 2);
});

it("marks plunges, drilling, rapid moves and a standing spindle, and gives them no force", () => {
  const body = "X10|G1 Z-2|X20|G0 X30|Z5|G83 X50 Z-6 R1 Q2|G80|G0 Z-5|Z5|M5|X-20 Y35|Z-1|G1 X5";
  const { marks, middleOf, warnings } = cut(FLAT, body);
  expect(marks).toEqual(["plunge 4", "rapid 6", "drilling 8", "spindle 15"]);
  expect(middleOf(6).mean).toEqual([NaN, NaN, NaN]);
  expect(warnings[0]).toMatchObject({ code: "rapid-in-material", message: "A rapid move meets the stock at line 6." });
});

it("marks the stretches outside a set's range, and those above the stability limit along their own direction", () => {
  const runs = [0.05, 0.1, 0.15].map((feed) => ({
    feed,
    mean: predictMean(FLAT, { rpm: 5000, feed, depth: 2 }, law).force,
  }));
  const fitted = calibrate({ tool: FLAT, cut: { rpm: 5000, depth: 2 }, runs }, [], { unchecked: true });
  const ranged = cut(FLAT, "Z-2|G1 X10|X25|X40 F2000", { set: { ...fitted, name: "Slots", simulated: false } });
  expect(ranged.marked.filter(({ lines }) => lines[1] > 4)).toMatchObject([{ mark: "out-of-range", lines: [6, 6] }]);
  expect(ranged.warnings[0].message).toMatch(/feed, 0.2 mm per tooth, is above/);

  const modes = { x: [{ frequency: 900, damping: 0.03, stiffness: 8 }] };
  const side = { rpm: 5000, feed: 0.1, depth: 1, width: 2, direction: "up" } as const;
  const [alongX, alongY] = [modes, { y: modes.x }].map((tip) => stabilityOfCut({ law }, FLAT, side, tip).limit.depth);
  expect(Math.max(alongX, alongY) / Math.min(alongX, alongY)).toBeGreaterThan(1.5);
  const depth = Math.sqrt(alongX * alongY).toFixed(3);
  const { marked } = cut(FLAT, `Y-3|Z-${depth}|G1 X63|Y50`, { law }, { tips: [{ tool: FLAT, modes }] });
  const longest = marked.filter(({ distance }) => distance[1] - distance[0] > 20);
  expect(longest.map(({ mark, lines }) => [mark, lines[0]])).toEqual([["unstable", alongX < alongY ? 5 : 6]]);
});
