import { expect, it } from "vitest";
import { parseLength } from "../../../app/presentation/numbers.js";
import type { PlotSpec } from "../../../app/presentation/plot.js";
import { messageIn, METRIC, plotIn, unitIn } from "../../../app/presentation/units.js";

const US = { length: "in", force: "lbf" } as const;

it("reads fractions of an inch, and none that is doubtful", () => {
  const inches = (text: string) => parseLength(text, "in");
  expect(["1/2", "1 1/4", "1-1/4", "1¼", "⅜", "-1/64"].map(inches)).toEqual([
    12.7, 31.75, 31.75, 31.75, 9.525, -0.396875,
  ]);
  expect(['1/2"', "1 1/4 in", "0.5 inch"].map((text) => parseLength(text))).toEqual([12.7, 31.75, 12.7]);
  expect(["1/0", "0/0", "11/4", "1/2/3", "1.5/2", "1/2 mm", "1 /"].map(inches).filter(Number.isFinite)).toEqual([]);
  expect(parseLength("1/2")).toBeNaN();
});

// The factors of NIST SP 811, appendix B.
it.each([
  ["N", "lbf", 4.448222],
  ["N·m", "lbf·in", 0.1129848],
  ["m/min", "SFM", 60 * 5.08e-3],
  ["µm", "µin", 2.54e-2],
  ["N/mm²", "N/mm²", 1],
  ["N/V", "N/V", 1],
])("shows %s as %s", (kept, unit, size) => {
  expect(unitIn(US, kept)).toEqual({ unit, factor: expect.closeTo(1 / size, 5) });
  expect(unitIn(METRIC, kept)).toEqual({ unit: kept, factor: 1 });
});

it.each([
  [
    "The feed, 0.127 mm per tooth, is above the calibrated 0.0254 to 0.1 mm per tooth.",
    "The feed, 0.005 in per tooth, is above the calibrated 0.001 to 0.00394 in per tooth.",
  ],
  ["Fx at −444.8 N, 471 m/min, Ø25.4 mm.", "Fx at −100 lbf, 1545 SFM, Ø1 in."],
  ["Set row 3 to 25.4 mm; give the feed in mm per tooth.", "Set row 3 to 1 in; give the feed in inches per tooth."],
  ["cut.depth: reaches past 50.8 mm", "cut.depth: reaches past 2 in"],
  ['"Slot 3 mm" is 3 mm deep.', '"Slot 3 mm" is 0.118 in deep.'],
  ["Ti (3 mm) left is 3 mm deep.", "Ti (3 mm) left is 0.118 in deep."],
  ["A 10 mm slot.csv: it stays near 89 N.", "A 10 mm slot.csv: it stays near 20 lbf."],
  ["Kte from 15 to 20 N/mm, ±9 N/mm², 100 N/V, 3 Nodes.", "Kte from 15 to 20 N/mm, ±9 N/mm², 100 N/V, 3 Nodes."],
])("converts the quantities, and no user's words, in: %s", (message, shown) => {
  expect(messageIn(US, message, ["3", "Ti (3 mm) left"])).toBe(shown);
  expect(messageIn(METRIC, message)).toBe(message);
});

it("converts each strip of a plot by its own unit", () => {
  const force = { label: "Fx", unit: "N", max: 44.482216 };
  const line = { label: "", kind: "line", color: "x", x: [25.4], y: [4.4482216] } as const;
  const lanes = [force, { label: "Tach", unit: "V" }];
  const spec: PlotSpec = {
    title: "",
    x: { label: "", unit: "mm" },
    y: force,
    lanes,
    series: [line, { ...line, lane: 1 }],
  };
  const shown = plotIn(US, spec);
  expect(shown.series.flatMap(({ x, y }) => [x[0], y[0]])).toEqual(
    [1, 1, 1, 4.4482216].map((v) => expect.closeTo(v, 6)),
  );
  expect(shown.lanes).toEqual([{ label: "Fx", unit: "lbf", max: expect.closeTo(10, 6) }, lanes[1]]);
});
