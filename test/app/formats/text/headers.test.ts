// Headers, headings and times as the programs of many makers write them.
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { describeFile } from "../../../../app/formats/reading/describe-file.js";
import { lines, read, saved } from "../text-file.js";

const COUNT = 60;
const forces = (i: number) => [20.5 + (i % 7), -30.25 - (i % 5), 40.75 + (i % 3)];
const X = Array.from({ length: COUNT }, (_, i) => forces(i)[0]);
const TIMED = lines(COUNT, (i) => `${i / 1000},${forces(i)}`);
const UNTIMED = lines(COUNT, (i) => `${forces(i)}`);
const times = (factor: number) => X.map((x) => expect.closeTo(x * factor, 6));
const SETTINGS = lines(30, (i) => `Setting ${i},on,on,on`);

describe("names and units", () => {
  it.each([
    ["units above names", "s,kN,kN,kN\nTime,Fx,Fy,Fz"],
    ["units far above names", `s,kN,kN,kN\n${SETTINGS}Time,Fx,Fy,Fz`],
    ["both far above the rows", `Time,Fx,Fy,Fz\ns,kN,kN,kN\n${SETTINGS}`],
    ["settings between them", `Time,Fx,Fy,Fz\n${SETTINGS}s,kN,kN,kN`],
    ["names that are no axes, far above", `Zeit,Vorschub,Normal,Passiv\n[s],[kN],[kN],[kN]\n${SETTINGS}`],
    ["the same in the other order", `[s],[kN],[kN],[kN]\nZeit,Vorschub,Normal,Passiv\n${SETTINGS}`],
    ["rows that are named", "Name,Fx,Fy,Fz\nRange,10 V,10 V,10 V\nUnit,kN,kN,kN\nGain,1,1,1\nOffset,0,0,0"],
    ["ranges in volts below", "Time,Fx,Fy,Fz\ns,kN,kN,kN\nRange,10V,10V,10V"],
    ["the sensors' own units below", "Time,A,B,C\ns,kN,kN,kN\n,mV/V,mV/V,mV/V"],
    ["the sensors' own units above", "Input,mV/V,mV/V,mV/V\nTime,A,B,C\ns,kN,kN,kN"],
    [
      "a logger's four rows",
      '"TOA5","CR6","1234","Table"\n"Time","Fx","Fy","Fz"\n"s","kN","kN","kN"\n"","Smp","Smp","Smp"',
    ],
    ["a title, and channels", "Force units: kN\nTime,CH1,CH2,CH3"],
    ["comment marks", "# Time,Fx,Fy,Fz\n# s,kN,kN,kN\n# gain 2"],
    ["a table of channels", "CH,Name,Range,Unit\nCH1,Fx,10V,kN\nCH2,Fy,10V,kN\nCH3,Fz,10V,kN\nTime,CH1,CH2,CH3"],
    ["a line for each channel", "Fx unit: kN\nFy unit: kN\nFz unit: kN\nTime,Fx,Fy,Fz"],
  ])("with %s", (_, header) => {
    expect(read(`${header}\n${TIMED}`)).toMatchObject({ rate: 1000, x: times(1000) });
  });

  it("in a column beside each force", () => {
    const rows = lines(COUNT, (i) => `${i / 1000},${forces(i).map((force) => `${force},kN`)}`);
    expect(read(`Time,Fx,Unit,Fy,Unit,Fz,Unit\n${rows}`).x).toEqual(times(1000));
  });

  it("in Chinese, in GBK", () => {
    const text = `采样频率(Hz),2000\n通道,通道1,通道2,通道3\n单位,kN,kN,kN\n${lines(COUNT, (i) => `${i},${forces(i)}`)}`;
    expect(read(iconv.encode(text, "gbk"))).toMatchObject({ rate: 2000, x: times(1000) });
  });

  it.each([
    ["Fx,Fy,Fz\npC,pC,pC", /in pC/],
    ["Unit,Unit,Unit\nmV/V,mV/V,mV/V\nFx,Fy,Fz", /in mV\/V/],
    ["Fx_counts,Fy_counts,Fz_counts", /in counts/],
    ["Force Units: poundal\nFx,Fy,Fz", /in poundal/],
    ["Fx [V],Fy [V],Fz [mV]", /in V and mV/],
    ["CH1 [g],CH2 [g],CH3 [g]", /channels are in "g"/],
  ])("that are no force are refused: %j", (header, message) => {
    expect(() => read(`${header}\n${UNTIMED}`, { rate: 1000 })).toThrow(message);
  });

  it.each(["Fx,Fy,Fz\nsthène,sthène,sthène\n" + UNTIMED, "Fx,Fy,Fz\n" + UNTIMED.replaceAll(/[-\d.]+/g, "$& sn")])(
    "that are not known are never passed in silence",
    (text) =>
      expect(JSON.stringify(describeFile(saved(text), { rate: 1000 }).recordings)).toMatch(
        /"message":"[^}]*(sthène|sn)/,
      ),
  );

  it("give way to a scale, which is per number as written, and per volt where millivolts are mixed in", () => {
    expect(read(`Fx [kN],Fy [kN],Fz [kN]\n${UNTIMED}`, { rate: 1000, scale: 2 }).x).toEqual(times(2));
    expect(read(`Fx [mV],Fy [mV],Fz [mV]\n${UNTIMED}`, { rate: 1000, scale: 2 })).toMatchObject({
      x: times(2),
      codes: [],
    });
    const mixed = `Fx [mV],Fy [V],Fz [V]\n${UNTIMED}`;
    expect(read(mixed, { rate: 1000, scale: 2 })).toMatchObject({ x: times(0.002), codes: ["mixed-units"] });
    expect(read(mixed, { rate: 1000, scale: [3, 2, 2] })).toMatchObject({ x: times(3), codes: [] });
  });
});

