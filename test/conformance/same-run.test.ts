// Each kind of line, clock and stream in many variations. The same bytes go to the decoder and to the file reader, and
// both must give the forces that were sent.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { read, saved } from "../app/formats/text-file.js";
import { chunkSizes, decode, LOST } from "../native-bridge/devices/decoding.js";
import { imported, recorded } from "./runs.js";

type Row = number[];
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);
const rowAt = (i: number): Row => [100.25 + (i % 37), -200.5 - (i % 11), 50.75 + (i % 5)];
const rowsOf = (count: number) => range(0, count).map(rowAt);
const joined = (lines: string[]) => lines.map((line) => `${line}\r\n`).join("");
/** Evenly spread over 0 to 1, and the same on every run. */
const noise = (i: number) => (Math.imul(Math.imul(i + 1, 2654435761) ^ (i >> 3), 1597334677) >>> 0) / 2 ** 32;

/** A value that is missing takes its whole sample with it on a port, and only its own place in a file. */
const wholeRows = (forces: ArrayLike<number>[]) =>
  Array.from(forces[0], (_, i) => forces.map((force) => force[i])).map((row) => (row.some(Number.isNaN) ? LOST : row));

/** The samples, once both ways agree on them, with the warnings' codes of each. */
function bothWays(text: string, { columns = "x,y,z", rate = 1000, sizes = [997] } = {}) {
  const bytes = Buffer.from(text, "latin1");
  const port = decode({ driver: "text", rate, columns: columns.split(",") }, bytes, sizes);
  const file = read(bytes, { columns, rate });
  expect(wholeRows([file.x!, file.y!, file.z!]), file.said).toEqual(port.rows);
  const lost = port.rows.flatMap(([x], i) => (Number.isNaN(x) ? i : []));
  return { rows: port.rows, lost, samples: port.rows.length, port: port.warnings, file: file.codes };
}

const STYLES: Record<string, (row: Row, i: number) => string> = {
  "plain commas": (row) => row.join(","),
  "decimal commas": (row) => row.join(";").replaceAll(".", ","),
  bars: (row) => row.join(" | "),
  quotes: (row) => row.map((value) => `"${value}"`).join(","),
  labels: ([x, y, z]) => `Fx:${x},Fy:${y},Fz:${z}`,
  "labels and blanks": ([x, y, z]) => `Fx = ${x}  Fy = ${y}  Fz = ${z}`,
  "labels with no colon": ([x, y, z]) => `X ${x} Y ${y} Z ${z}`,
  "labels that stick": ([x, y, z]) => `X${x},Y${y},Z${z}`,
  "labels of two words": ([x, y, z]) => `Load cell 1: ${x}\tLoad cell 2: ${y}\tLoad cell 3: ${z}`,
  "labels in cells of their own": ([x, y, z]) => `Fx,${x},Fy,${y},Fz,${z}`,
  "labels and units": ([x, y, z]) => `Fx: ${x} N  Fy: ${y} N  Fz: ${z} N`,
  "labels that hold the unit": ([x, y, z]) => `Fx(N):${x},Fy(N):${y},Fz(N):${z}`,
  "labels that hold the unit, and blanks": ([x, y, z]) => `Fx [N] = ${x} Fy [N] = ${y} Fz [N] = ${z}`,
  "one label for all": (row) => `Force: ${row.join(", ")}`,
  units: (row) => row.map((value) => `${value} N`).join(","),
  "units that stick": (row) => row.map((value) => `${value}N`).join(" "),
  "units between blanks": (row) => row.map((value) => `${value} N`).join(" "),
  "one unit for all": (row) => `${row.join(",")} N`,
  "square brackets": (row) => `[${row.join(", ")}]`,
  "a tuple": (row) => `(${row.join(", ")})`,
  "angle brackets": (row) => `<${row.join(",")}>`,
  JSON: ([x, y, z]) => JSON.stringify({ fx: x, fy: y, fz: z }),
  "Python's dictionary": ([x, y, z]) => `{'x': ${x}, 'y': ${y}, 'z': ${z}}`,
  "Python's bytes": (row) => `b'${row.join(",")}\\r\\n'`,
  "a dollar and a semicolon": (row) => `$${row.join(" ")};`,
  "a hash": (row) => `#${row.join(",")}`,
  "comment marks": (row) => `/*${row.join(",")}*/`,
  "STX and ETX": (row) => `\x02${row.join(",")}\x03`,
  "a letter as start marker": (row) => `S${row.join(",")}`,
  "a tag and a checksum": (row, i) => `$FRC,${row.join(",")}*${(16 + (i % 200)).toString(16).toUpperCase()}`,
  "the Arduino monitor's time": (row, i) => `14:10:05.${100 + (i >> 2)} -> ${row.join(",")}`,
  "that time and labels": ([x, y, z], i) => `14:10:05.${100 + (i >> 2)} -> Fx:${x} Fy:${y} Fz:${z}`,
  "PlatformIO's time": (row, i) => `09:10:05.${100 + (i >> 2)} > ${row.join("\t")}`,
  "Tera Term's time": (row, i) => `[2024-05-01 14:10:05.${100 + (i >> 2)}] ${row.join(" ")}`,
  "a time and a tab before commas": (row) => `2024-05-01 14:10:05\t${row.join(",")}`,
};

