import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import { describeFile } from "../../../../app/formats/reading/describe-file.js";
import { readSignalFile } from "../../../../app/formats/reading/signal-file.js";
import { lines, read, saved } from "../text-file.js";

const SETTINGS = "DynoWare,Version 3.2\nTime:, \nSampling rate [Hz]:,2500\nCycles:,1\nSamples per channel:,5001\n";
const cycle = (number: number, rows = 5) =>
  `Cycle No:,${number}\nTime,Fx,Fy,Fz\ns,N,N,N\n${lines(rows, (i) => `${i / 2500},${number}00.5,-2.5,${i}`)}`;

describe("DynoWare exports", () => {
  it("are read to their end, whatever sample count they promise", () => {
    const { rate, z, said } = read(SETTINGS + cycle(1));
    expect([rate, z]).toEqual([2500, [0, 1, 2, 3, 4]]);
    expect(said).toContain("promises 5001 samples; the file holds 5");
  });

  it("take the settings of a short header from the _hdr file beside them", () => {
    const path = saved("Cycle No:,1\nFx,Fy,Fz\nN,N,N\n1.5,2,3\n4,5,6\n");
    expect(() => readSignalFile(path)).toThrow(/does not give its sampling rate/);
    const settings = saved(SETTINGS, "cut_hdr.csv", dirname(path));
    expect(readSignalFile(path).signal.rate).toBe(2500);
    expect(() => readSignalFile(settings)).toThrow(/only DynoWare's settings/);
  });

  it("give one recording per cycle", () => {
    const text = `${SETTINGS}${cycle(1)}\n${cycle(2, 20_000)}${cycle(3, 7).replace(/Time.*\n.*\n/, "")}`;
    const { recordings } = describeFile(saved(text));
    expect(recordings.map(({ table, samples, channels }) => [table, samples, channels[0].mean])).toEqual([
      ["Cycle 1", 5, 100.5],
      ["Cycle 2", 20_000, 200.5],
      ["Cycle 3", 7, 300.5],
    ]);
    expect(read(text).codes).toContain("several-recordings");
    expect(read(text, { table: "cycle 3" }).x![0]).toBe(300.5);
    expect(read(text, { table: 2 }).x).toHaveLength(20_000);
    expect(() => read(text, { table: 4 })).toThrow(/holds: Cycle 1, Cycle 2, Cycle 3/);
  });
});

describe("the comma as both separator and decimal mark", () => {
  const HEADER = "Time,Fx,Fy,Fz\n";

  it("is read where only one reading fits", () => {
    const rows = "0,12,5,3,25,40,125\n0,000100,12,5,-3,25,40,125\n0,000200,0,-0,5,41,5\n0,000300,7,5,0,42,25\n";
    expect(read(`${HEADER}${rows}0,000400,0,0,0\n`)).toMatchObject({
      rate: 10_000,
      x: [12.5, 12.5, 0, 7.5, 0],
      y: [3.25, -3.25, -0.5, 0, 0],
      z: [40.125, 40.125, 41.5, 42.25, 0],
      codes: [],
    });
  });

  it("lets time be a bare whole second", () => {
    const rows = "7,9998,1,5,2,5,3,5\n7,9999,1,5,2,5,3,5\n8,21,5,2,5,3,5\n8,0001,1,5,0,3,5\n";
    expect(read(HEADER + rows)).toMatchObject({ rate: 10_000, x: [1.5, 1.5, 21.5, 1.5], y: [2.5, 2.5, 2.5, 0] });
  });

  it("learns from the other rows how many decimals are written", () => {
    const rows = lines(40, (i) => `0,00${10 + i},${i === 30 ? "0,125,0" : "1,250,2,500"},33,750`);
    const { x, y } = read(HEADER + rows);
    expect([x![30], y![30]]).toEqual([0.125, 0]);
  });

  it.each([
    ["a bare whole number", "0,0001,1,5,2,5,3,5\n0,0002,12,5,3,40,125\n0,0003,1,5,2,5,3,5\n"],
    ["a zero that fits in two places", "0,0001,1,5,2,5,3,5\n0,0002,0,5,0,1,5\n0,0003,1,5,2,5,3,5\n"],
    [
      "a zero, where other whole numbers are bare too",
      "0,0001,1,5,2,5,3,5\n0,0002,12,5,0,41,125\n0,0003,7,-2,5,-3,5\n",
    ],
  ])("is refused for %s, with the setting to change", (_, rows) => {
    expect(() => read(HEADER + rows)).toThrow(/Line 3: .* more than one way .* delimiter set to semicolon/);
  });

  it("needs the columns to be named where there is no header", () => {
    const rows = lines(5, (i) => `0,000${i + 1},21,5,2,5,3,5`);
    expect(() => read(rows)).toThrow(/no header to say how many numbers/);
    expect(read(rows, { columns: "t,x,y,z" }).x![0]).toBe(21.5);
  });

  it("is not seen in a file of whole numbers", () => {
    expect(read(`t [ms],Fx,Fy,Fz\n${lines(3, (i) => `${i},100,25,3`)}`).x).toEqual([100, 100, 100]);
  });

  it("leaves out a last line that is cut short", () => {
    const { z, codes } = read(`${HEADER}${lines(4, (i) => `0,000${i + 1},21,5,-2,5,33,5`)}0,0005,21,5,-2,5,3`);
    expect([z!.length, codes]).toEqual([4, ["cut-short"]]);
  });
});