it.each<[string, string, (i: number) => unknown]>([
  ["a part's name", "", (i) => `A${i},${i / 1000},${forces(i)}`],
  [
    "a tag that sounds like a start-up line",
    "Mode,Time,Fx,Fy,Fz",
    (i) => `${i < 9 ? "Zero" : "Cut"},${i / 1000},${forces(i)}`,
  ],
  ["a speed named n", "Time,n,Fx,Fy,Fz", (i) => `${i / 1000},${6000 + 5 * i + (i % 7)},${forces(i)}`],
  ["tags and no names", "", (i) => `${i / 1000},T1,steel,${forces(i)}`],
  ["a dash for no remark, between blanks", "", (i) => `${i / 1000} - ${forces(i).join(" ")}`],
  ["signs that stand apart, between blanks", "t Fy Fx", (i) => `${i / 1000} - ${-forces(i)[1]} + ${X[i]}`],
  ["an operator named Max", "By,Time,Fx,Fy,Fz", (i) => `${i < 40 ? "Ana" : "Max"},${i / 1000},${forces(i)}`],
  ["words below numbers", "Time,Steel,Fx,Fy,Fz", (i) => `${i / 1000},${i < 50 ? 1045 : "C45"},${forces(i)}`],
  ["its time last, and no names", "", (i) => `${forces(i)},${i / 1000}`],
  ["a mass beside the forces", "t,A [N],B [N],C [N],m [kg]", (i) => `${i / 1000},${forces(i)},9`],
  ["conditions with their units above", "ap,ae,fz,D\nmm,mm,mm,mm\nTime,Fx,Fy,Fz", (i) => `${i / 1000},${forces(i)}`],
  ["a second clock", "Time,Mx,Timestamp,Fx", (i) => `${i / 1000},1,${1.7e12 + i},${X[i]}`],
  [
    "a row of totals below tags",
    "Tag,Fx,Fy,Time",
    (i) => `${i < COUNT ? "cut" : "Total"},${forces(i).with(2, i / 1000)}`,
  ],
])("a table with %s is not misled", (name, header, row) => {
  const text = `${header}\n${lines(COUNT + Number(name.includes("totals")), (i) => `${row(i)}`)}`;
  expect(read(text)).toMatchObject({ rate: 1000, x: X });
});

describe("a stated rate", () => {
  it.each([
    "RDT Sample Rate: 2500",
    "Sampling frequency,2.5,kHz",
    "SampleRate,2500,2500,2500",
    "# fs = 2500 Hz",
    "Rate (samples/s): 2500",
    "Sample rate per channel [kHz];2.5",
    "Device: DAQ-2, sample_rate_hz=2500, gain=2",
    "Messrate: 2500 Hz",
    "Scan Rate:,2500.000",
    "2500 samples per second",
    "Recorded at 2.5 kHz",
    "Sample Interval,4.0e-04",
    "Sampling interval,400us",
    "dt =0.4 ms,dt =0.4 ms,dt =0.4 ms",
    "Delta T [ms],0.4",
    "Sampling time: 10 s\nSampling rate: 2500 Hz",
  ])("is read from %j", (line) => expect(read(`${line}\nFx,Fy,Fz\n${UNTIMED}`)).toMatchObject({ rate: 2500, x: X }));

  it.each([
    "Feed rate: 300",
    "Rate: 300 mm/min",
    "Baud rate: 115200",
    "Filter frequency: 300 Hz",
    "Low-pass filtered at 300 Hz",
    "Sample rate,10,000",
    "Sample rate: 10,000 Hz",
    "Sampling time: 10 s",
    "Sample: 3",
  ])("is not read from %j", (line) => expect(() => read(`${line}\nFx,Fy,Fz\n${UNTIMED}`)).toThrow(/Give the rate/));
});

