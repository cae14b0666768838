import fc from "fast-check";
import { expect, it } from "vitest";
import { changedCut } from "../../../calibration/model/noted-cut.js";
import { CUT_COLUMNS, pastedConditions } from "../../../renderer/import/pasted-cuts.js";

const paste = (text: string, row = 0, column = 0, unit = "mm") =>
  pastedConditions(text, ["a", "b"], { row, column }, unit).cuts;

it("cells fill the table from where they are pasted, in the unit on show", () => {
  expect(paste("6.000\t0,05\r\n8000\t0.1\r\n")).toEqual([
    { rpm: 6000, feed: 0.05 },
    { rpm: 8000, feed: 0.1 },
  ]);
  expect(paste("0.1\t0.5\tClimb\n", 1, 2, "in")).toEqual([{}, { depth: 2.54, width: 12.7, direction: "down" }]);
});

it("headings choose the columns and their units, and names the rows", () => {
  expect(paste("ap [µm]\tFile\tNote\tFeed (mm/min)\n200\tb.csv\tworn\t300\n100\tother\t\t1\n")).toEqual([
    {},
    { depth: 0.2, tableFeed: 300 },
  ]);
});

it.each([
  ["6000\tfast", /"fast" in its row 1/],
  ["1\n2\n3", /3 rows of 1 cells do not fit/],
  ["f [mm/rev]\n0.1", /per revolution/],
  ["vf\n1,200", /thousands separator/],
  ["Run\tn\nc\t100", /names one of these runs/],
])("%j is refused whole", (text, message) => expect(() => paste(text)).toThrow(message));

it("any text gives positive numbers or a message", () => {
  const cell = fc.oneof(fc.string(), fc.constantFrom("n", "Run", "a", "1,5", "up", "", "ap [in]", "-3"));
  fc.assert(
    fc.property(fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 3 }), (grid) => {
      let values: unknown[] = [];
      try {
        values = paste(grid.map((cells) => cells.join("\t")).join("\n")).flatMap((cut) => Object.values(cut));
      } catch (error) {
        expect(String(error)).toMatch(/^Error: Nothing was pasted/);
      }
      return values.every((value) => typeof value !== "number" || value > 0);
    }),
    { numRuns: 1000 },
  );
});

it("the feed that is given last counts", () => {
  expect(changedCut({ feed: 0.1, depth: 1 }, { tableFeed: 300 })).toEqual({ tableFeed: 300, depth: 1 });
  expect(changedCut({ tableFeed: 300 }, { feed: 0.1 })).toEqual({ feed: 0.1 });
});

const files = [
  { name: "first", origin: "run-1.csv" },
  { name: "run-2 (2)", origin: "Run-2.csv" },
];
const pasteTable = (text: string, at = {}) => pastedConditions(text, files, { row: 0, ...at }, "mm");

it("any other heading is a factor, and rows go by their files whatever that column is called", () => {
  const rows = [
    "Datei\tn\tCOOLANT\tVB [µm]\tBatch\tSpeed [m/min]",
    "C:\\cuts\\run-2.csv\t900\tmql\t120\t007\t60",
    "run-1\t800\tdry\t\t7,5\t50",
    "run-3\t1\t\t\t\t",
  ];
  expect(pasteTable(rows.join("\r\n"), { known: ["coolant"] })).toEqual({
    cuts: [{ rpm: 800 }, { rpm: 900 }],
    factors: [
      { coolant: "dry", VB: undefined, Batch: 7.5, "Speed [m/min]": 50 },
      { coolant: "mql", VB: 0.12, Batch: "007", "Speed [m/min]": 60 },
    ],
    remark: 'Left out, since no run here has the name: "run-3".',
  });
  expect(pasteTable('file,coolant\nrun-2.csv,"oil, 5 %"\n')).toMatchObject({
    factors: [{}, { coolant: "oil, 5 %" }],
    remark: "The table has no row for 1 run.",
  });
});

it("words fill a factor's column from where they are pasted, and head a new one among the cuts", () => {
  const column = CUT_COLUMNS.length;
  expect(pasteTable("n\ny", { column, withOffset: true, withLean: true, factors: ["coated"] }).factors).toEqual([
    { coated: "n" },
    { coated: "y" },
  ]);
  expect(pasteTable("coolant\ndry\nmql", { column: 0 }).factors).toEqual([{ coolant: "dry" }, { coolant: "mql" }]);
});

it.each([
  ["File\tVB\nrun-1\tworn", /"worn" is no VB/],
  ["File\tVB\tvb [mm]\nrun-1\t1\t1", /Two of its columns are headed VB/],
  ["File\tcoolant\nrun-1\tdry\nfirst\tmql", /rows 1 and 2 both name/],
  ["coolant\ndry", /a column that names each run/],
])("the table %j is refused whole", (text, message) => expect(() => pasteTable(text)).toThrow(message));
