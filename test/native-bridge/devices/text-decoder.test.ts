import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, device, DRIVERS, LOST, summarise } from "./decoding.js";

const text = (stream: string, settings = {}) => decode({ driver: "text", ...settings }, stream);
const rows = Array.from({ length: 30 }, (_, i) => [100.25 + i, -2.5, i]);
const lines = rows.map((row) => `${row.join(",")}\n`);
/** The stream with `count` lines from the 20th on replaced. */
const damaged = (replacement: string, count = 1) => lines.toSpliced(20, count, replacement).join("");

describe("the formats of a line", () => {
  it.each<[string, (row: number[]) => string, object?]>([
    ["commas", (row) => `${row.join(",")}\n`],
    ["commas with spaces and CRLF", (row) => `${row.join(", ")}\r\n`],
    ["semicolons and CR alone", (row) => `${row.join(";")}\r`],
    ["tabs", (row) => `${row.join("\t")}\n`],
    ["runs of spaces", (row) => `  ${row.join("   ")} \n`],
    ["decimal commas between semicolons", (row) => `${row.join(";").replaceAll(".", ",")}\n`],
    ["decimal commas between tabs", (row) => `${row.join("\t").replaceAll(".", ",")}\n`],
    ["decimal commas between spaces", (row) => `${row.join(" ").replaceAll(".", ",")}\n`],
    ["labels", ([x, y, z]) => `Fx:${x} Fy:${y} Fz:${z}\n`],
    ["labels with spaces and commas", ([x, y, z]) => `Fx = ${x}, Fy = ${y}, Fz = ${z}\n`],
    ["labels followed by a space", ([x, y, z]) => `Fx: ${x} Fy: ${y} Fz: ${z}\n`],
    ["exponents", (row) => `${row.map((value) => value.toExponential()).join(",")}\n`],
    ["a delimiter after the last value", (row) => `${row.join(",")};\n`],
    ["NUL padding and blank lines", (row) => `\0\0${row.join(",")}\0\r\n\n\0`],
    ["a byte-order mark", (row) => `${row[2] ? "" : "\xef\xbb\xbf"}${row.join(",")}\n`],
    ["a stated end marker", (row) => `${row.join(",")}END\n`, { endMarker: "END" }],
    ["a skipped word", (row) => `$DATA,${row.join(",")}\n`, { columns: ["-", "x", "y", "z"] }],
  ])("reads %s, from the first line to the last", (_, format, settings) => {
    expect(text(rows.map(format).join(""), settings)).toMatchObject({ rows, rejected: 0, warnings: [] });
  });

  it("reads a lone column with a decimal comma when told the delimiter", () => {
    expect(text("1,5\n2,5\n", { columns: ["x"], delimiter: "semicolon" }).rows).toEqual([[1.5], [2.5]]);
  });

  it("reads the named columns of lines that all have more, and says so", () => {
    const stream = rows.map((row) => `${row.join(",")},7,ok\n`).join("");
    expect(text(stream)).toMatchObject({ rows, rejected: 0, warnings: ["extra-columns"] });
  });

  it("warns when the labels contradict the columns", () => {
    const stream = rows.map(([x, y, z]) => `Fx:${x} Fz:${y} Fy:${z}\n`).join("");
    expect(text(stream)).toMatchObject({ rows, messages: [expect.stringContaining("“Fz:”, but is read as y")] });
  });

  it("gives exactly the doubles that Number() gives", () => {
    const number = fc.oneof(
      fc.stringMatching(/^[+-]?\d{1,10}(\.\d{0,12})?$/),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(number, number, number), { minLength: 20, maxLength: 40 }), (fields) => {
        const decoded = text(lines.join("") + fields.map((line) => `${line.join(",")}\n`).join(""));
        expect(decoded.rows.slice(rows.length)).toEqual(fields.map((line) => line.map(Number)));
      }),
    );
  });
});

