import { expect, it } from "vitest";
import { type Factors, interpolated, levelOf, seriesOf } from "../../../calibration/model/factors.js";
import { toolTotals } from "../../../calibration/model/tool-totals.js";

const runsWith = (...all: Factors[]) => all.map((factors) => ({ factors }));
const wear = (...all: Factors[]) =>
  interpolated(runsWith(...all), "VB").map((at) => at && `${at.interpolated ? "~" : ""}${+at.value.toFixed(6)}`);

it("wear is filled in between its measurements, marked, and never beyond them", () => {
  expect(wear({}, { VB: 0.1 }, {}, { VB: "chipped" }, { VB: 0.4 }, {})).toEqual([
    null,
    "0.1",
    "~0.2",
    "~0.3",
    "0.4",
    null,
  ]);
});

it("it follows the passes in whatever order the runs stand, and the cut length before those", () => {
  expect(wear({ pass: 11, VB: 0.2 }, { pass: 2 }, { pass: 1, VB: 0.1 })).toEqual(["0.2", "~0.11", "0.1"]);
  const cut = (pass: number, length: number) => ({ pass, "cut length": length });
  expect(wear({ ...cut(1, 1), VB: 0.1 }, cut(2, 4), { ...cut(3, 5), VB: 0.2 })[1]).toBe("~0.175");
});

it("no value passes from one tool to the next", () => {
  expect(wear({ tool: 1, VB: 0.3 }, { tool: 1 }, { tool: 2 }, { tool: 2, VB: 0.1 })).toEqual([
    "0.3",
    null,
    null,
    "0.1",
  ]);
  const passes = (...numbers: number[]) => numbers.map((pass) => ({ pass }));
  expect(seriesOf(runsWith(...passes(1, 2, 3, 1, 2)))).toEqual([
    [0, 1, 2],
    [3, 4],
  ]);
  const [dry, wet] = ["dry", "wet"].map((coolant) => (pass: number) => ({ coolant, pass }));
  expect(seriesOf(runsWith(dry(1), wet(1), wet(2), { ...dry(2), note: "noisy" }, wet(3)))).toEqual([
    [0, 3],
    [1, 2, 4],
  ]);
});

it("a factor may have any name", () => expect(levelOf({ factors: {} }, "constructor")).toBeUndefined());

const lengths = (...all: [seconds: number | undefined, factors?: Factors][]) =>
  toolTotals(all.map(([seconds, factors]) => ({ seconds, factors, tableFeed: 6000 }))).map((at) => at["cut length"]);

it("each tool adds up its own length and time", () => {
  expect(toolTotals([{ seconds: 30, tableFeed: 400 }, { seconds: 0 }, { seconds: 6 }])).toEqual([
    { "cut length": 0.2, "cutting time": 0.5 },
    { "cut length": 0.2, "cutting time": 0.5 },
    { "cutting time": 0.6 },
  ]);
  expect(lengths([10], [20], [10, { tool: "B" }], [10])).toEqual([1, 3, 1, 4]);
});

it("passes that were not recorded count, and a length that was entered is gone on from", () => {
  expect(lengths([10, { pass: 1 }], [undefined, { pass: 2 }], [10, { pass: 10 }])).toEqual([1, undefined, 10]);
  expect(lengths([10], [undefined], [10], [10, { "cut length": 50 }], [10])).toEqual([
    1,
    undefined,
    undefined,
    undefined,
    51,
  ]);
});
