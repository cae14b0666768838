import { expect, it } from "vitest";
import { DEFAULT_FIGURE } from "../../../app/contract/figure.js";
import { type Estimate, ESTIMATE_COLUMNS } from "../../../app/presentation/calibration-tables.js";
import { formatToUncertainty } from "../../../app/presentation/numbers.js";
import { figureToSvg } from "../../../app/presentation/plot-svg.js";
import type { PlotSpec } from "../../../app/presentation/plot.js";
import { tableToLatex, tableToText } from "../../../app/presentation/table-copy.js";
import { METRIC } from "../../../app/presentation/units.js";

const x = Array.from({ length: 361 }, (_, angle) => angle);
const spec: PlotSpec = {
  title: "Slot (simulated)",
  x: { label: "Angle", unit: "°", min: 0, max: 360, step: 45 },
  y: { label: "Force", unit: "N" },
  series: [
    { label: "Fx", kind: "line", color: "x", x, y: x },
    { label: "Fy", kind: "line", color: "y", x, y: x.toReversed() },
    { label: "Band", kind: "band", color: "y", x, y: x, low: x },
  ],
};
const words = (svg: string) => [...svg.matchAll(/>([^<]*)<\/text>/g)].map(([, word]) => word);

it.each([
  [90, 8],
  [190, 10],
  [40, 8],
])("sets a figure %d mm wide in %d pt", (width, fontSize) => {
  const svg = figureToSvg(spec, { ...DEFAULT_FIGURE, width, fontSize });
  const [, mm, units, font] = /width="([\d.]+)mm".*?viewBox="0 0 ([\d.]+) .*?font-size="(\d+)"/.exec(svg)!.map(Number);
  expect(mm).toBe(width);
  expect((((font * mm) / units) * 72) / 25.4).toBeCloseTo(fontSize, 1);
  expect(svg).not.toMatch(/NaN|(width|height)="-/);
});

it("refuses a font that leaves no room for the data", () => {
  expect(() => figureToSvg(spec, { ...DEFAULT_FIGURE, width: 40, fontSize: 24 })).toThrow(/needs a width of 119/);
});

it("leaves out the title and the bands, but never that it is simulated", () => {
  expect(words(figureToSvg(spec, DEFAULT_FIGURE))).toEqual(expect.arrayContaining([spec.title, "Band"]));
  const bare = words(figureToSvg(spec, { ...DEFAULT_FIGURE, title: false, bands: false }));
  expect(bare.filter((word) => /Slot|Band|Simulated/.test(word))).toEqual(["Simulated"]);
});

it("tells lines apart by their markers, and uses no colour when asked for grey", () => {
  const svg = figureToSvg(spec, { ...DEFAULT_FIGURE, grey: true });
  expect(new Set(svg.match(/(?<=\d)m[-\d][^M"]*/g)).size).toBe(2);
  expect(svg.match(/#\w{6}/g)!.filter((color) => !/#(..)\1\1/.test(color))).toEqual([]);
});

it("rounds to the second digit of the uncertainty", () => {
  const cases = [[958.86, 102.1], [15.76, 6.65], [0.25, 0.0996], [-3, 140], [5, 0], [NaN, 1]]; // prettier-ignore
  expect(cases.map(([value, half]) => formatToUncertainty(value, half))).toEqual([
    "960",
    "15.8",
    "0.25",
    "0",
    undefined,
    undefined,
  ]);
});

it("copies a table in which users' text stays text", () => {
  const rows: Estimate[] = [
    { name: "=a_1 & 5%\t\\input{x}", unit: "", value: -958.86, interval: [-1060.96, -856.76] },
    { name: "[µ²]", unit: "", value: null, interval: null },
  ];
  const table = { rows, columns: [{ header: "Set", value: ({ name }: Estimate) => name }, ...ESTIMATE_COLUMNS] };
  expect(tableToText(table, METRIC).split("\n")[1]).toBe("'=a_1 & 5% \\input{x}\t-960\t-1060\t-860");
  expect(tableToLatex(table, METRIC).split("\n").slice(1, 7)).toEqual([
    String.raw`\begin{tabular}{lrrr}`,
    String.raw`\toprule`,
    String.raw`Set & Value & 95 \% from & to \\`,
    String.raw`\midrule`,
    String.raw`=a\_1 \& 5\% \textbackslash{}input\{x\} & $-960$ & $-1060$ & $-860$ \\`,
    String.raw`{[}$\mu$$^2$` + String.raw`{]} & -- & -- & -- \\`,
  ]);
});
