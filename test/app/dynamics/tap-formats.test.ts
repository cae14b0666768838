import { describe, expect, it } from "vitest";
import { readResponseFile } from "../../../app/formats/response/dynamometer-file.js";
import { readWav } from "../../../app/formats/wav/index.js";
import { tapFiles } from "../../../app/io.js";
import { expectToSurviveDamage } from "../formats/reader-checks.js";
import {
  accelerance,
  acceleration,
  dataset,
  file,
  hammer,
  hits,
  lines,
  polar,
  rate,
  receptance,
  table,
} from "./tap-files.js";

const near = (value: number) => expect.toSatisfy((found) => Math.abs(found / value - 1) < 0.02);
const RIGHT = [{ frequency: near(1200), damping: near(0.03), stiffness: near(15) }];

/** Reads the tool's one mode, from so many hits and with these warnings. */
async function expectTool(content: string | Uint8Array, options = {}, count = 0, codes: string[] = []) {
  const result = await tapFiles([file("tap.dat", content)], options);
  expect(result).toMatchObject({ modes: RIGHT, refused: [] });
  expect([result.hits.length, result.warnings.map(({ code }) => code)]).toEqual([count, codes]);
}

const inG = (hertz: number) => accelerance(hertz).map((part) => part / 9.80665);
const decibels = (hertz: number, reference = 1) => {
  const [gain, phase] = polar(receptance(hertz));
  return [hertz, 20 * Math.log10(gain / reference), phase];
};

