import { readdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { describeFile } from "../../../app/formats/reading/describe-file.js";
import { readSignalFile } from "../../../app/formats/reading/signal-file.js";
import { parseSmallTable, readSmallTable } from "../../../app/formats/text/small-table.js";
import { referenceData } from "../../support/reference-data.js";
import { scratchFolder } from "../../support/scratch.js";
import { lines, saved } from "./text-file.js";

describe("a file that cannot be read is named, with a way out", () => {
  it.each([
    ["cut.dwd", "\0\x01", /cut.dwd: This is DynoWare's own binary format.*Export/],
    ["cut.dxz", "PK", /Dewesoft.*Export/],
    ["cut.dat", "MULTI_STREAM_FILE_VER02105", /Dewesoft.*Export/],
    ["cut.mat", "MATLAB 7.3 MAT-file", /MAT 7.3.*-v7/],
    ["cut.xls", "\xd0\xcf\x11\xe0\xa1\xb1", /old \(.xls\).*xlsx/],
    ["cut.csv", "\x1f\x8b\x08\0", /gzip.*Unpack/],
    ["cut.csv", "\x01\x02\x03\x04\x05\x06".repeat(50), /binary file/],
    ["long.csv", "1".repeat(100_000), /Line 1 is longer than the limit/],
    ["wide.csv", lines(3, () => "1.5,".repeat(300)), /300 columns; the limit is 256/],
    ["prose.txt", "Some words.\n".repeat(50_000), /No rows of numbers were found up to line 2001/],
  ])("%s", (name, content, message) => {
    expect(() => readSignalFile(saved(Buffer.from(content, "latin1"), name))).toThrow(message);
  });

  it("as are a missing file and a folder", () => {
    expect(() => readSignalFile(join(scratchFolder(), "gone.csv"))).toThrow("gone.csv: There is no such file");
    expect(() => readSignalFile(scratchFolder())).toThrow("is a folder");
  });

  // Windows would write out all the zeros.
  it.skipIf(process.platform === "win32")("as is one beyond the size limit", () => {
    const path = saved("1,2\n");
    truncateSync(path, 65 * 2 ** 30);
    expect(() => readSignalFile(path)).toThrow("larger than the limit of 64 GiB");
  });
});

describe("real files", () => {
  it("of every format can be inspected, and time is no channel", (context) => {
    const folder = referenceData(context, "formats");
    const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((f) => /\.(lvm|mat|tdms)$/.test(f));
    expect(files.length).toBeGreaterThan(10);
    for (const file of files) {
      const [{ samples, channels }] = describeFile(join(folder, file)).recordings;
      expect(samples, file).toBeGreaterThan(0);
      expect(channels.map(({ name }) => name).join(), file).toMatch(/^(?!.*(time|x_value))./i);
    }
  });

  it("give the same forces from DynoWare's export as from their author's MAT file", (context) => {
    const text = readSignalFile(referenceData(context, "slot-5-feeds/6-n6000f600ap3ae25.csv")).signal;
    const mat = referenceData(context, "formats/mat/slot-5-feeds.mat");
    expect(readSignalFile(mat, { table: "600", rate: 10_000 }).signal).toEqual(text);
    expect(() => readSignalFile(mat, { rate: 10_000 })).toThrow("several recordings: 300, 600, 900, 1200, 1500");
  });

  it("that say volts but hold newtons are read with a warning", (context) => {
    const { signal, warnings } = readSignalFile(referenceData(context, "formats/lvm/turning-air-cut-air.lvm"));
    expect([signal.rate, signal.forces[0]![0], signal.tach!.length]).toEqual([10_000, 5.716786, 65_000]);
    expect(warnings.map(({ code }) => code)).toEqual(["force-unit"]);
  });
});

it("a small table is read from pasted text or from a file", () => {
  const text = "Frequency [Hz]\tGain\r\n100\t1,05\r\n200\t1,2\r\n";
  const table = [
    { name: "Frequency", unit: "Hz", values: [100, 200] },
    { name: "Gain", unit: "", values: [1.05, 1.2] },
  ];
  expect(parseSmallTable(text)).toEqual(table);
  expect(readSmallTable(saved(Buffer.from(`\uFEFF${text}`, "utf16le")))).toEqual(table);
  expect(() => parseSmallTable(`${text}300\tx\n`)).toThrow("Line 4, column Gain");
  const damaged = (first: string) => `f,gain,phase\n${first},1.01,-0.6\n200,1.1,-1.5\n300,1.2,-2.5\n`;
  expect(() => parseSmallTable(damaged("ca. 100"))).toThrow("Line 2");
  expect(() => parseSmallTable("f,gain\nca. 100,1.01\n200,1.1\n300,1.2\n")).toThrow("Line 2");
  expect(parseSmallTable(damaged("#N/A"))[0].values).toEqual([NaN, 200, 300]);
});
