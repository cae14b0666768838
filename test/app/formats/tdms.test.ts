import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readTdms } from "../../../app/formats/tdms/index.js";
import { referenceData } from "../../support/reference-data.js";
import { arbitraryColumns, bytesReader, expectToSurviveDamage, readWhole } from "./reader-checks.js";
import { daqmxIndex, plainIndex, type TdmsEntry, tdmsSegment, u32, UNCHANGED, valuesAs } from "./tdms-bytes.js";

const channel = (name: string, index: TdmsEntry["index"], properties?: TdmsEntry["properties"]): TdmsEntry => ({
  path: `/'Cut'/'${name}'`,
  index,
  properties,
});
const pair = (count: number) => ["Fx", "Fy"].map((name) => channel(name, plainIndex("Int16", count)));
const shorts = (...values: number[]) => valuesAs("Int16", values);
const read = (...segments: Uint8Array[]) => bytesReader(readTdms)(Buffer.concat(segments));
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

// The expected values are those in npTDMS's own tests (Adam Reeve), except the sine's.
describe("files that NI's software wrote", () => {
  test("DAQmx raw data is scaled to volts", (context) => {
    const [table] = readWhole(readTdms, referenceData(context, "formats/tdms/raw1.tdms")).tables;
    expect([table.rate, table.names.length, table.units[0], table.values[6].length]).toEqual([
      50_000,
      7,
      "Volts",
      2000,
    ]);
    expect(table.values[0].slice(0, 5)).toEqual(near([-0.18402661, 0.14801477, -0.24506363, -0.29725028, -0.20020142]));
  });

  test("a big-endian file is read across its segments and chunks", (context) => {
    const [table] = readWhole(readTdms, referenceData(context, "formats/tdms/big_endian.tdms")).tables;
    expect([table.rate, table.names, table.values[1].length]).toEqual([1000, ["Amplitude sweep", "Phase sweep"], 3500]);
    expect(table.values[1].slice(0, 5)).toEqual(near([0, 0.0634176, 0.1265799, 0.1892325, 0.2511234]));
  });

  test("each group is a table with its own rate", (context) => {
    const { tables } = readWhole(readTdms, referenceData(context, "formats/tdms/Digital_Input.tdms"));
    expect(tables.map(({ rate, values }) => [rate, values[0].length])).toEqual([
      [2000, 20_000],
      [40, 400],
      [0.8, 8],
    ]);
    expect(tables[1].values[0].slice(0, 6)).toEqual([0, 1, 0, 1, 0, 1]);
  });

  test("one period of a sine comes out as one", (context) => {
    const [table] = readWhole(readTdms, referenceData(context, "formats/tdms/raw_timestamps.tdms")).tables;
    expect(table.values).toEqual([near(Array.from({ length: 128 }, (_, i) => Math.sin((i * Math.PI) / 64)))]);
  });
});

test("values round-trip in any byte order, layout and split into segments", () => {
  const readBytes = bytesReader(readTdms);
  const style = fc.record({ rows: fc.integer({ min: 1, max: 4 }), bigEndian: fc.boolean(), interleaved: fc.boolean() });
  fc.assert(
    fc.property(arbitraryColumns(fc.double()), fc.array(style, { minLength: 1, maxLength: 3 }), (columns, styles) => {
      const segments = [];
      for (let row = 0, i = 0, lastCount = 0; row < columns[0].length; i++) {
        const { rows, ...flags } = styles[i % styles.length];
        const part = columns.map((column) => column.slice(row, row + rows));
        const count = part[0].length;
        const values = flags.interleaved ? part[0].flatMap((_, j) => part.map((column) => column[j])) : part.flat();
        const entries = columns.map((_, j) => channel(`c${j}`, plainIndex("Float64", count)));
        segments.push(tdmsSegment(count === lastCount ? undefined : entries, valuesAs("Float64", values), flags));
        [row, lastCount] = [row + count, count];
      }
      expect(readBytes(Buffer.concat(segments)).tables[0].values).toEqual(columns);
    }),
  );
});

test("channels longer than a chunk stay in step", () => {
  const ramp = Array.from({ length: 20_000 }, (_, i) => i);
  const block = (from: number) =>
    [1, -1].flatMap((sign) =>
      valuesAs(
        "Int16",
        ramp.slice(from, from + 5000).map((i) => sign * (i + 1)),
      ),
    );
  const { tables } = read(tdmsSegment(pair(5000), [0, 5000, 10_000, 15_000].flatMap(block)));
  expect(tables[0].values).toEqual([ramp.map((i) => i + 1), ramp.map((i) => -i - 1)]);
});

test("later segments may resize, pause, resume and reorder channels", () => {
  const { tables } = read(
    tdmsSegment(pair(1), shorts(1, 11)),
    tdmsSegment([channel("Fy", plainIndex("Int16", 2))], shorts(2, 12, 13), { newList: false }),
    tdmsSegment([channel("Fy", undefined)], shorts(3, 4), { newList: false }),
    tdmsSegment([channel("Fy", UNCHANGED, { unit_string: "kN" }), channel("Fx", UNCHANGED)], shorts(14, 15, 5)),
  );
  expect(tables).toMatchObject([
    {
      units: ["", "kN"],
      values: [
        [1, 2, 3, 4, 5],
        [11, 12, 13, 14, 15],
      ],
    },
  ]);
});

test("a segment may end with a smaller chunk", () => {
  expect(read(tdmsSegment(pair(2), shorts(1, 2, 11, 12, 3, 13))).tables[0].values).toEqual([
    [1, 2, 3],
    [11, 12, 13],
  ]);
});

