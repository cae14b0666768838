import { expect, it } from "vitest";
import { parseLength } from "../../../app/presentation/numbers.js";
import type { PlotSpec } from "../../../app/presentation/plot.js";
import { METRIC, plotIn, unitIn, wordsIn } from "../../../app/presentation/units.js";
import { fromTo, quantity, say, textOf, unitAlone } from "../../../calibration/phrase.js";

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

const mm = (value: number) => quantity(value, "mm");

it.each([
  [
    say`The feed is above ${fromTo(mm(0.0254), mm(0.1))} per tooth.`,
    "The feed is above 0.001 to 0.00394 in per tooth.",
  ],
  [say`Fx at ${quantity(-444.8, "N")}, ${quantity(471, "m/min")}, Ø${mm(25.4)}.`, "Fx at −100 lbf, 1545 SFM, Ø1 in."],
  [say`Give the feed in ${unitAlone("mm")} per tooth.`, "Give the feed in inches per tooth."],
  [say`${"Ti 3 mm left"} is ${mm(3)} deep.`, "Ti 3 mm left is 0.118 in deep."],
  [say`Kte is ${quantity(15, "N/mm")}.`, "Kte is 15 N/mm."],
  ["Stored long ago: 3 mm.", "Stored long ago: 3 mm."],
])("converts the quantities, and no words, in %j", (words, shown) => {
  expect(wordsIn(US, words)).toBe(shown);
  expect(wordsIn(METRIC, words)).toBe(textOf(words));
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
