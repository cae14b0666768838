import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readCatman } from "../../../app/formats/catman/index.js";
import { readUff } from "../../../app/formats/uff/index.js";
import { readWindaq } from "../../../app/formats/windaq/index.js";
import { InputError } from "../../../calibration/input-error.js";
import { arbitraryColumns, bytesReader, expectToSurviveDamage } from "./reader-checks.js";
import { catmanBytes, uffDataset, uffFunction, uffUnits, windaqBytes } from "./recorder-bytes.js";
import { read } from "./text-file.js";

const NAMES = ["Fx", "Fy", "Fz"];
const ramp = (from: number, length = 14) => Array.from({ length }, (_, i) => from + i);
const [x, y, z] = [ramp(20), ramp(-70), ramp(300)];
const forces = (more = {}) => [x, y, z].map((values, i) => ({ name: NAMES[i], unit: "N", values, ...more }));
const counted = (unit = "N") => forces().map(({ name, values }) => ({ name, unit, counts: values.map((v) => 4 * v) }));
const uff = (options = {}) => Buffer.concat(forces().map(({ name, values }) => uffFunction(name, values, options)));
const times = ramp(0).map((i) => i / 1000);
const whole = { rate: 1000, x, y, z, codes: [] };
const columns = arbitraryColumns(fc.integer({ min: -8000, max: 8000 }));

describe("WinDaq", () => {
  it("reads either header at either resolution, whatever the event bits say", () => {
    const readBytes = bytesReader(readWindaq);
    const layout = fc.record({
      flags: fc.constantFrom(0, 2),
      entries: fc.constantFrom(29, 144, 240),
      highBits: fc.constantFrom(0, 0x20, 0x80, 0x7fe0),
    });
    fc.assert(
      fc.property(columns, layout, fc.nat(3), (values, options, low) => {
        const channels = values.map((column, i) => {
          return { name: `Ch ${i}`, unit: "Volt", slope: 0.5, intercept: i, counts: column.map((v) => 4 * v + low) };
        });
        const expected = values.map((column, i) => column.map((v) => (v + (options.flags ? low / 4 : 0)) * 0.5 + i));
        const { tables, warnings } = readBytes(windaqBytes(channels, options));
        expect([tables, warnings]).toMatchObject([[{ rate: 1000, values: expected }], []]);
      }),
    );
  });

  it("counts over 31 channels in a multiplexer's header", () => {
    const spare = ramp(0, 37).map((i) => ({ name: `T${i}`, unit: "°C", counts: x }));
    expect(read(windaqBytes([...spare, ...counted()], { entries: 144 }))).toMatchObject(whole);
  });

  it("needs a scale for volts, and names the packed kind", () => {
    const volts = windaqBytes(counted("mV"));
    expect(() => read(volts)).toThrow(/in mV.*scale/);
    expect(read(volts, { scale: 2 }).x).toEqual(x.map((v) => 2 * v));
    expect(() => read(windaqBytes(counted(), { flags: 1 << 14 }))).toThrow(/packed WinDaq.*CSV/);
  });
});