describe("a stated scale", () => {
  const counts = lines(COUNT, (i) => `${forces(i).map((force) => force * 400)}`);
  const volts = lines(COUNT, (i) => `${forces(i).map((force) => force / 10)}`);

  it.each([
    ["Counts per Unit Force: 400\nCounts per Unit Torque: 9\nFx,Fy,Fz", counts, 1],
    ["Force Units: lbf\nCounts per Unit Force: 400\nFx,Fy,Fz", counts, 4.4482216152605],
    ["counts_per_newton = 400\nFx,Fy,Fz", counts, 1],
    ["Scale: 0.0025 N/count\nFx,Fy,Fz", counts, 1],
    ["Scale factor: 0.0025\nFx,Fy,Fz", counts, 1],
    ["Scale: 10 N/V\nFx [V],Fy [V],Fz [V]", volts, 1],
    ["Sensitivity: 100 mV/N\nFx,Fy,Fz\nV,V,V", volts, 1],
    ["Scale [N/V],20,10,10\nFx [V],Fy [V],Fz [V]", volts, 2],
    ["Fz scale: 10 N/V\nFy scale: 10 N/V\nFx scale: 20 N/V\nFx [V],Fy [V],Fz [V]", volts, 2],
  ])("is used, with a word: %j", (header, rows, factor) => {
    expect(read(`${header}\n${rows}`, { rate: 1000 })).toMatchObject({ x: times(factor), codes: ["stated-scale"] });
  });

  it.each(["Counts per Unit Force: 400\nForce Units: N\nFx,Fy,Fz", "Scale: 10 N/V\nFx [N],Fy [N],Fz [N]"])(
    "is not applied a second time: %j",
    (header) => expect(read(`${header}\n${UNTIMED}`, { rate: 1000 })).toMatchObject({ x: X, codes: [] }),
  );

  it("gives way to the user's", () => {
    expect(read(`Scale: 10 N/V\nFx [V],Fy [V],Fz [V]\n${volts}`, { rate: 1000, scale: 30 }).x).toEqual(times(3));
  });
});

