import { expect, it } from "vitest";
import { calibrate } from "../../../calibration/fit/index.js";
import { layOver, type Overlay, type OverlayOptions } from "../../../calibration/part/overlay/lay-over.js";
import { type Part, stepsOf } from "../../../calibration/part/steps.js";
import type { ForceSignal } from "../../../calibration/signal/force-signal.js";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";
import { POCKET, pocket, RATE, record } from "../../app/programs/recorded-part.js";

const recorded = record(pocket(), 1.15);
const [x, y, z] = recorded;
const lay = (forces: ForceSignal["forces"], part: Part = pocket(), options?: OverlayOptions) =>
  layOver(part, stepsOf(part), { rate: RATE, forces }, options);
const each = (change: (axis: Float64Array) => Float64Array) => recorded.map(change) as ForceSignal["forces"];
const codesOf = ({ warnings }: Overlay) => warnings.map(({ code }) => code);
const fitOf = (overlay: Overlay) => calibrate({ tool: POCKET.tool, runs: [POCKET.run] }, [overlay]);

function expectCoefficients(overlay: Overlay, share = 0.02) {
  const { coefficients } = fitOf(overlay);
  for (const name of ["Ktc", "Krc"] as const)
    expect(Math.abs(coefficients[name]! - SIMULATED.coefficients[name])).toBeLessThan(
      share * SIMULATED.coefficients.Ktc,
    );
}

it("finds the start, the override and the slowing, and says what a part cannot tell", () => {
  const overlay = lay(recorded);
  expect(overlay.override).toBeCloseTo(1.15, 2);
  // 1.5 s of air, the way down, and the eighth of a helix that lies above the block.
  expect(overlay.start).toBeCloseTo(1.5 + (1.8 + Math.PI) / 11.5 + 0.1, 0.7);
  expect(overlay.slowing).toBeGreaterThan(0.003);
  expect(overlay.slowing).toBeLessThan(0.03);
  expectCoefficients(overlay);
  const { verdict, intervals, warnings } = fitOf(overlay);
  expect(warnings.map(({ code }) => code)).toEqual(["part-limits"]);
  expect(verdict).toMatchObject({ level: "good", summary: expect.stringMatching(/cannot tell .* top face/) });
  for (const [name, value] of Object.entries(SIMULATED.coefficients)) {
    const [low, high] = intervals[name as "Ktc"]!;
    expect(low < value && value < high, name).toBe(true);
  }
});

it("bears a feed hold, lost samples, a missing axis and an early end", () => {
  const held = (axis: Float64Array) =>
    Float64Array.from([...axis.subarray(0, 14 * RATE), ...axis.subarray(0, 1.2 * RATE), ...axis.subarray(14 * RATE)]);
  expectCoefficients(lay(each(held)), 0.03);
  const short = lay([x.slice(0, 16 * RATE).fill(NaN, 9 * RATE, 9.5 * RATE), y.slice(0, 16 * RATE), null]);
  expect(codesOf(short)).toEqual(["gaps", "part-covered"]);
  expectCoefficients(short, 0.04);
});

it("allows for the spindle's override", () => {
  const overlay = lay(recorded, pocket({ gcode: POCKET.run.gcode.replace("S6000", "S6600") }));
  expect(codesOf(overlay)).toEqual(["speed"]);
  expectCoefficients(overlay);
});

it("names a mounting that is off, and a z that points the other way", () => {
  const flipped = (axis: Float64Array) => axis.map((force) => -force);
  expect(lay([y, flipped(x), z]).warnings).toMatchObject([{ code: "axes", proposal: { axes: "-y,x,z" } }]);
  expect(fitOf(lay([x, y, flipped(z)])).warnings[0].message).toMatch(/as if z pointed the other way/);
});

it("names the faces of a stock that is off", () => {
  const overlay = lay(recorded, pocket({ stock: { from: [0, 0, -20], to: [70, 49.2, 0] } }));
  expect(overlay.warnings).toMatchObject([{ code: "stock", message: expect.stringMatching(/its back near Y = /) }]);
  expect(overlay.betterStock!.to[1]).toBeCloseTo(50, 0.5);
  expect(fitOf(overlay).verdict.level).toBe("unusable");
});

it("refuses another program's recording, and one of air", () => {
  const other = "S6000 M3 F900\nG0 X-10 Y10 Z-2\nG1 X80\nY25\nX-10\nY40\nX80";
  expect(() => lay(recorded, pocket({ gcode: other }), { unchecked: true })).toThrow(/does not belong to this program/);
  expect(() => lay(each((axis) => axis.slice(0, 1.4 * RATE)))).toThrow(/does not belong to this program/);
});