describe("catman", () => {
  it.each([5010, 5011, 5012])("reads version %i in each precision", (version) => {
    for (const bytes of [8, 4]) expect(read(catmanBytes(forces({ bytes }), { version }))).toMatchObject(whole);
    expect(read(catmanBytes(forces(), { version, extendedSize: 112 }))).toMatchObject(whole);
    read(catmanBytes(forces({ bytes: 2 }), { version })).z!.forEach((value, i) => expect(value).toBeCloseTo(z[i], 3));
  });

  it("converts kN, keeps the place of a missing value, and tells rates apart", () => {
    const channels = forces({ unit: "kN" });
    channels[1].values = y.with(3, -1e6);
    const slow = { name: "Temp", unit: "°C", values: [20, 21], stepMs: 10 };
    const time = { name: "Time  1 - default sample rate", unit: "s", values: times };
    const found = read(catmanBytes([time, channels[0], slow, { ...slow, values: [] }, ...channels.slice(1)]));
    expect(found).toMatchObject({ rate: 1000, y: y.map((v) => 1000 * v).with(3, NaN) });
    expect(found.codes).toEqual(expect.arrayContaining(["missing-mark", "force-size"]));
  });

  it("names what it cannot read", () => {
    expect(() => read(catmanBytes(forces(), { version: 5009 }))).toThrow(/catman's binary format 5009/);
    expect(() => read(catmanBytes(forces({ format: 1 })))).toThrow(/"Fx" holds text/);
  });
});

describe("UFF 58", () => {
  it("reads text and binary, in each precision and spacing, among other datasets", () => {
    const readBytes = bytesReader(readUff);
    const layout = fc.record({
      double: fc.boolean(),
      uneven: fc.boolean(),
      binary: fc.constantFrom("", "little", "big"),
      timeBytes: fc.constantFrom(4, 8),
      eol: fc.constantFrom("\n", "\r\n"),
    });
    fc.assert(
      fc.property(columns, layout, (values, { uneven, ...options }) => {
        const times = uneven ? values[0].map((_, i) => i / 8) : undefined;
        const sets = values.flatMap((column, i) => [
          uffFunction(`Ch ${i}`, column, { ...options, times }),
          uffDataset(15, "         1         0"),
        ]);
        const { tables, warnings } = readBytes(Buffer.concat([uffDataset(151, "model"), ...sets]));
        expect([tables, warnings]).toMatchObject([[{ values: times ? [times, ...values] : values }], []]);
      }),
    );
  });

  it("reads long channels, and finds the rate behind a rounded step", () => {
    const long = ramp(0, 30_000);
    const bytes = Buffer.concat(NAMES.map((name) => uffFunction(name, long, { step: 1 / 51200, eol: "\r\n" })));
    expect(read(bytes)).toMatchObject({ rate: 51200, x: long, z: long, codes: [] });
  });

  it("takes uneven times through the rules for a time column, and refuses times that disagree", () => {
    expect(read(uff({ times }))).toMatchObject(whole);
    const late = uffFunction("Fy", y, { times: times.map((time) => time + 0.5) });
    expect(() => read(Buffer.concat([uffFunction("Fx", x, { times }), late]))).toThrow("Fy has other times");
  });

  it("heeds the units dataset, and says when a label contradicts it", () => {
    const withUnits = (perNewton: number, unit: string) => read(Buffer.concat([uffUnits(perNewton), uff({ unit })]));
    expect(withUnits(1000, "NONE").x![0]).toBeCloseTo(0.02, 12);
    expect(withUnits(0.2248089431, "").x![0]).toBeCloseTo(88.9644, 4);
    expect(() => withUnits(100, "")).toThrow(/units of 0.01 N.*scale/);
    expect(withUnits(1000, "N")).toMatchObject({ x, codes: expect.arrayContaining(["force-unit"]) });
  });

  it("goes by the directions where no name tells the axes", () => {
    const sets = [uffFunction("Time", z, { direction: 3 }), uffFunction("Dyno", x, { direction: -1 })];
    expect(read(Buffer.concat(sets))).toMatchObject({ x: x.map((v) => -v), y: null, z, codes: [] });
  });

  it("tells recordings apart, and a frequency response from a recording", () => {
    expect(() => read(Buffer.concat([uff(), uff()]))).toThrow("several recordings: 1, 2");
    expect(() => read(uff({ kind: 4 }))).toThrow("a frequency response, which is no recording");
    expect(read(Buffer.concat([uff({ kind: 4 }), uff()]))).toMatchObject({ ...whole, codes: ["left-out"] });
  });

  it("refuses a line of values that is lost or doubled, and reads fields that touch", () => {
    const lines = uff().toString().split("\n");
    expect(() => read(lines.toSpliced(14, 1).join("\n"))).toThrow("dataset 1 has fewer values");
    expect(() => read(lines.toSpliced(14, 0, lines[14]).join("\n"))).toThrow("dataset 1 has more values");
    expect(read(lines.with(13, lines[13].replaceAll(" ", "")).join("\n"))).toMatchObject(whole);
  });
});

describe.each([
  ["WinDaq", readWindaq, windaqBytes(counted())],
  ["catman", readCatman, catmanBytes(forces({ bytes: 4 }))],
  ["UFF 58", readUff, Buffer.concat([uffUnits(1), uff()])],
  ["UFF 58b", readUff, uff({ binary: "little", double: true })],
])("%s", (_, reader, bytes) => {
  it("cut short, is refused or gives a right start with a warning", () => {
    const readBytes = bytesReader(reader);
    let warned = 0;
    for (let end = 0; end < bytes.length; end += 5) {
      let found;
      try {
        found = readBytes(bytes.subarray(0, end));
      } catch (error) {
        expect(error, `${end} bytes`).toBeInstanceOf(InputError);
        continue;
      }
      found.tables[0].values.forEach((values, i) => {
        const held = values.filter((value) => !Number.isNaN(value));
        expect(held, `${end} bytes`).toEqual([x, y, z][i].slice(0, held.length));
      });
      // A Universal File that ends between two datasets is a whole one.
      if (/ {4}-1\n?$/.test(bytes.toString("latin1", 0, end))) continue;
      expect(
        found.warnings.map(({ code }) => code),
        `${end} bytes`,
      ).toContain("cut-short");
      warned++;
    }
    expect(warned).toBeGreaterThan(10);
  });

  it("survives damage", () => expectToSurviveDamage(reader, bytes));
});