describe("time", () => {
  it.each([
    ["millis", 2],
    ["millis()", 2],
    ["ms", 2],
    ["MS", 2],
    ["time_ms", 2],
    ["timeMs", 2],
    ["Timestamp (millis)", 2],
    ["t_us", 2000],
    ["micros", 2000],
    ["Microseconds", 2000],
    ["elapsed_ns", 2e6],
  ])("may be headed %s", (name, step) => {
    const rows = lines(COUNT, (i) => `${7000 + step * i},${forces(i)}`);
    expect(read(`${name},Fx,Fy,Fz\n${rows}`)).toMatchObject({ rate: 500, x: X, codes: [] });
    expect(read(`${name},a,b,c\n${rows}`)).toMatchObject({ rate: 500, x: X });
  });

  it.each([
    "hh:mm:ss.fff",
    "hh:mm:ss,fff",
    "hh:mm:ss:fff",
    "hh:mm:ss.fff000",
    "mm:ss.fff",
    "h:mm:ss.fff AP",
    "5/1/2024 h:mm:ss.fff AP",
    "May 1, 2024 h:mm:ss.fff AP",
    "01-May-2024 hh:mm:ss.fff",
    "Wed May  1 hh:mm:ss.fff 2024",
    "01.05.2024-hh:mm:ss,fff",
    "2024/05/01 hh:mm:ss.fff",
    "2024-05-01Thh:mm:ss.fffZ",
    "2024-05-01 hh:mm:ss.fff+02:00",
    "2024-05-01 hh:mm:ss.fff UTC",
    "2024-05-01_hh-mm-ss.fff",
    "20240501Thhmmss.fff",
    "[hh:mm:ss.fff]",
    "0 days hh:mm:ss.fff",
  ])("of day may be spelt %s, across noon and one o'clock", (spelling) => {
    for (const hour of [12, 13]) {
      const rows = lines(COUNT, (i) => {
        const [hh, mm, ss, fff] = new Date(3.6e6 * hour - 300 + 10 * i).toISOString().slice(11, 23).split(/\D/);
        const parts: Record<string, unknown> = { hh, mm, ss, fff, h: +hh % 12 || 12, AP: +hh < 12 ? "AM" : "PM" };
        return [spelling.replaceAll(/hh|mm|ss|fff|h|AP/g, (part) => `${parts[part]}`), ...forces(i)].join(";");
      });
      expect(read(`Time;Fx;Fy;Fz\n${rows}`)).toMatchObject({ rate: 100, x: X, codes: [] });
    }
  });

  it("may be a time of day in seconds beside the milliseconds", () => {
    const rows = lines(600, (i) => `${i + 1},2024/05/01 09:00:0${Math.floor(i / 200)},${(5 * i) % 1000},${forces(i)}`);
    const { rate, x } = read(`Number,Date&Time,ms,CH1,CH2,CH3\nNO.,Time,ms,N,N,N\n${rows}`);
    expect([rate, x!.length]).toEqual([200, 600]);
  });

  it("in whole seconds does not overrule a stated rate", () => {
    const rows = lines(1700, (i) => `${forces(i)},09:00:0${Math.floor(0.3 + i / 500)}`);
    const { rate, x } = read(`Sample rate: 500\nFx,Fy,Fz,Time\n${rows}`);
    expect([rate, x!.length]).toEqual([500, 1700]);
    expect(read(`Sample rate: 2000\nFx,Fy,Fz,Time\n${rows}`)).toMatchObject({ rate: 2000, codes: ["uneven-time"] });
  });

  it("shows a gap that a mere row number hides", () => {
    const rows = lines(COUNT, (i) => `${i},${(i < 30 ? i : i + 2) / 1000},${forces(i)}`);
    expect(read(`Index,Time,Fx,Fy,Fz\n${rows}`).x).toEqual(X.toSpliced(30, 0, NaN, NaN));
    expect(read(`Sample,Time,Fx,Fy,Fz\n${rows}`).x).toHaveLength(COUNT + 2);
    expect(read(`Counter,Time,Fx,Fy,Fz\n${rows}`)).toMatchObject({ x: X, codes: ["uneven-time"] });
  });
});

describe("a time column for each channel", () => {
  const paired = (header: string, timeOf: (i: number, axis: number) => number, count = COUNT) =>
    `${header}\n${lines(count, (i) => `${forces(i).map((force, axis) => [timeOf(i, axis) / 1000, force])}`)}`;
  const HEADER = "Time,Fx,Time,Fy,Time,Fz";

  it.each([
    HEADER,
    "Time - Fx,Amplitude - Fx,Time - Fy,Amplitude - Fy,Time - Fz,Amplitude - Fz",
    "Time,Fx,Time.1,Fy,Time.2,Fz",
    "t_x,Fx,t_y,Fy,t_z,Fz",
    "t1,Fx,t2,Fy,t3,Fz",
    "Fx time [s],Fx [N],Fy time [s],Fy [N],Fz time [s],Fz [N]",
  ])("is one time where they agree to a multiplexer's delay, and is checked: %s", (header) => {
    expect(read(paired(header, (i, axis) => i + axis / 4))).toMatchObject({ rate: 1000, x: X, codes: [] });
    expect(read(paired(header, (i, axis) => (axis === 2 ? 4 * i : i)))).toMatchObject({
      x: X,
      z: null,
      codes: ["channel-time"],
    });
  });

  it("leaves out the first channel, if that is the odd one", () => {
    expect(read(paired(HEADER, (i, axis) => (axis === 0 ? 2 * i : i)))).toMatchObject({ rate: 1000, x: null });
  });

  it("says where one starts later, and refuses where they part", () => {
    expect(read(paired(HEADER, (i, axis) => i + 5 * axis)).said).toContain("Fy starts 5 steps after");
    expect(() => read(paired(HEADER, (i, axis) => (axis === 1 && i >= 5000 ? i + 3 : i), 6000))).toThrow(
      /Line 5002: the time of Fy/,
    );
  });
});

