import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test, type TestContext } from "vitest";
import { readMat } from "../../../app/formats/mat/index.js";
import { readSignalFile } from "../../../app/formats/reading/signal-file.js";
import { runPython } from "../../support/python.js";
import { referenceData } from "../../support/reference-data.js";
import { scratchFolder } from "../../support/scratch.js";
import { arbitraryColumns, bytesReader, expectToSurviveDamage, readWhole } from "./reader-checks.js";
import { saved } from "./text-file.js";

/** Writes level 5 by hand, because scipy writes only this machine's byte order. */
function matWriter(little: boolean) {
  const pack = (kind: "Uint32" | "Float64", values: number[]) => {
    const width = kind === "Uint32" ? 4 : 8;
    const view = new DataView(new ArrayBuffer(values.length * width));
    values.forEach((value, i) => view[`set${kind}`](i * width, value, little));
    return Buffer.from(view.buffer);
  };
  const element = (type: number, content: Buffer) =>
    Buffer.concat([
      pack("Uint32", [type, content.length]),
      content,
      Buffer.alloc(type === 15 ? 0 : -content.length & 7),
    ]);
  const array = (kind: number, name: string, size: number[], ...content: Buffer[]) =>
    element(
      14,
      Buffer.concat([
        element(6, pack("Uint32", [kind, 0])),
        element(5, pack("Uint32", size)),
        element(1, Buffer.from(name)),
        ...content,
      ]),
    );
  return {
    matrix: (name: string, size: number[], values: number[]) =>
      array(6, name, size, element(9, pack("Float64", values))),
    struct: (name: string, fields: Record<string, Buffer>) => {
      const names = Object.keys(fields).map((field) => field.padEnd(8, "\0"));
      return array(
        2,
        name,
        [1, 1],
        element(5, pack("Uint32", [8])),
        element(1, Buffer.from(names.join(""))),
        ...Object.values(fields),
      );
    },
    compress: (variable: Uint8Array) => element(15, deflateSync(variable)),
    file: (...variables: Uint8Array[]) =>
      Buffer.concat([
        Buffer.from("MATLAB 5.0 MAT-file".padEnd(124) + (little ? "\x00\x01IM" : "\x01\x00MI")),
        ...variables,
      ]),
  };
}

function savedByScipy(context: TestContext, variables: string) {
  const path = join(scratchFolder(), "saved.mat");
  const script = `import sys, numpy as np, scipy.io\nr = np.arange(40.)\nscipy.io.savemat(sys.argv[1], ${variables}, do_compression=True)`;
  runPython(context, ["scipy"], script, path);
  return readWhole(readMat, path);
}
const ramp = (factor: number, length = 40) => Array.from({ length }, (_, i) => i * factor);

test("MATLAB's own file gives the numbers of the CSV files that were converted from it", (context) => {
  const { tables } = readWhole(readMat, referenceData(context, "formats/mat/bull-nose-and-ball.mat"));
  expect(tables).toHaveLength(10);
  for (const depth of [1, 2, 3, 4, 5]) {
    const lines = readFileSync(referenceData(context, `bull-nose-depths/depth-${depth}mm.csv`), "utf8")
      .trim()
      .split("\n");
    const rows = lines.slice(1).map((line) => line.split(",").map(Number));
    const table = tables.find(({ name }) => name === `R_${depth}`)!;
    expect(table.names).toEqual(["Fx", "Fy", "Fz"]);
    expect(table.values).toEqual([1, 2, 3].map((column) => rows.map((row) => row[column])));
  }
});

test("five feeds in one file are five recordings, with the numbers that scipy reads", (context) => {
  const path = referenceData(context, "formats/mat/slot-5-feeds.mat");
  const feeds = ["300", "600", "900", "1200", "1500"];
  const script = `import sys, json, scipy.io
saved = scipy.io.loadmat(sys.argv[1])
print(json.dumps([[saved[f"F{axis}_{feed}"][0].tolist() for axis in "xyz"] for feed in sys.argv[2:]]))`;
  const { tables } = readWhole(readMat, path);
  expect(tables.map(({ name }) => name)).toEqual(feeds);
  expect(tables.map(({ values }) => values)).toEqual(runPython(context, ["scipy"], script, path, ...feeds));
});

test("vectors of any number type make one table, with their rate and without the settings beside them", (context) => {
  const variables = `dict(Fx=r.astype("f4"), Fy=(r * 2).astype("i2"), Fz=(r * 3).astype("u8"), tacho=r * 4, Fs=5000, feeds=[.1, .2, .3], note="x")`;
  expect(savedByScipy(context, variables).tables).toMatchObject([
    { rate: 5000, names: ["Fx", "Fy", "Fz", "tacho"], values: [1, 2, 3, 4].map((factor) => ramp(factor)) },
  ]);
});