describe("the start of a stream", () => {
  it.each(["2.5,0\n", ",-2.5,0\n", "9.25,-2.5,0\n", ".25,-2.5,0\n", "25,-2.5,0\n"])(
    "passes over a first line cut down to %j, since the device may have been streaming already",
    (half) => expect(text(half + lines.join(""))).toMatchObject({ rows, rejected: 0, warnings: [] }),
  );

  it("passes over a first line that has lost part of its label or of its counter", () => {
    const labelled = rows.map(([x, y, z]) => `Fx:${x} Fy:${y} Fz:${z}\n`).join("");
    expect(text(`x:99.25 Fy:-2.5 Fz:0\n${labelled}`)).toMatchObject({ rows, rejected: 0 });
    const counted = lines.map((line, i) => `${5000 + i},${line}`).join("");
    expect(text(`999,1,2,3\n${counted}`, { columns: ["n", "x", "y", "z"] })).toMatchObject({ rows, rejected: 0 });
  });

  it("keeps a whole first line, though its first number is shorter than those that follow", () => {
    const sine = Array.from({ length: 30 }, (_, i) => [Math.round(1e5 * Math.sin(i / 50)) / 1e3, 1, 2]);
    expect(text(sine.map((row) => `${row.join(",")}\n`).join(""))).toMatchObject({ rows: sine, rejected: 0 });
  });

  it("rejects boot messages, even those made of numbers, and quotes the first", () => {
    const decoded = text(`ets Jul 29 2019 \x1b[0m\r\n\xff\xfe\n1 2 3\nFx,Fy,Fz\n${lines.join("")}`);
    expect(decoded).toMatchObject({ rows, rejected: 4 });
    expect(decoded.messages[0]).toContain("“ets Jul 29 2019 ·[0m”");
  });

  it("gives up two opening lines at a pause, but not one, which may be a boot message", () => {
    const decoder = DRIVERS.text.createDecoder(device({ driver: "text" }));
    const afterPause = (line: string) => summarise([...decoder.decode(Buffer.from(line)), ...decoder.pause!()]).rows;
    expect(["1 2 3\n", lines[0], lines[1]].map(afterPause)).toEqual([[], [], rows.slice(0, 2)]);
  });

  it("keeps a stream of a single line", () => {
    expect(text("1,2,3\n")).toMatchObject({ rows: [[1, 2, 3]], rejected: 0 });
  });
});

describe("damage in mid-stream", () => {
  it.each([
    ["nan", "1,nan,3\n"],
    ["an overflow word", "ovf,2,3\n"],
    ["an infinite number", "1e999,2,3\n"],
    ["a missing field", "1,2\n"],
    ["an empty field", "1,,3\n"],
    ["an extra column", "1,2,3,4\n"],
    ["an end marker stuck to the last value", "1,2,3END\n"],
    ["a NUL inside a number", "1,2\x005,3\n"],
    ["two decimal points", "1.2.3,2,3\n"],
    ["noise", "\xe0\x80\n"],
  ])("rejects a line with %s, and keeps its place in time", (_, line) => {
    expect(text(damaged(line))).toMatchObject({ rows: rows.toSpliced(20, 1, LOST), rejected: 1 });
  });

  it.each(["watchdog reset", "battery 3.7 V", "tare: 1,2,3", "I (312) wifi: mode 1", "Fx,Fy,Fz", "-----"])(
    "rejects the message %j, which takes no place in time",
    (line) => expect(text(damaged(`${line}\n`, 0))).toMatchObject({ rows, rejected: 1 }),
  );

  it("holds two places for two lines merged into one", () => {
    const decoded = text(damaged(lines[20].trim() + lines[21], 2));
    expect(decoded).toMatchObject({ rows: rows.toSpliced(20, 2, LOST, LOST), rejected: 1 });
  });

  it("holds a place for a damaged last sample, but none for a closing message or half a line", () => {
    expect(text(`${lines.join("")}1,2,3END\n`)).toMatchObject({ rows: [...rows, LOST], rejected: 1 });
    expect(text(`${lines.join("")}END\n`)).toMatchObject({ rows, rejected: 1 });
    expect(text(`${lines.join("")}1,2,3`)).toMatchObject({ rows, rejected: 1 });
  });

  it("holds a bounded number of bytes when no line end comes, suggests the baud rate, and recovers", () => {
    const decoder = DRIVERS.text.createDecoder(device({ driver: "text" }));
    const noise = Buffer.alloc(65536, 0xf8);
    const before = process.memoryUsage().arrayBuffers;
    const events = Array.from({ length: 64 }, () => decoder.decode(noise)).flat();
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 20);
    expect(JSON.stringify(events)).toMatch(/baud rate \(115200\) is probably wrong/);
    expect(text(`${"\xf8".repeat(10_000)}\n${lines.join("")}`)).toMatchObject({ rows, rejected: 1 });
  });
});