describe("the rows that the user points at", () => {
  const text = `Slot 4\nA,B,C\n5,10,20\nkN,kN,kN\nFz,Fy,Fx\nN,N,N\n1.5,2.5,3.5\n${UNTIMED}`;

  it("are taken, and those that were found are reported", () => {
    expect(describeFile(saved(`Cut\n\nTime,Fx,Fy,Fz\ns,N,N,N\n\n${TIMED}`)).recordings[0].rows).toEqual({
      namesRow: 3,
      unitsRow: 4,
      dataRow: 6,
    });
    expect(read(text, { rate: 1000, namesRow: 2, unitsRow: 4, dataRow: 8 }).x).toEqual(times(1000));
    expect(read(text, { rate: 1000, namesRow: 0, unitsRow: 0, dataRow: 8 })).toMatchObject({
      x: X,
      codes: ["assumed-columns"],
    });
  });

  it("open a file whose header is beyond the limit, or whose own reader refuses it", () => {
    const long = `Time,Fx,Fy,Fz\n${"remark\n".repeat(5000)}${TIMED}`;
    expect(() => read(long)).toThrow(/give the first row of data/);
    expect(read(long, { dataRow: 5002 })).toMatchObject({ rate: 1000, x: X, codes: [] });
    const lvm = `LabVIEW Measurement,\nX_Value,Fx,Fy,Fz\n${TIMED}`;
    expect(() => read(lvm)).toThrow(/End_of_Header/);
    expect(read(lvm, { namesRow: 2 })).toMatchObject({ rate: 1000, x: X });
  });

  it("keep a damaged line of a saved table as a lost sample", () => {
    const damaged = `Time,Fx,Fy,Fz\n${TIMED.replace("0.03,", "0.03,oops")}`;
    expect(() => read(damaged)).toThrow(/Line 32, column Fx.*first row of data, line 2/);
    expect(read(damaged, { dataRow: 2 })).toMatchObject({
      x: X.with(30, NaN),
      said: expect.stringContaining("Line 32"),
    });
  });

  it.each([
    [{ namesRow: 9, dataRow: 8 }, /must stand above the first row of data/],
    [{ dataRow: 500 }, /There is no line 500: the file has 67/],
  ])("cannot be %j", (rows, message) => expect(() => read(text, rows)).toThrow(message));
});

describe("headings and numbers from further afield", () => {
  it.each([
    ["full-width brackets", "Time（s）,Fx（kN）,Fy［kN］,Fz【kN】", 1000],
    ["a robot's topics", "time,wrench.force.x,wrench.force.y,wrench.force.z", 1],
  ])("reads %s", (_, header, factor) => {
    expect(read(`${header}\n${TIMED}`)).toMatchObject({ rate: 1000, x: times(factor), codes: [] });
  });

  it("reads Fortran's exponents, and a logger's colours", () => {
    const fortran = lines(COUNT, (i) =>
      [i / 1000, ...forces(i)].map((v) => v.toExponential(5).replace("e", "D")).join(" "),
    );
    const coloured = lines(COUNT, (i) => `\x1b[0;32m${i / 1000},${forces(i)}\x1b[0m`);
    for (const rows of [fortran, coloured]) expect(read(rows)).toMatchObject({ rate: 1000, x: X });
  });

  it("asks for the scale where a factor follows the unit", () => {
    const file = `Time,Fx [N] x1000,Fy [N] x1000,Fz [N] x1000\n${TIMED}`;
    expect(() => read(file)).toThrow(/in N x1000, not in newtons/);
    expect(read(file, { scale: 1000 }).x).toEqual(times(1000));
  });

  it("does not pass meganewtons for millinewtons in silence", () => {
    const rows = lines(COUNT, (i) => `${i / 1000},${forces(i).map((force) => force / 1e6)}`);
    expect(read(`Time,Fx [MN],Fy [MN],Fz [MN]\n${rows}`).codes).toEqual(["force-size"]);
    expect(read(`TIME,FX [MN],FY [MN],FZ [MN]\n${TIMED}`)).toMatchObject({ x: times(0.001), codes: [] });
  });

  it("names the rate of a time that counts days, and accepts that rate", () => {
    const file = `Time,Fx,Fy,Fz\n${lines(COUNT, (i) => `${45_000.5 + i / 100 / 86_400},${forces(i)}`)}`;
    expect(read(file).said).toMatch(/time-unit.*If it counts days.* the rate is 100 Hz/);
    expect(read(file, { rate: 100 })).toMatchObject({ rate: 100, codes: [] });
  });
});