describe("fields", () => {
  const rows = rowsOf(150);

  it.each(Object.keys(STYLES))("with %s", (style) => {
    expect(bothWays(joined(rows.map(STYLES[style])))).toMatchObject({ rows, port: [], file: [] });
    expect(read(joined(rows.map(STYLES[style])), { rate: 1000 }).y).toEqual(rows.map(([, y]) => y));
  });

  it.each<[string, (value: number) => string, number]>([
    ["kN", (value) => `${value / 1000} kN`, 1],
    ["a unit that follows the size", (value) => (value < 120 ? `${value} N` : `${value / 1000} kN`), 1],
    ["SI prefixes", (value) => (value < 0 ? `${value / 1000}k` : `${value}`), 1],
    ["kilograms", (value) => `${value} kg`, 9.80665],
    ["a label's lbf", (value) => `F[lbf]=${value}`, 4.4482216152605],
  ])("in %s become newtons", (_, spell, factor) => {
    const found = bothWays(joined(rows.map((row) => row.map(spell).join(", ")))).rows;
    expect(found).toEqual(rows.map((row) => row.map((value) => expect.closeTo(value * factor, 9))));
  });

  it("take their unit from a header that the device prints", () => {
    const found = bothWays(joined(["Fx [kN],Fy [kN],Fz [N]", ...rows.map((row) => [row[0] / 4, 2, 3].join())]));
    expect(found.rows[0]).toEqual([25_062.5, 2000, 3]);
  });

  it.each(["ovf", "nan", "-inf", "OVER", "+++++++", "ERR", "---", "-9999", "-1000000", "9.9E+37", ""])(
    "with %j for a missing value",
    (mark) => {
      for (const style of ["plain commas", "labels", "square brackets"]) {
        const lines = rows.map((row, i) => STYLES[style](i === 90 ? [row[0], mark as never, row[2]] : row, i));
        expect(bothWays(joined(lines)).rows).toEqual(rows.with(90, LOST));
      }
    },
  );

  it("keep a reading of -9999 among its like", () => {
    const counts = rows.map((_, i) => [-9900 - i, 1, 2]);
    expect(bothWays(joined(counts.map(String))).rows).toEqual(counts);
  });

  it.each([0, 30, 140])("with commas that group thousands from row %d on are never read in silence", (from) => {
    const counts = rows.map((_, i) => [i < from ? 900 : 1000 + i, i % 40 === 39 || i < from ? -950 : -1100, 500]);
    const found = bothWays(joined(counts.map((row) => row.map((value) => value.toLocaleString("en")).join("\t"))));
    expect(found).toMatchObject({ rows: counts, port: ["decimal-mark"], file: ["decimal-mark"] });
  });

  it("are doubted where no dynamometer measures them", () => {
    expect(bothWays(joined(rows.map((row) => row.map((value) => value * 1e4).join())))).toMatchObject({
      port: ["force-size"],
      file: ["force-size"],
    });
  });
});

