import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../calibration/input-error.js";
import { largestStepover, scallop } from "../../../calibration/surface/index.js";
import { scallopProfile } from "../../../calibration/surface/scallop.js";

/** Within 0.5 %, or within the digits that were printed. */
function expectPrinted(value: number | null, printed: string) {
  const lastDigit = 10 ** -printed.split(".")[1].length;
  expect(Math.abs(value! - Number(printed))).toBeLessThanOrEqual(Math.max(0.005 * Number(printed), lastDigit / 2));
}
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const pass = { diameter: 20, cornerRadius: 4, stepover: 5, feed: 0.5 };

describe("scallops", () => {
  it.each([
    [5, "0.25207", "0.00097", "0.00244", "0.00221"],
    [8, "0.65403", "0.00670", "0.0184", "0.0162"],
    [10, "1.03535", "0.01721", "0.0533", "0.0446"],
  ])("in a concave R 50 at a stepover of %s mm match the reference", (stepover, ball, flat, paper, exact) => {
    const [round, sharp, toroid] = [10, 0, 4].map((cornerRadius) =>
      scallop({ ...pass, cornerRadius, stepover, surfaceRadius: 50 }),
    );
    expectPrinted(round.scallop, ball);
    expectPrinted(sharp.scallop, flat);
    expectPrinted(toroid.paperScallop, paper);
    expectPrinted(toroid.scallop, exact);
    expect([round.tilt, sharp.tilt.toFixed(3), toroid.tilt.toFixed(3)]).toEqual([0, "11.537", "7.495"]);
  });

  it.each([
    [10, "0.0700", "0.1030"],
    [20, "0.1379", "0.1846"],
    [30, "0.2016", "0.2492"],
  ])("on a plate at a tilt of %s° match the reference", (tilt, flat, toroid) => {
    const plate = { diameter: 25.4, stepover: 6.35, feed: 0.21, tilt };
    expectPrinted(scallop({ ...plate, cornerRadius: 0 }).scallop, flat);
    expectPrinted(scallop({ ...plate, cornerRadius: 4.7625 }).scallop, toroid);
    expectPrinted(scallop({ ...plate, diameter: 25, cornerRadius: 12.5 }).scallop, "0.410");
  });

  it("of a ball on a convex surface are where two circles cross", () => {
    const lean = Math.asin(5 / 100);
    const crossing = 60 * Math.cos(lean) - Math.sqrt(100 - (60 * Math.sin(lean)) ** 2);
    expect(scallop({ ...pass, cornerRadius: 10, surfaceRadius: -50 }).scallop).toBeCloseTo(crossing - 50, 10);
  });

  it("of an upright flat bottom are a polygon's corners on a convex surface, and nothing on a plate", () => {
    expect(scallop({ ...pass, surfaceRadius: -50 }).scallop).toBeCloseTo(50 / Math.cos(Math.asin(0.05)) - 50, 10);
    expect(scallop(pass)).toMatchObject({ scallop: 0, tilt: 0 });
    expect(scallop({ ...pass, stepover: 16 }).scallop).toBeCloseTo(4 - Math.sqrt(12), 10);
  });

  it("have no figure from the paper where its circles do not meet", () => {
    expect(scallop({ ...pass, stepover: 16, tilt: 5 }).paperScallop).toBeNull();
  });

  it("are drawn from the contact point up to the ridge", () => {
    const seated = { diameter: 20, cornerRadius: 10 };
    for (const { x, y } of scallopProfile(seated, 5)) expect(y).toBeCloseTo(10 - Math.sqrt(100 - x * x), 9);
    const heights = scallopProfile({ ...seated, cornerRadius: 4, surfaceRadius: 50 }, 8).map(({ y }) => y);
    expectPrinted(Math.max(...heights), "0.0162");
    expect(Math.min(...heights)).toBeCloseTo(0, 12);
  });

  it("are a finite height or a clear refusal for any input", () => {
    const radius = fc.option(between(-200, 200).map(Math.round), { nil: undefined });
    const tilt = fc.option(between(0, 89), { nil: undefined });
    const inputs = { cornerRadius: between(0, 11), stepover: between(0.01, 22), feed: between(0.01, 22), tilt };
    fc.assert(
      fc.property(fc.record({ ...inputs, surfaceRadius: radius, radiusAlong: radius }), (input) => {
        try {
          const result = scallop({ diameter: 20, ...input });
          return [result.scallop, result.feedMark].every((height) => height >= 0 && height < Infinity);
        } catch (error) {
          return error instanceof InputError && !error.message.includes("NaN");
        }
      }),
      { numRuns: 1000 },
    );
  });

  it.each([
    [{ stepover: 21 }, /stepover \(21 mm\) is wider than the cutter/],
    [{ stepover: 19.5, surfaceRadius: -15 }, /wider than the cutter reaches/],
    [{ surfaceRadius: 3 }, /cutter's corner \(radius 4 mm\) or tighter/],
    [{ surfaceRadius: 9 }, /gouge it at every tilt/],
    [{ surfaceRadius: 50, tilt: 5 }, /gouge.*at least 7\.49°/],
    [{ radiusAlong: 50, tilt: 5 }, /gouge/],
    [{ cornerRadius: 11 }, /more than half the diameter/],
    [{ surfaceRadius: 0 }, /surfaceRadius: cannot be 0/],
    [{ feed: 400 }, /feed per tooth, not the table feed/],
  ])("refuse %j by name", (change, message) => {
    expect(() => scallop({ ...pass, ...change })).toThrow(message);
  });

  it("accept the matched tilt as it is printed", () => {
    expectPrinted(scallop({ ...pass, surfaceRadius: 50, tilt: 7.49 }).scallop, "0.00221");
  });

  it("warn that an upright ball has zero speed at its tip", () => {
    expect(scallop({ ...pass, cornerRadius: 10 }).warnings).toMatchObject([{ code: "zero-tip-speed" }]);
    expect(scallop({ ...pass, cornerRadius: 10, tilt: 10 }).warnings).toEqual([]);
  });
});

describe("feed marks", () => {
  it.each([
    [0.5, "0.00273", "0.00743"],
    [0.8, "0.0070", "0.0190"],
  ])("along a concave R 80 at %s mm match the reference", (feed, ball, toroid) => {
    expectPrinted(scallop({ ...pass, feed, cornerRadius: 10, surfaceRadius: 80 }).feedMark, ball);
    expectPrinted(scallop({ ...pass, feed, surfaceRadius: 50, radiusAlong: 80 }).feedMark, toroid);
  });

  it.each([
    [10, "8.978"],
    [20, "16.873"],
    [30, "22.72"],
  ])("of a sharp corner at %s° are four times the paper's %s µm", (tilt, quarter) => {
    expectPrinted(250 * scallop({ ...pass, cornerRadius: 0, feed: 0.21, tilt }).feedMark, quarter);
  });

  it("along a straight channel are those of a plate", () => {
    const { feedMark } = scallop({ ...pass, surfaceRadius: 50, radiusAlong: "flat" });
    expect(feedMark).toBeCloseTo(4 - Math.sqrt(16 - 0.25 ** 2), 10);
  });

  it("treat a corner much smaller than the feed as sharp, and say so", () => {
    const { feedMark, warnings } = scallop({ ...pass, cornerRadius: 0.02, tilt: 45 });
    expect(feedMark).toBeCloseTo(0.25, 10);
    expect(warnings).toMatchObject([{ code: "feed-exceeds-corner" }]);
  });
});

describe("the largest stepover", () => {
  it("is the one that gives the wanted height", () => {
    const seats = fc.record({ cornerRadius: between(0, 10), surfaceRadius: fc.constantFrom(-40, 50, undefined) });
    fc.assert(
      fc.property(seats, between(12, 60), between(0.5, 12), (seat, tilt, stepover) => {
        const contact = { diameter: 20, tilt, ...seat };
        const height = scallop({ ...contact, stepover, feed: 0.1 }).scallop;
        expect(largestStepover({ ...contact, height }).stepover).toBeCloseTo(stepover, 6);
      }),
    );
  });

  it("stops at the cutter's width, and says so", () => {
    const result = largestStepover({ diameter: 20, cornerRadius: 0, height: 0.01 });
    expect(result).toMatchObject({ stepover: 20, scallop: 0, warnings: [{ code: "full-width" }] });
  });
});
