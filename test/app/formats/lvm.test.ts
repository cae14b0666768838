import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readLvm } from "../../../app/formats/lvm/index.js";
import { referenceData } from "../../support/reference-data.js";
import { arbitraryColumns, bytesReader, expectToSurviveDamage, readWhole } from "./reader-checks.js";

/** With `|` for the separator. */
const HEAD = "LabVIEW Measurement|\nSeparator|Tab\nDecimal_Separator|.\n***End_of_Header***|\n|\n";
const segment = (rows: string, { x0 = 0, clock = "10:00:00.0", steps = "0.500000|0.500000" } = {}) =>
  `Channels|2\nSamples|2|2\nTime|${clock}|${clock}\nY_Unit_Label|N|N\nX0|${x0}|${x0}\nDelta_X|${steps}\n` +
  `***End_of_Header***\nX_Value|Fx|Fy|Comment\n${rows}`;
const read = (text: string) => bytesReader(readLvm)(text.replaceAll("|", "\t"));

describe("files that LabVIEW wrote", () => {
  test("all 65,000 rows of a turning cut are read, though the header says 5,000", (context) => {
    const { tables } = readWhole(readLvm, referenceData(context, "formats/lvm/turning-air-cut-air.lvm"));
    const [{ names, values }] = tables;
    expect([tables.length, names, values[0].length]).toEqual([1, ["Time", "Fx", "Fy", "Fz", "Taco"], 65_000]);
    expect(values.map((column) => column.at(-1))).toEqual([6.4999, 6.618184, 23.487202, 6.81134, -0.920602]);
  });

  test.for([
    ["short", 25_600, 10, ["Newtons", "m/s^2"], [0.680572, 1.212775]],
    ["short_new_line_end", 25_600, 10, ["Newtons", "m/s^2"], [0.680572, 1.212775]],
    ["no_decimal_separator", undefined, 4, ["s", "g", "g", "g"], [0.00075, 0.059248, -0.021172, -0.009433]],
    ["with_comments", undefined, 9, ["s", "MPa", "°C", "ml"], [9.723275, 1.717152, 5.407475, 89.8217]],
    ["with_empty_fields", undefined, 7, ["s", "", "", ""], [0.006, -0.020074, 7.254639, -0.020074]],
  ] as const)("%s.lvm gives its rate, length, units and last row", ([file, ...expected], context) => {
    const [{ rate, units, values }] = readWhole(readLvm, referenceData(context, `formats/lvm/${file}.lvm`)).tables;
    expect([rate, values[0].length, units, values.map((column) => column.at(-1))]).toEqual(expected);
  });

  test("a time step that LabVIEW rounded gives a warning with the range of rates", (context) => {
    const { tables, warnings } = readWhole(
      readLvm,
      referenceData(context, "formats/lvm/long_single_header_multi_ch.lvm"),
    );
    expect([tables[0].values[2].length, tables[0].values[2].at(-1)]).toEqual([16_384, 0.263686]);
    expect(warnings).toMatchObject([{ code: "rounded-rate", message: expect.stringContaining("1023.0 to 1024.1 Hz") }]);
  });
});

test("values round-trip with either separator, decimal mark, line end and encoding", () => {
  const readBytes = bytesReader(readLvm);
  const dialect = fc.constantFrom(["\t", "."], ["\t", ","], [",", "."]);
  const encoding = fc.constantFrom("latin1", "utf8", "utf16le" as const);
  const value = fc.double({ noDefaultInfinity: true }).filter((number) => !Object.is(number, -0));
  fc.assert(
    fc.property(
      arbitraryColumns(value),
      dialect,
      fc.constantFrom("\n", "\r\n"),
      encoding,
      (columns, [separator, decimal], end, code) => {
        const rows = columns[0].map(
          (_, row) => `|${columns.map((column) => column[row]).join("|")}${row % 3 ? "" : "|fine"}\n`,
        );
        const text = `${HEAD}Delta_X${"|0.001".repeat(columns.length)}\nX_Value${"|Força".repeat(columns.length)}|Comment\n${rows.join("")}`;
        const saved = text.replaceAll(".", decimal).replaceAll("|", separator).replaceAll("\n", end);
        const [table] = readBytes(Buffer.from(saved, code)).tables;
        expect([table.rate, table.names[0], table.values]).toEqual([1000, "Força", columns]);
      },
    ),
  );
});

describe("a header above every block", () => {
  const first = HEAD + segment("0|1|2\n0.5|3|4\n\n");
  const joined = [
    [
      [0, 0.5, 1, 1.5],
      [1, 3, 5, 7],
      [2, 4, 6, 8],
    ],
  ];
  const valuesOf = (text: string) => read(text).tables.map(({ values }) => values);

  test("gives one table where the blocks follow each other on the time axis", () => {
    expect(valuesOf(first + segment("1|5|6\n1.5|7|8\n", { x0: 1 }))).toEqual(joined);
  });

  test("gives one table where each block starts at zero but they follow each other by the clock", () => {
    expect(valuesOf(first + segment("0|5|6\n0.5|7|8\n", { clock: "10:00:01.0" }))).toEqual(joined);
  });

  test("gives two tables where a later recording was appended", () => {
    const text = first + segment("0|5|6\n0.5|7|8\n", { clock: "10:07:00.0" });
    expect(valuesOf(text).map(([, fx]) => fx)).toEqual([
      [1, 3],
      [5, 7],
    ]);
  });
});

test("a special block is stepped over", () => {
  const special = "***Start_Special***\n9|9|9\n***End_Special***\n";
  expect(read(HEAD + special + segment(`|1|2\n${special}|3|4\n`)).tables[0].values).toEqual([
    [1, 3],
    [2, 4],
  ]);
});

test("a channel at a lower rate is left out, not stretched", () => {
  const { tables, warnings } = read(HEAD + segment("|1|2\n|3|\n", { steps: "0.001|0.002" }));
  expect([tables[0].names, tables[0].rate, warnings[0].message]).toEqual([
    ["Fx"],
    1000,
    expect.stringMatching(/Fy.*lower rate/),
  ]);
});

test("a last line is kept without its line end, but not without its last digits", () => {
  expect(read(HEAD + segment("|1.25|2.25\n|3.25|41.25")).tables[0].values[1]).toEqual([2.25, 41.25]);
  const cut = read(HEAD + segment("|1.25|2.25\n|3.25|4"));
  expect([cut.tables[0].values[1], cut.warnings[0].code]).toEqual([[2.25], "cut-short"]);
});

test.each([
  ["a word among the numbers", HEAD + segment("|1|2\n|x|4\n"), /Line 15: "x" is not a number/],
  ["two merged lines", HEAD + segment("0|1|2\n0.5|3|41|5|6\n"), /Line 15 has 5 values/],
  ["a damaged row that looks like a tag", HEAD + segment("0|1|2\nabc|3|4\n1|5|6\n"), /Line 15 is neither/],
  ["the comma in two roles", HEAD.replace(".", ",").replaceAll("|", ","), /set the delimiter to Tabulator/],
  ["a spectrum", `${HEAD}X_Dimension|Frequency|Frequency\n${segment("0|1|2\n")}`, /spectrum/],
  ["no rows", HEAD + segment(""), /no rows/],
])("%s is refused with the cause", (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("damaged bytes never crash or hang the reader", () => {
  const text = HEAD + segment("0|1.5|2\n0.5|3|4|note\n\n") + segment("1|5|6\n1.5|7|8\n", { x0: 1 });
  expectToSurviveDamage(readLvm, Buffer.from(text.replaceAll("|", "\t")));
});