test("a long matrix is read along its longer side, with the time vector beside it", (context) => {
  const variables = `(lambda r: dict(tall=np.c_[r, 2 * r], wide=np.array([3 * r, 4 * r]), t=r / 8))(np.arange(40000.))`;
  const columns = (...factors: number[]) => factors.map((factor) => ramp(factor, 40_000));
  expect(savedByScipy(context, variables).tables).toMatchObject([
    { name: "tall", names: ["t", "", ""], values: columns(1 / 8, 1, 2) },
    { name: "wide", values: columns(1 / 8, 3, 4) },
  ]);
});

test("structs, struct arrays and cells hold a recording each", (context) => {
  const variables = `dict(fs=10, a=dict(b=dict(Fx=r, Fy=2 * r, dt=0.01)), c=np.array([dict(Fz=3 * r)], dtype=object),
    runs=np.array([(r, 4 * r), (r, 5 * r)], dtype=[("fx", object), ("fy", object)]))`;
  expect(savedByScipy(context, variables).tables.map(({ name, rate, values }) => [name, rate, values.at(-1)])).toEqual([
    ["a.b", 100, ramp(2)],
    ["c{1}.Fz", 10, ramp(3)],
    ["runs(1)", 10, ramp(4)],
    ["runs(2)", 10, ramp(5)],
  ]);
});

test("labelled forces are grouped with their own time, but a dynamometer's eight channels stay together", (context) => {
  const labelled = savedByScipy(context, "dict(Fx_a=r, Fy_a=r, t_a=r, Fx_b=r, Fy_b=r, t_b=2 * r)").tables;
  expect(labelled).toMatchObject([
    { name: "a" },
    { name: "b", names: ["Fx", "Fy", "t"], values: [ramp(1), ramp(1), ramp(2)] },
  ]);
  const eight = ["Fx12", "Fx34", "Fy14", "Fy23", "Fz1", "Fz2", "Fz3", "Fz4"];
  expect(savedByScipy(context, `{name: r for name in ${JSON.stringify(eight)}}`).tables).toMatchObject([
    { names: eight },
  ]);
});

test("complex values are left out with a warning, and rates that disagree state nothing", (context) => {
  const { tables, warnings } = savedByScipy(context, "dict(Fx=r, spectrum=r * 1j, fs=100, dt=0.5)");
  expect(tables).toMatchObject([{ names: ["Fx"], rate: undefined }]);
  expect(warnings[0].message).toBe("spectrum was left out: it is complex.");
});

test("a matrix round-trips in both byte orders, compressed or not", () => {
  const read = bytesReader(readMat);
  fc.assert(
    fc.property(arbitraryColumns(fc.double(), 6), fc.boolean(), fc.boolean(), (columns, little, compressed) => {
      const { matrix, compress, file } = matWriter(little);
      const variable = matrix("forces", [columns[0].length, columns.length], columns.flat());
      expect(read(file(compressed ? compress(variable) : variable)).tables[0].values).toEqual(columns);
    }),
  );
});

test("version 7.3, too many channels and too much to unpack are each refused with the cure", () => {
  const read = bytesReader(readMat);
  const { matrix, compress, file } = matWriter(true);
  expect(() => read("MATLAB 7.3 MAT-file".padEnd(124) + "\x00\x02IM")).toThrow(/MAT 7\.3.*'-v7'/);
  expect(() => read(file(matrix("image", [300, 300], ramp(0, 90_000))))).toThrow(/limit is 256/);
  expect(() => read(file(compress(Uint8Array.of(14, 0, 0, 0, 0, 0, 0, 0xf0))))).toThrow(/unpacks to more than/);
});

test("damaged bytes never crash or hang the reader, and never change a compressed value", () => {
  const { matrix, struct, compress, file } = matWriter(true);
  const variable = struct("cut", { Fx: matrix("", [1, 3], [1, 2, 3]), Fy: matrix("", [3, 1], [4, 5, 6]) });
  expectToSurviveDamage(readMat, variable, undefined, file);
  expectToSurviveDamage(readMat, variable, undefined, (bytes) => file(compress(bytes)));
  expectToSurviveDamage(readMat, file(compress(variable)), ({ tables }) =>
    expect(tables[0].values).toEqual([
      [1, 2, 3],
      [4, 5, 6],
    ]),
  );
});

test.for(["Fx_time", "Timestamp_Fx", "tFx"])("a time vector named like %s is no force", (name) => {
  const { matrix, file } = matWriter(true);
  const vector = (called: string, value: (i: number) => number) =>
    matrix(
      called,
      [40, 1],
      Array.from({ length: 40 }, (_, i) => value(i)),
    );
  const arrays = [..."xyz"].flatMap((axis) => [
    vector(`F${axis}`, (i) => 50 * Math.sin(i)),
    vector(name.replace("x", axis), (i) => i / 2000),
  ]);
  expect(readSignalFile(saved(file(...arrays), "a.mat"))).toMatchObject({ signal: { rate: 2000 }, warnings: [] });
});