describe("a counter or time column", () => {
  const stamped = (column: string, stamps: (number | string)[], settings = {}) =>
    text(stamps.map((stamp) => `${stamp},1,2,3\n`).join(""), { columns: [column, "x", "y", "z"], ...settings });
  const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);
  const lostAt = ({ rows }: { rows: number[][] }) => rows.flatMap(([x], i) => (Number.isNaN(x) ? i : []));

  it("puts a gap where the counter skips, even before the last line", () => {
    const decoded = stamped("n", [...range(0, 20), ...range(23, 30), 32]);
    expect(lostAt(decoded)).toEqual([20, 21, 22, 30, 31]);
    expect(decoded.rows).toHaveLength(33);
    expect(decoded.rejected).toBe(0);
  });

  it.each([256, 1000, 65536, 2 ** 32])(
    "follows a counter that wraps at %d, and counts a loss across the wrap",
    (wrap) => {
      expect(lostAt(stamped("n", [...range(wrap - 20, wrap), ...range(0, 9)]))).toEqual([]);
      expect(lostAt(stamped("n", [...range(wrap - 20, wrap - 1), ...range(1, 9)]))).toEqual([19, 20]);
    },
  );

  it("follows a signed counter, and one whose wrap is stated", () => {
    expect(lostAt(stamped("n", [...range(32750, 32768), ...range(-32768, -32760)]))).toEqual([]);
    expect(lostAt(stamped("n", [...range(340, 360), ...range(0, 9)], { counterWrap: 360 }))).toEqual([]);
  });

  it.each([17, 1023, 9_000_000_000])("takes a counter of %d amid 1019 and 1021 for damage, not for a gap", (stamp) => {
    const decoded = stamped("n", [...range(1000, 1020), stamp, ...range(1021, 1030)]);
    expect([lostAt(decoded), decoded.rows.length, decoded.rejected]).toEqual([[20], 30, 1]);
  });

  it("gives no place to a message or a repeated line when the counter shows nothing missing", () => {
    const decoded = stamped("n", [...range(0, 20), "hello", 20, 20, ...range(21, 30)]);
    expect([lostAt(decoded), decoded.rows.length, decoded.rejected]).toEqual([[], 30, 2]);
  });

  it("marks a gap of unknown length where the device restarts", () => {
    const decoded = stamped("n", [...range(5000, 5020), ...range(0, 10)]);
    expect([lostAt(decoded), decoded.rows.length]).toEqual([[20], 31]);
    expect(decoded.gaps[0]).toMatch(/unknown/);
  });

  it.each([
    ["seconds", (i: number) => (8 + i / 1000).toFixed(3)],
    ["milliseconds", (i: number) => 70_000 + i],
    ["jittering microseconds that wrap", (i: number) => (2 ** 32 - 25_000 + 1000 * i + ((i * 52) % 160)) % 2 ** 32],
  ])("finds lost samples from a clock in %s", (_, clock) => {
    const decoded = stamped("t", [...range(0, 20), ...range(22, 40)].map(clock));
    expect([lostAt(decoded), decoded.rows.length, decoded.rejected]).toEqual([[20, 21], 40, 0]);
  });

  it("sees no gap in one late stamp, nor in a millisecond clock at 800 Hz", () => {
    const late = stamped(
      "t",
      range(0, 40).map((i) => 1000 * i + (i === 20 ? 700 : 0)),
    );
    const coarse = stamped(
      "t",
      range(0, 900).map((i) => Math.floor(1.25 * i)),
      { rate: 800 },
    );
    expect([lostAt(late), late.rows.length, lostAt(coarse), coarse.warnings]).toEqual([[], 40, [], []]);
  });

  it("warns, and invents no gaps, when the device's clock gives another rate", () => {
    const decoded = stamped(
      "t",
      range(0, 1100).map((i) => 2000 * i),
    );
    expect(lostAt(decoded)).toEqual([]);
    expect(decoded.messages[0]).toMatch(/500 Hz, not the stated 1000 Hz/);
  });

  it("keeps every line, with a warning, when the column does not rise", () => {
    expect(stamped("n", new Array(30).fill(7))).toMatchObject({ rejected: 0, gaps: [], warnings: ["stamps-unusable"] });
  });
});