describe("a last segment that was cut short", () => {
  const whole = tdmsSegment(pair(3), shorts(1, 2, 3, 11, 12, 13));

  test("keeps every whole value in its own channel", () => {
    const { tables, warnings } = read(whole, tdmsSegment(undefined, shorts(4, 5, 6, 14, 15, 16)).subarray(0, -3));
    expect(tables[0].values).toEqual([
      [1, 2, 3, 4, 5, 6],
      [11, 12, 13, 14, NaN, NaN],
    ]);
    expect(warnings.map(({ code }) => code)).toEqual(["cut-short", "short-channel"]);
  });

  test("is read where LabVIEW never filled in its length", () => {
    const open = tdmsSegment(undefined, shorts(4, 14, 5, 15), { interleaved: true }).fill(0xff, 12, 20);
    expect(read(whole, open).tables[0].values).toEqual([
      [1, 2, 3, 4, 5],
      [11, 12, 13, 14, 15],
    ]);
  });

  test.each([10, 40])("loses nothing before it when only %i bytes of its header remain", (bytes) => {
    const { tables, warnings } = read(whole, whole.subarray(0, bytes));
    expect([tables[0].values[1], warnings[0].code]).toEqual([[11, 12, 13], "cut-short"]);
  });
});

const chainedScales = {
  NI_Number_Of_Scales: 3,
  "NI_Scale[1]_Scale_Type": "Polynomial",
  "NI_Scale[1]_Polynomial_Coefficients_Size": 3,
  ...Object.fromEntries([1, 2, 3].map((value, power) => [`NI_Scale[1]_Polynomial_Coefficients[${power}]`, value])),
  "NI_Scale[1]_Polynomial_Input_Source": 0,
  "NI_Scale[2]_Scale_Type": "Linear",
  "NI_Scale[2]_Linear_Slope": 100,
  "NI_Scale[2]_Linear_Y_Intercept": -5,
  "NI_Scale[2]_Linear_Input_Source": 1,
};
const twoDevices = (properties: TdmsEntry["properties"]) =>
  tdmsSegment(
    [
      channel("Fx", daqmxIndex(2, 0, 2, [4, 4]), properties),
      channel("Fy", daqmxIndex(2, 1, 0, [4, 4])),
      channel("Tach", [
        ...u32(0x126a, 0xffffffff, 1),
        ["BigUint64", 2],
        ...u32(1, 0, 1, 18),
        ["Uint8", 0],
        ...u32(0, 2, 4, 4),
      ]),
    ],
    shorts(99, 2, 99, -1, 7, 0b100, 8, 0b011),
  );

test("DAQmx buffers of two devices are unpacked, with chained scales and a digital line", () => {
  expect(read(twoDevices(chainedScales)).tables[0].values).toEqual([
    [1695, 195],
    [7, 8],
    [1, 0],
  ]);
});

test("values that are already scaled are not scaled again", () => {
  expect(read(twoDevices({ ...chainedScales, NI_Scaling_Status: "scaled" })).tables[0].values[0]).toEqual([2, -1]);
});

test("a channel whose scale cannot be applied is left out, never given raw", () => {
  const { tables, warnings } = read(twoDevices({ ...chainedScales, "NI_Scale[2]_Scale_Type": "Strain" }));
  expect(tables[0].names).toEqual(["Fy", "Tach"]);
  expect(warnings[0].message).toMatch(/Fx.*Strain scale/);
});

test("timestamps become seconds at full resolution, and text is stepped over", () => {
  const { tables } = read(
    tdmsSegment(
      [
        channel("Note", [...plainIndex(0x20, 1), ["BigUint64", 6]]),
        channel("Time", plainIndex(0x44, 2)),
        channel("Dr. T''s", plainIndex("Int16", 2)),
      ],
      ["ok", ...valuesAs("BigUint64", [0, 3.8e9, 2 ** 34, 3.8e9 + 1]), ...shorts(5, 6)],
    ),
  );
  expect(tables).toMatchObject([
    {
      names: ["Time", "Dr. T's"],
      units: ["s", ""],
      values: [
        [0, 1 + 2 ** -30],
        [5, 6],
      ],
    },
  ]);
});

test("channels at different rates are different tables, and LabVIEW's default step states no rate", () => {
  const entries = [0.001, 0.01, 1].map((step, i) => channel(`c${i}`, plainIndex("Int16", 1), { wf_increment: step }));
  const { tables } = read(tdmsSegment(entries, shorts(1, 2, 3)));
  expect(tables.map(({ name, rate }) => [name, rate])).toEqual([
    ["Cut c0", 1000],
    ["Cut c1", 100],
    ["Cut c2", undefined],
  ]);
});

test("an index file, another kind of file and too many channels are each named", () => {
  expect(() => read(Buffer.from("TDSh"))).toThrow(/index.*\.tdms file beside it/);
  expect(() => read(Buffer.from("Time,Fx"))).toThrow(/not a TDMS file/);
  const many = Array.from({ length: 300 }, (_, i) => channel(`c${i}`, plainIndex("Int16", 1)));
  expect(() => read(tdmsSegment(many, shorts(...many.map(() => 0))))).toThrow(/limit is 256/);
});

test("damaged bytes never crash or hang the reader", () => {
  const plain = tdmsSegment(pair(2), shorts(1, 2, 11, 12), { bigEndian: true });
  expectToSurviveDamage(
    readTdms,
    Buffer.concat([plain, tdmsSegment(undefined, shorts(3, 13, 4, 14), { interleaved: true })]),
  );
  expectToSurviveDamage(readTdms, twoDevices(chainedScales));
});