describe("a finished response", () => {
  it.each<[string, (re: string, im: string, sign: string) => string, string?]>([
    ["MATLAB", (re, im, sign) => `${re}${sign}${im}i`],
    ["pandas", (re, im, sign) => `(${re}${sign}${im}j)`],
    ["an old NumPy", (re, im, sign) => ` (${re}+${sign === "-" ? "-" : ""}${im}j)`, " "],
    ["MATLAB's display", (re, im, sign) => `${re} ${sign} ${im}i`, "\t"],
    ["LabVIEW", (re, im, sign) => `${re} ${sign}${im} i`, "\t"],
    ["Octave", (re, im, sign) => `(${re},${sign}${im})`, " "],
    ["a German spreadsheet", (re, im, sign) => `${re}${sign}${im}i`.replaceAll(".", ","), ";"],
  ])("has complex cells as %s writes them", async (_, cell, gap = ",") => {
    const row = (i: number) => {
      const [re, im] = receptance(10 * i);
      return [10 * i, cell(re.toExponential(6), Math.abs(im).toExponential(6), im < 0 ? "-" : "+")];
    };
    await expectTool(table(["f", "H[m/N]"].join(gap), 300, row, gap));
  });

  it.each<[string, number, object?]>([
    ["Mag [dB re 1e-6 m/N]", 1e-6],
    ["Amplitude (dB ref. 1 µm/N)", 1e-6],
    ["Magnitude dB re 10^-9 m/N", 1e-9],
    ["Gain [dB re 20 nm/N]", 2e-8],
    ["FRF [dB(mm/N)]", 1e-3],
    ["H [m/N] dB", 1],
    ["H_dB", 1, { unit: "m/N" }],
    ["Level", 1e-6, { unit: "dB re 1 um/N" }],
    ["Magnitude [m/N]", 1],
  ])("is in decibels under %s", (heading, reference, options) =>
    expectTool(
      lines(`Freq [Hz],${heading},Phase [deg]`, (hertz) => decibels(hertz, reference)),
      options,
    ),
  );

  it("has its phase in radians, unwrapped over a delay, and its frequency in rad/s", () =>
    expectTool(
      lines("omega,abs [m/N],angle", (hertz) => {
        const [omega, [gain, phase]] = [2 * Math.PI * hertz, polar(receptance(hertz))];
        return [omega, gain, (phase * Math.PI) / 180 - 8e-4 * omega];
      }),
    ));

  it("of a dynamometer is in radians only if it rings with so little phase", () => {
    const read = (rows: string) => readResponseFile({ path: file("frf.csv", `Hz,Gain,Phase\n${rows}`) }).x![1][2];
    expect(read("100,1,0\n900,9,-1.5\n2000,0.3,-3\n")).toBeCloseTo(-85.9, 1);
    expect(read("100,1,0\n200,1.1,-1.5\n300,1.2,-3\n")).toBe(-1.5);
  });

  it("of a dynamometer has complex cells", () => {
    const path = file("frf.csv", "f,Hxx,Hyy\n10,1+0i,1-0.1i\n20,0-2i,1-1i\n30,-1-0i,0-1i\n");
    expect(readResponseFile({ path })).toMatchObject({ x: { 1: [20, 2, -90] }, y: { 2: [30, 1, -90] } });
  });

  /** Test.Lab's export: functions side by side, each under its keys and values. */
  const exported = (...functions: { facts: Record<string, string>; factor: number }[]) =>
    Object.keys(functions[0].facts)
      .map((key) => `${functions.map(({ facts }) => `Standard\\${key}\t${facts[key]}\t\t`).join("\t")}\n`)
      .join("") +
    table(
      "",
      300,
      (i) => functions.flatMap(({ factor }) => [10 * i, ...inG(10 * i).map((part) => factor * part), ""]),
      "\t",
    );
  const facts = (sensor: string, blow: string, node = "1") => ({
    ...{ "X axis unit": "Hz", "Y axis unit": "g/N", "Point id node": node, "Point direction": sensor },
    ...{ "Reference point id node": "1", "Reference point direction": blow },
  });

  it("is chosen among Test.Lab's functions by their points", async () => {
    const text = exported(
      { facts: facts("+X", "+Y"), factor: 0.1 },
      { facts: facts("+X", "+X"), factor: 0.5 },
      { facts: facts("-Y", "+Y"), factor: -1 },
    );
    await expectTool(text, { axis: "y" }, 0, ["several-responses"]);
    await expectTool(exported({ facts: facts("+X", "+X", "4"), factor: 1 }), {}, 0, ["transfer-response"]);
    const elsewhere = { "Y axis unit": "g/N", "Driving point": "0", Overload: "1" };
    await expectTool(exported({ facts: elsewhere, factor: 1 }), {}, 0, ["transfer-response", "overload"]);
  });

  it("has units with no brackets", () =>
    expectTool(lines("Frequency Hz,Real g/N,Imag g/N", (hertz) => [hertz, ...inG(hertz)])));

  it("takes its unit from a line above its names", () =>
    expectTool(`# Unit: g/N\n${lines("Frequency,Real,Imag", (hertz) => [hertz, ...inG(hertz)])}`));
});

