import Papa from "papaparse";
import { SaxesParser } from "saxes";
import { expect, it } from "vitest";
import { tableToCsv } from "../../../app/presentation/csv-table.js";
import { formatFixed, formatNumber, parseDecimal, parseLength } from "../../../app/presentation/numbers.js";
import { plotToSvg } from "../../../app/presentation/plot-svg.js";
import { fromWire, toWire } from "../../../app/contract/wire.js";

it("reads decimal points and commas, and nothing doubtful", () => {
  expect(["0,05", " -1.5e3 ", "−2", ".5"].map(parseDecimal)).toEqual([0.05, -1500, -2, 0.5]);
  expect(["", "1,000.5", "1 000", "0x10", "1e999", "5mm"].map(parseDecimal).filter(Number.isFinite)).toEqual([]);
});

it("reads lengths with a unit", () => {
  expect(["3", "2um", "2 µm", "0,5in", "0.1IN", "2ft"].map((text) => parseLength(text))).toEqual([
    3,
    0.002,
    0.002,
    12.7,
    2.54,
    NaN,
  ]);
  expect([parseLength("1", "in"), parseLength("1mm", "in")]).toEqual([25.4, 1]);
});

it("shows numbers briefly, and a dash for the unknown", () => {
  expect([958.8612, 11355.7, 0.000221234, null].map((v) => formatNumber(v))).toEqual([
    "958.9",
    "11356",
    "0.0002212",
    "–",
  ]);
  expect([formatFixed(-0.01, 1), formatFixed(-0.06, 1)]).toEqual(["0.0", "-0.1"]);
});

it("keeps formulas as text in a table, and negative numbers as numbers", () => {
  const csv = tableToCsv(["Name", "Fx"], [["=1+1\nx", -2.5], ['@a,"b"', NaN]]); // prettier-ignore
  expect(Papa.parse(csv.trim()).data).toEqual([["Name", "Fx"], ["'=1+1\nx", "-2.5"], [`'@a,"b"`, ""]]); // prettier-ignore
});

it("draws well-formed SVG in which markup stays text, even of a constant with a gap", () => {
  const label = `<script>"a" & 'b'</script>`;
  const axis = { label, unit: "N" };
  const series = [{ label, kind: "line", color: "x", x: [0, 1, 2, 3, 4], y: [5, 5, NaN, 5, 5] } as const];
  const svg = plotToSvg({ title: label, x: axis, y: axis, series });
  const texts: string[] = [];
  const parser = new SaxesParser();
  parser.on("text", (text) => texts.push(text));
  parser.write(svg).close();
  expect(texts.filter((text) => text.startsWith(label))).toHaveLength(5);
  expect(svg).not.toMatch(/NaN|<script/);
  expect(svg).toMatch(/d="M[\d., ]+M[\d., ]+" fill="none"/);
});

it("carries what plain JSON loses", () => {
  const message = { part: Float64Array.of(1, NaN, 3).subarray(1), plain: [NaN, -Infinity, null, "NaN"] };
  expect(fromWire(toWire(message))).toEqual(message);
});