describe("a counter or clock", () => {
  const stamped = (column: string, stamps: (number | string)[], rate = 1000) =>
    bothWays(joined(stamps.map((stamp, i) => `${stamp},${rowAt(i)}`)), { columns: `${column},x,y,z`, rate });
  const without = <Stamp>(stamps: Stamp[], lost: number[]) => stamps.filter((_, i) => !lost.includes(i));

  it.each([8, 10, 16, 100, 200, 250, 255, 256, 360, 999, 1000, 1024, 10_000, 60_000, 65_536, 2 ** 24])(
    "that counts to %d shows only the samples that are lost",
    (wrap) => {
      for (const bottom of wrap % 10 === 0 ? [0, 1] : [0]) {
        const counts = range(0, 900).map((i) => bottom + ((i + Math.max(0, wrap - 300)) % wrap));
        expect(stamped("n", without(counts, [603, 604]))).toMatchObject({ samples: 900, lost: [603, 604] });
      }
    },
  );

  const CLOCKS: Record<string, [rate: number, stamp: (i: number) => number | string]> = {
    "16-bit milliseconds": [500, (i) => (65_000 + 2 * i) % 65_536],
    "milliseconds that wrap at 1000": [200, (i) => (5 * i) % 1000],
    "milliseconds of the minute": [100, (i) => (57_000 + 10 * i) % 60_000],
    "jittering micros() that wrap": [
      1000,
      (i) => (2 ** 32 - 400_000 + 1000 * i + 4 * Math.floor(30 * noise(i))) % 2 ** 32,
    ],
    "seconds made of micros()": [1000, (i) => (((2 ** 32 - 400_000 + 1000 * i) % 2 ** 32) / 1e6).toFixed(6)],
    "seconds of the minute": [100, (i) => (((5700 + i) % 6000) / 100).toFixed(2)],
    nanoseconds: [1000, (i) => 5e12 + 1e6 * i],
    "milliseconds at 80 Hz": [80, (i) => Math.floor(12.5 * i)],
    "an Uno's millis() at 80 Hz": [80, (i) => Math.floor(Math.floor((12.5 * i + 0.3) / 1.024) * 1.024)],
    "an Uno's millis() at 250 Hz": [250, (i) => Math.floor(Math.floor((4 * i + 0.3) / 1.024) * 1.024)],
    ...Object.fromEntries(
      [0.05, 0.3, 0.6, 0.95].map((phase) => [
        `an Uno's millis() at 1 kHz, ${phase} ms late`,
        [1000, (i: number) => Math.floor(Math.floor((500 + i + phase) / 1.024) * 1.024)],
      ]),
    ),
    "a time of day across midnight": [100, (i) => new Date(86_396_000 + 10 * i).toISOString().slice(11, 23)],
  };

  it.each(Object.keys(CLOCKS))("in %s has no gap but where samples are lost", (name) => {
    const [rate, stamp] = CLOCKS[name];
    const stamps = range(0, 1500).map(stamp);
    for (const length of [1437, 1470, 1500]) {
      expect(stamped("t", stamps.slice(0, length), rate)).toMatchObject({ samples: length, lost: [] });
    }
    expect(stamped("t", without(stamps, [700, 701, 702]), rate)).toMatchObject({
      samples: 1500,
      lost: [700, 701, 702],
    });
  });

  it.each([800, 990, 3000, 10_000])("in whole milliseconds at %d Hz has no gap", (rate) => {
    const stamps = range(0, 6000).map((i) => Math.floor((1000 * i) / rate));
    expect(stamped("t", stamps, rate)).toMatchObject({ samples: 6000, lost: [], port: [] });
  });

  /** When a computer that reads its port every `period` s sees each sample. It stalls once. */
  const arrivals = (rate: number, period: number, sent: number[]) =>
    sent
      .map((i) => {
        const poll = Math.ceil(i / rate / period);
        const stalled = poll > 20 && poll < 30 ? 30 : poll;
        return 1.7e9 + (stalled + 0.2 * noise(stalled)) * period;
      })
      .reduce<number[]>(
        (times, time, i) => (times.push(Math.max(time, (times[i - 1] ?? 0) + 2e-5 * (1 + noise(i)))), times),
        [],
      );

  it.each([
    [100, 0.0156],
    [500, 0.016],
    [1000, 0.004],
    [1000, 0.05],
    [5000, 0.016],
  ])(
    "of a computer that takes %d Hz in bursts every %d s has a gap only where time is lost for good",
    (rate, period) => {
      const spell = (sent: number[]) => arrivals(rate, period, sent).map((time) => time.toFixed(6));
      expect(stamped("t", spell(range(0, 6000)), rate)).toMatchObject({ samples: 6000, lost: [] });
      const unrated = read(`Time,Fx,Fy,Fz\n${joined(spell(range(0, 6000)).map((time, i) => `${time},${rowAt(i)}`))}`);
      expect([unrated.x!.length, unrated.codes]).toEqual([6000, ["uneven-time"]]);
      expect(unrated.rate / rate).toBeCloseTo(1, 2);
      const { lost } = stamped("t", spell([...range(0, 4500), ...range(5000, 6000)]), rate);
      expect(Math.abs(lost.length - 500)).toBeLessThanOrEqual(rate * period);
    },
  );

  it.each([
    ["n", 1, 5020, 0],
    ["n", 1, 65_100, 3],
    ["t", 10, 59_990, 900],
    ["t", 10, 4_000_000_000, 20],
  ])("in column %s that starts again leaves one lost sample, and says so", (column, step, last, first) => {
    const stamps = [...range(-300, 0).map((i) => last + step * i), ...range(0, 300).map((i) => first + step * i)];
    const said = expect.arrayContaining(["clock-restart"]);
    expect(stamped(column, stamps, 100)).toMatchObject({ samples: 601, lost: [300], port: said, file: said });
  });

  it("that starts anew with each block has no gap", () => {
    expect(
      stamped(
        "t",
        range(0, 2000).map((i) => ((i % 500) / 1000).toFixed(3)),
      ),
    ).toMatchObject({ samples: 2000, lost: [] });
  });

  it("is the counter, where the clock says otherwise", () => {
    const lines = range(0, 600).map((i) => `${i},${i + (i > 200 ? 40 : 0)},${rowAt(i)}`);
    expect(bothWays(joined(without(lines, [400])), { columns: "n,t,x,y,z" })).toMatchObject({
      samples: 600,
      lost: [400],
    });
  });
});