describe("hits", () => {
  const history = (point: [number, number], quantity: number, unit: string, values: Float64Array, factor = 1) =>
    dataset(
      1,
      [point, [0, 0]],
      1 / rate,
      [
        [17, "s"],
        [quantity, unit],
      ],
      [...values.map((value) => factor * value)],
    );
  const blow = (point: [number, number]) => history(point, 13, "N", hammer);
  const sensor = (point: [number, number], factor = 1, unit = "m/s2") => history(point, 12, unit, acceleration, factor);

  it.each<[string, string[], object, number, string[]]>([
    ["a sensor that faces the hammer", [blow([1, 1]), sensor([1, -1], -1)], {}, 1, ["single-hit"]],
    ["a sensor across the blow", [blow([1, 1]), sensor([1, 2])], {}, 1, ["single-hit", "transfer-response"]],
    ["no unit", [blow([1, 1]), sensor([1, 1], 1, "NONE")], {}, 1, ["single-hit", "tap-unit"]],
    [
      "a roving hammer",
      [blow([2, 1]), sensor([1, 1], 0.4), blow([1, 1]), sensor([1, 1]), blow([1, 1]), sensor([1, 1])],
      {},
      2,
      ["several-responses"],
    ],
    [
      "two directions, with two axes of a sensor",
      [blow([1, 1]), sensor([1, 1], 2), sensor([1, 2], 0.1), blow([1, 2]), sensor([1, 1], 0.1), sensor([1, 2])],
      { axis: "y" },
      1,
      ["single-hit", "several-responses"],
    ],
    [
      "one channel after the other",
      [blow([1, 2]), blow([1, 2]), sensor([1, 1], 0.1), sensor([1, 1], 0.1), sensor([1, 2]), sensor([1, 2])],
      {},
      2,
      [],
    ],
  ])("in a Universal File with %s", (_, sets, options, count, codes) =>
    expectTool(sets.join(""), options, count, codes),
  );

  const SIZES = [1, 0.6, 0.8];
  const segments = (values: Float64Array) => SIZES.flatMap((size) => [...values.map((value) => size * value)]);
  const [forces, motions] = [hammer, acceleration].map(segments);

  it("end to end in segments, with no time", () =>
    expectTool(
      table("hammer[N],accel[m/s2]", forces.length, (i) => [forces[i], motions[i]]),
      { rate },
      3,
    ));

  it("end to end in segments, under a time that runs on", () =>
    expectTool(
      table("t,hammer[N],accel[m/s2]", forces.length, (i) => [i / rate, forces[i], motions[i]]),
      {},
      3,
    ));

  it("side by side", () =>
    expectTool(
      hits("t,Force 1 [N],Acc 1 [m/s2],Force 2 [N],Acc 2 [m/s2]", (t, f, a) => [t, f, a, f / 2, a / 2]),
      {},
      2,
    ));

  /** Each channel's full scale is 500 N or 5000 m/s², unless it holds floats. */
  function wav(bytes: number, isFloat: boolean, isExtensible = false): Buffer {
    const data = Buffer.alloc(2 * bytes * forces.length);
    forces
      .flatMap((force, i) => [motions[i], force])
      .forEach((value, i) => {
        const counts = Math.round((value / (i % 2 ? 500 : 5000)) * 2 ** (8 * bytes - 1));
        if (isFloat) data[bytes === 4 ? "writeFloatLE" : "writeDoubleLE"](value, i * bytes);
        else data.writeIntLE(counts, i * bytes, bytes);
      });
    const format = Buffer.alloc(isExtensible ? 40 : 16);
    format.writeUInt16LE(isFloat ? 3 : 1, isExtensible ? 24 : 0);
    if (isExtensible) format.writeUInt16LE(0xfffe, 0);
    format.writeUInt16LE(2, 2);
    format.writeUInt32LE(rate, 4);
    [2 * bytes, 8 * bytes].forEach((field, i) => format.writeUInt16LE(field, 12 + 2 * i));
    const chunk = (id: string, ...parts: Buffer[]) => {
      const [body, size] = [Buffer.concat(parts), Buffer.alloc(4)];
      size.writeUInt32LE(body.length);
      return Buffer.concat([Buffer.from(id), size, body, Buffer.alloc(body.length % 2)]);
    };
    return chunk(
      "RIFF",
      Buffer.from("WAVE"),
      chunk("JUNK", Buffer.alloc(3)),
      chunk("fmt ", format),
      chunk("data", data),
    );
  }

  it.each([2, 3, 4])("in a WAV file of %d-byte integers, which need their scales", async (bytes) => {
    await expectTool(wav(bytes, false, bytes === 3), { hammerScale: 500, responseScale: 5000 }, 3);
    await expect(tapFiles([file("tap.wav", wav(bytes, false))], {})).rejects.toThrow(/full scale \(--response-scale/);
  });

  it.each([4, 8])("in a WAV file of %d-byte floats", (bytes) => expectTool(wav(bytes, true), {}, 3, ["tap-unit"]));

  it("in a damaged WAV file never crash or hang its reader", () =>
    expectToSurviveDamage(readWav, wav(2, false).subarray(0, 200)));
});
