import { join } from "node:path";
import fc from "fast-check";
import { expect, test, type TestContext } from "vitest";
import { readXlsx } from "../../../app/formats/xlsx/index.js";
import { runPython } from "../../support/python.js";
import { scratchFolder } from "../../support/scratch.js";
import { arbitraryColumns, bytesReader, expectToSurviveDamage, readWhole } from "./reader-checks.js";
import { type Rows, sheetXml, workbook } from "./workbook-bytes.js";

const read = (rows: Rows) => bytesReader(readXlsx)(workbook(sheetXml(rows)));

/** `body` fills the sheet `s` of the workbook `w`. */
function savedByOpenpyxl(context: TestContext, body: string) {
  const path = join(scratchFolder(), "saved.xlsx");
  const script = `import sys, openpyxl, datetime as d\nw = openpyxl.Workbook()\ns = w.active\n${body}\nw.save(sys.argv[1])`;
  runPython(context, ["openpyxl"], script, path);
  return () => readWhole(readXlsx, path);
}

test("a table is found below titles and away from the corner, on every sheet that has one", (context) => {
  const { tables } = savedByOpenpyxl(
    context,
    `s.append(["Operator", "Ana"]); s.append(["Feed", 0.1])
s = w.create_sheet("Slot <1> & co")
for row in [["Slot test"], [d.date(2024, 5, 1)], ["Sampling rate [Hz]:", 2000], [], [None, "Fx", "Remark", "Fy"], [None, "[kN]", None, "[N]"]]: s.append(row)
for i in range(9000): s.append([None, i / 4, "ok" if i % 2 else None, -i - 1])
s["B7"].number_format = '0.0 "ms"'
s = w.create_sheet("Bare"); s.append([1, 2]); s.append([]); s.append([3, None]); s.append([5, "#DIV/0!"])`,
  )();
  const ramp = Array.from({ length: 9000 }, (_, i) => i);
  expect(tables).toEqual([
    {
      name: "Slot <1> & co",
      rate: 2000,
      names: ["Fx", "Fy"],
      units: ["kN", "N"],
      values: [ramp.map((i) => i / 4), ramp.map((i) => -i - 1)],
    },
    {
      name: "Bare",
      rate: undefined,
      names: ["", ""],
      units: ["", ""],
      values: [
        [1, 3, 5],
        [2, NaN, NaN],
      ],
    },
  ]);
});

test("a zip with 64-bit sizes is read", (context) => {
  const body = "import zipfile; zipfile.ZIP64_LIMIT = 0; s.append([1, 2]); s.append([3, 4])";
  expect(savedByOpenpyxl(context, body)().tables[0].values).toEqual([
    [1, 3],
    [2, 4],
  ]);
});

test("a column of dates and times becomes seconds, not days", (context) => {
  const body = `s.append(["Time", "Fx"])\nfor i in range(3): s.append([d.datetime(2024, 5, 1, 23, 59, 59, 500000) + d.timedelta(seconds=i / 2), i])`;
  expect(savedByOpenpyxl(context, body)().tables).toMatchObject([
    { units: ["s", ""], values: [[0, 0.5, 1].map((seconds) => expect.closeTo(seconds, 4)), [0, 1, 2]] },
  ]);
});

test("a value that Excel turned into a date, and a formula with no result, are refused by cell", (context) => {
  expect(savedByOpenpyxl(context, "s.append([0, 1.5]); s.append([1, d.date(2024, 5, 12)])")).toThrow(/B2.*into a date/);
  expect(savedByOpenpyxl(context, 's.append([0, 1.5]); s.append([1, "=B1*2"])')).toThrow(/B2 was never calculated/);
});

test("values round-trip as numbers and as text with either decimal mark, packed or stored", () => {
  const readBytes = bytesReader(readXlsx);
  const value = fc.double({ noDefaultInfinity: true, noNaN: true }).filter((number) => !Object.is(number, -0));
  const spelling = fc.constantFrom<(value: number) => string | number>(Number, String, (number) =>
    `${number}`.replace(".", ","),
  );
  fc.assert(
    fc.property(arbitraryColumns(value), spelling, fc.constantFrom(0, 6 as const), (columns, spell, level) => {
      const rows = columns[0].map((_, row) => columns.map((column) => spell(column[row])));
      const { tables, warnings } = readBytes(workbook(sheetXml([columns.map(() => "F [N]"), ...rows]), level));
      expect([tables[0].values, warnings]).toEqual([columns, []]);
    }),
  );
});

test("a labelled row of means below the table is left out with a warning", () => {
  const { tables, warnings } = read([
    [null, 1, 2],
    [null, 3, 4],
    [null, 5, 6],
    ["Mean", 3, 4],
  ]);
  expect([tables[0].values[0], warnings[0].message]).toEqual([[1, 3, 5], expect.stringContaining("below row 3")]);
});

test("a column that Excel read only partly as numbers gives a warning", () => {
  expect(
    read([
      [0, "12.5"],
      [1, 1234],
    ]).warnings,
  ).toMatchObject([{ code: "mixed-cells" }]);
});

test.each<[string, Rows, RegExp]>([
  [
    "a word among the numbers",
    [
      [1, 2],
      [3, "oops"],
      [5, 6],
    ],
    /B2 of sheet "Cut", "oops", is not a number/,
  ],
  [
    "two decimal marks",
    [
      [1, "1.5"],
      [2, "1,234"],
    ],
    /B2.*another decimal mark/,
  ],
  ["a CSV in one column", [["0,1.5,2"], ["1,2.5,3"]], /Text to Columns/],
  [
    "a column of negatives in brackets",
    [
      [0, "(1.5)", 2],
      [1, "(2.5)", 3],
    ],
    /B1.*"\(1.5\)", is not a plain number/,
  ],
  ["too many columns", [Array(300).fill(1)], /limit is 256/],
])("%s is refused with the cause", (_, rows, message) => {
  expect(() => read(rows)).toThrow(message);
});

test("a part is refused if it says it is too large, or is larger than it says", () => {
  const readBytes = bytesReader(readXlsx);
  const bytes = workbook(sheetXml([[1, 2]]));
  const statedSize = bytes.lastIndexOf("PK\x01\x02") + 24;
  bytes.writeUInt32LE(0xf0000000, statedSize);
  expect(() => readBytes(bytes)).toThrow(/unpacks to more than/);
  bytes.writeUInt32LE(10, statedSize);
  expect(() => readBytes(bytes)).toThrow(/longer than it says/);
});

test("damaged bytes never crash or hang the reader, and never change a value", () => {
  const sheet = sheetXml([
    ["Time [s]", "Fx [N]"],
    [0, 1.5],
    [1, 2.5],
  ]);
  expectToSurviveDamage(readXlsx, sheet, undefined, workbook);
  for (const level of [0, 6] as const) {
    expectToSurviveDamage(readXlsx, workbook(sheet, level), ({ tables }) =>
      expect(tables[0].values).toEqual([
        [0, 1],
        [1.5, 2.5],
      ]),
    );
  }
});