describe("a stream", () => {
  const rows = rowsOf(300);
  const lines = rows.map(String);

  it.each<[string, number, (i: number) => string]>([
    ["tare lines", 10, (i) => `tare: ${-81_000 + i},-42000,-63000`],
    ["very many of them", 250, (i) => `Offset = ${-81_000 + i}, -42000, -63000`],
    ["labelled raw counts", 40, (i) => `raw: ${81_000 + i},42000,63000`],
    ["numbers with another separator", 20, (i) => `${i} 2 3`],
    ["more numbers", 20, (i) => `${i},0,0,0,0`],
    ["a countdown", 10, (i) => `${10 - i}`],
    ["sentences with numbers", 12, (i) => `Cell ${i} of 12 reads 8388 counts`],
    ["an ESP32's boot log", 12, (i) => `load:0x3fff00${10 + i},len:1184,mode:2`],
  ])("that starts with %s keeps them out of the run", (_, count, line) => {
    expect(bothWays(joined([...range(0, count).map(line), ...lines]), { rate: 80 }).rows).toEqual(rows);
  });

  it.each(["battery ok", "Temp: 25.3 C", "WARNING low voltage 3.1", "tare: 1,2,3", "# marker 7", "Fx,Fy,Fz", "OK"])(
    "gives the line %j no place in time",
    (message) => expect(bothWays(joined(lines.toSpliced(200, 0, message))).rows).toEqual(rows),
  );

  it("loses its first line where that has lost its beginning", () => {
    expect(bothWays(joined(["25,-200.5,50.75", ...lines])).rows).toEqual(rows);
  });

  it.each(Object.keys(STYLES))("with %s that is joined at any byte gets no warning", (style) => {
    const text = joined(rows.slice(0, 70).map(STYLES[style]));
    for (let at = 1; at <= text.indexOf("\n"); at++) {
      const found = decode({ driver: "text" }, text.slice(at));
      expect(found, text.slice(at, 60)).toMatchObject({ rejected: 0, warnings: [] });
      expect(found.rows.slice(-69)).toEqual(rows.slice(1, 70));
    }
  });

  it("leaves out a first row of settings, and says so", () => {
    const found = bothWays(joined(["Fx,Fy,Fz", "1000,16,400", ...lines]));
    expect(found).toMatchObject({ rows, port: ["rejected-lines"], file: ["left-out"] });
  });

  it("keeps the place of a row of empty cells", () => {
    expect(bothWays(joined(lines.with(200, ",,"))).rows).toEqual(rows.with(200, LOST));
  });

  it.skipIf(process.platform === "win32")(
    "that was running before the port opened is recorded with no warning",
    async () => {
      const run = await recorded(Buffer.from(`00.5,50.75\r\n${joined(lines)}`), [
        "--rate",
        "1000",
        "--baud",
        "1000000",
        "--samples",
        "300",
      ]);
      expect(run).toMatchObject({ code: 0, status: "complete", samples: 300, lost: 0, rejected: 0, codes: [] });
      expect(run.stderr).not.toMatch(/warning/i);
    },
  );

  it("follows lines that change their layout for good, and says so", () => {
    const labelled = rows.map(STYLES.labels);
    const found = decode({ driver: "text" }, joined([...lines.slice(0, 70), ...labelled]));
    expect(found.rows).toEqual([...rows.slice(0, 70), LOST, ...rows]);
    expect(found.warnings).toContain("layout-changed");
  });

  const damaged = joined([...lines.slice(0, 70), ...lines.map((line, i) => (i % 5 ? `${line}.7` : line))]);

  it("that is mostly lost is refused as a file, with an example", () => {
    expect(() => read(damaged, { rate: 1000, columns: "x,y,z" })).toThrow(/Most lines do not fit.*Line 72/);
  });

  it.skipIf(process.platform === "win32")("that is mostly lost fails, and keeps what came", async () => {
    const run = await recorded(Buffer.from(damaged), ["--rate", "1000", "--baud", "1000000", "--samples", "366"]);
    expect(run).toMatchObject({ code: 1, status: "interrupted", samples: 366, lost: 236 });
    expect(run.stderr).toMatch(/Most lines do not fit the columns x,y,z: one is “[\d.,-]+\.7”/);
  });
});

describe("any stream gives the same run as a file of its bytes", () => {
  const EDITS = {
    drop: () => [],
    message: (line: string) => ["battery ok", line],
    cut: (line: string) => [line.slice(0, line.length >> 1)],
    noise: (line: string) => [line.replace(/\d(?=\D*$)/, "\xfe")],
    missing: (line: string) => [line.replace(/-2[\d.,]*\d/, "ovf")],
    blank: (line: string) => [line, ""],
  };
  const streams = fc
    .record({
      style: fc.constantFrom(
        "plain commas",
        "decimal commas",
        "bars",
        "square brackets",
        "comment marks",
        "the Arduino monitor's time",
      ),
      stamp: fc.constantFrom<[string, (i: number) => number] | undefined>(
        undefined,
        ["n", (i) => (i + 900) % 1000],
        ["t", (i) => 65_000 + 1000 * i + Math.floor(100 * noise(i))],
      ),
      boot: fc.constantFrom([], ["booting v1.2", "ready"], new Array(10).fill("tare: 1,2,3")),
      edits: fc.uniqueArray(fc.tuple(fc.integer({ min: 7, max: 95 }), fc.constantFrom(...Object.values(EDITS))), {
        maxLength: 6,
        selector: ([at]) => at,
      }),
    })
    .map(({ style, stamp, boot, edits }) => {
      const lines = rowsOf(300).map((row, i) => STYLES[style](stamp ? [stamp[1](i), ...row] : row, i));
      const edited = lines.flatMap((line, i) => edits.find(([at]) => 3 * at === i)?.[1](line) ?? line);
      return { text: joined([...boot, ...edited]), columns: stamp ? `${stamp[0]},x,y,z` : "x,y,z" };
    });

  it("through the decoder, and with a counter or clock each sample keeps its place", () => {
    fc.assert(
      fc.property(streams, chunkSizes, ({ text, columns }, sizes) => {
        const { rows } = bothWays(text, { columns, sizes });
        if (columns !== "x,y,z")
          expect(rows).toEqual(rowsOf(300).map((row, i) => (Number.isNaN(rows[i]?.[0]) ? LOST : row)));
      }),
      { numRuns: 60 },
    );
  });

  it.skipIf(process.platform === "win32")("through a pseudo-terminal", async () => {
    await fc.assert(
      fc.asyncProperty(streams, async ({ text, columns }) => {
        const [bytes, flags] = [Buffer.from(text, "latin1"), ["--rate", "1000", "--columns", columns]];
        const file = await imported(saved(bytes), flags);
        const live = await recorded(bytes, [...flags, "--baud", "1000000", "--samples", `${file.samples}`]);
        expect([live.lost, wholeRows(live.forces as Float64Array[])]).toEqual([
          file.lost,
          wholeRows(file.forces as Float64Array[]),
        ]);
      }),
      { numRuns: 4, endOnFailure: true },
    );
  });
});
