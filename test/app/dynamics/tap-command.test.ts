import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readResponseFile } from "../../../app/formats/response/dynamometer-file.js";
import { tapFiles } from "../../../app/io.js";
import { tappedDynamometer } from "../../calibration/dynamics/struck-structures.js";
import { commandJson, runCommand } from "../../support/command-here.js";
import { referenceData } from "../../support/reference-data.js";
import { scratchFolder } from "../../support/scratch.js";
import {
  accelerance,
  acceleration,
  dataset,
  file,
  hammer,
  hits,
  lines,
  MODE,
  polar,
  random,
  rate,
  receptance,
  spectrum,
  table,
} from "./tap-files.js";

it.each<[string, string, object?]>([
  ["no header, the sensor first", hits("", (t, f, a) => [t, a, f], "\t")],
  ["no header, time in ms", hits("", (t, f, a) => [1000 * t, f, a])],
  [
    "headings in another order, with units",
    hits("Accel (g),Time [ms],Force (lbf)", (t, f, a) => [a / 9.80665, 1000 * t, f / 4.44822]),
  ],
  [
    "units as suffixes, and a counter",
    hits("n,time_s,hammer_kN,acc_mm/s2", (t, f, a) => [Math.round(t * rate), t, f / 1000, 1000 * a]),
  ],
  [
    "German, with decimal commas",
    hits(
      "Zeit [s];Kraft [N];Beschleunigung [m/s²]",
      (...row) => row.map((value) => value.toFixed(7).replace(".", ",")),
      ";",
    ),
  ],
  ["rounded times", hits("t,F,a", (t, f, a) => [t.toFixed(5), f, a])],
  ["named columns", hits("A,B,C,D", (t, f, a) => [a / 9.80665, 7, f, t]), { columns: "acceleration[g],-,hammer,t" }],
  ["no time", hits("force,response", (_, f, a) => [f, a]), { rate }],
  [
    "volts",
    hits("t,Hammer [V],Accel [mV]", (t, f, a) => [t, f / 400, a / 0.980665]),
    { hammerScale: 400, responseScale: 100, unit: "g" },
  ],
  ["three sensors", hits("t,Force,Acc X,Acc Y", (t, f, a) => [t, f, a / 9, a]), { axis: "y" }],
  ["a receptance with no header", lines("", (hertz) => [hertz, ...receptance(hertz)])],
  [
    "a receptance in µm/N, imaginary first",
    lines("Imag [µm/N],Real [µm/N],f [kHz]", (hertz) => [
      ...receptance(hertz)
        .map((part) => 1e6 * part)
        .reverse(),
      hertz / 1000,
    ]),
  ],
  [
    "an accelerance as gain and phase",
    lines("Frequency (Hz),Magnitude (g/N),Phase (deg)", (hertz) => [
      hertz,
      ...polar(accelerance(hertz).map((part) => part / 9.80665)),
    ]),
  ],
  ["gain and phase with no header", lines("", (hertz) => [hertz, ...polar(receptance(hertz))])],
  [
    "a UFF accelerance against the blow",
    dataset(
      4,
      [-1, 1],
      10,
      [
        [18, "Hz"],
        [12, "g"],
        [13, "N"],
      ],
      spectrum(accelerance, -1 / 9.80665),
    ),
  ],
  [
    "a UFF receptance after a cross response",
    [
      [2, 1],
      [1, 1],
    ]
      .map((way) =>
        dataset(
          4,
          way,
          10,
          [
            [18, "NONE"],
            [8, "NONE"],
            [13, "NONE"],
          ],
          spectrum(receptance, 1 / way[0] ** 3),
        ),
      )
      .join(""),
  ],
  [
    "UFF time histories",
    dataset(
      1,
      [1, 0],
      1 / rate,
      [
        [17, "s"],
        [12, "NONE"],
      ],
      [...acceleration],
    ) +
      dataset(
        1,
        [1, 0],
        1 / rate,
        [
          [17, "s"],
          [13, "N"],
        ],
        [...hammer],
      ),
  ],
])("reads %s", async (_, text, options) => {
  const result = await tapFiles([file("tap.txt", text)], options);
  const near = (value: number) => expect.toSatisfy((found) => Math.abs(found / value - 1) < 0.02);
  expect(result).toMatchObject({ modes: [{ frequency: near(1200), damping: near(0.03), stiffness: near(15) }] });
});

it.each<[string, RegExp, ...string[]]>([
  [lines("", (hertz) => [hertz, ...receptance(hertz).map((part) => -part)]), /wrong sign/],
  [lines("", (hertz) => [hertz, receptance(hertz)[0], -receptance(hertz)[1]]), /phase has the wrong sign/],
  [lines("", (hertz) => [hertz, ...receptance(hertz).map((part) => 1e6 * part)]), /unit of the response is wrong/],
  [lines("", (hertz) => [hertz, ...accelerance(hertz)]), /an acceleration that was read as a displacement/],
  [lines("Hz,Re [N/m],Im [N/m]", (hertz) => [hertz, ...receptance(hertz)]), /"N\/m", is no motion over a force/],
  [hits("t,hammer,acceleration", (t) => [t, random.normal(), random.normal()]), /no hit in "tap.csv"/],
  [hits("", (t) => [t, 0, 0]), /no hit/],
  [hits("force,response", (_, f, a) => [f, a]), /tap.csv: .* sample rate/],
  [hits("t,Hammer [V],Accel [g]", (...row) => row), /hammer is in V/],
  [hits("", (...row) => row), /"speed" names no column/, "--columns", "t,hammer,speed"],
  [hits("", (...row) => row), /lower first/, "--band", "900,300"],
  [hits("", (...row) => row), /--axis x along the feed/, "--save", "T1"],
])("names the cause of bad input %#", async (text, cause, ...flags) => {
  const { code, stderr } = await runCommand("tap", file("tap.csv", text), ...flags);
  expect([code, stderr]).toEqual([2, expect.stringMatching(cause)]);
});

it("says which units it assumed, once for all the files", async () => {
  const assumed = async (header: string, options = {}) => {
    const path = file(
      "tap.csv",
      hits(header, (...row) => row),
    );
    return (await tapFiles([path, path], options)).warnings.map(({ message }) => message);
  };
  expect(await assumed("t,hammer[N],sensor")).toEqual([expect.stringMatching(/so the sensor was read in m\/s²/)]);
  expect(await assumed("t,hammer[N],sensor", { unit: "m/s2" })).toEqual([]);
});

it("averages several files, refuses a double hit, and keeps the modes under the tool for lobes and predict", async () => {
  const project = ["--project", join(scratchFolder(), "lab.millforce")];
  const echo = (values: Float64Array, t: number) => 0.3 * (values[Math.round(t * rate) - 100] ?? values[0]);
  const files = [1, 0.7].map((size, i) =>
    file(
      `hit-${i}.csv`,
      hits("", (t, f, a) => [t, size * f, size * a]),
    ),
  );
  files.push(
    file(
      "<b>.csv",
      hits("", (t, f, a) => [t, f + echo(hammer, t), a + echo(acceleration, t)]),
    ),
  );
  const report = join(scratchFolder(), "tap.html");
  const { modes, refused } = await commandJson(
    "tap",
    ...files,
    "--save",
    "T1",
    "--axis",
    "both",
    "--report",
    report,
    ...project,
  );
  expect(refused).toEqual([expect.objectContaining({ hit: 3, source: "<b>.csv", cause: "double" })]);
  expect(readFileSync(report, "utf8")).toMatch(
    /Coherence[^]*&#60;b&#62;.csv[^]*Double hit|Coherence[^]*&lt;b&gt;.csv[^]*Double hit/,
  );

  const coefficients = { Ktc: 800, Krc: 250, Kac: 0, Kte: 0, Kre: 0, Kae: 0 };
  const study = {
    tool: { shape: "flat", diameter: 12, flutes: 2 },
    coefficients,
    cut: { rpm: 9000, feed: 0.1 },
    runs: [{ depth: 0.3 }, { depth: 9 }],
  };
  const [bare, typed] = [study, { ...study, toolTip: { x: modes, y: modes } }].map((each) =>
    file("study.json", JSON.stringify(each)),
  );
  const { limits } = await commandJson("lobes", bare, "--tool", "T1", "--rpm", "9000", ...project);
  expect(limits).toEqual((await commandJson("lobes", typed, "--rpm", "9000")).limits);
  const { warnings } = await commandJson("predict", bare, "--tool", "T1", ...project);
  expect(warnings).toMatchObject([{ code: "tap-unit" }, { code: "unstable", run: 1 }]);
});

it("writes a dynamometer's response as a table that a calibration reads", async () => {
  const files = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, -1],
  ].map((aim) => {
    const record = tappedDynamometer(aim, random, { seconds: 0.08 });
    return file(
      "blow.csv",
      table("Time [s],Fx [N],Fy [N],Fz [N],Hammer [N]", 2048, (i) => [
        i / rate,
        ...record.responses.map((values) => values[i]),
        record.hammer[i],
      ]),
    );
  });
  const output = join(scratchFolder(), "response.csv");
  const { response, along } = await commandJson("tap", ...files, "--output", output);
  expect([along, Object.keys(response).length]).toEqual([["x", "y", "z"], 9]);
  expect(readResponseFile({ path: output })).toEqual(response);
  const crossed = dataset(
    4,
    [1, -2],
    10,
    [
      [18, "Hz"],
      [9, "N"],
      [13, "N"],
    ],
    [0, 0, 0, 0.5, 2, 0],
  );
  expect(readResponseFile({ path: file("cross.uff", crossed) })).toEqual({
    xy: [
      [10, 0.5, -90],
      [20, 2, -180],
    ],
  });
});

describe("real taps", () => {
  it.for(["tool-tip-hit.txt", "tool-tip-frf.txt"])("give the main mode of %s", async (name, context) => {
    const { modes } = await commandJson("tap", referenceData(context, "taps", name));
    const [main] = (modes as (typeof MODE)[]).sort((a, b) => a.stiffness * a.damping - b.stiffness * b.damping);
    expect(Math.abs(main.frequency / 1067 - 1)).toBeLessThan(0.01);
    expect(Math.abs(main.damping / 0.034 - 1)).toBeLessThan(0.1);
    expect(Math.abs(main.stiffness / 22.4 - 1)).toBeLessThan(0.1);
  });

  it.for([-20, 11, 750])("give the same main mode when the sensor is %d µs later", async (microseconds, context) => {
    const rows = readFileSync(referenceData(context, "taps", "tool-tip-frf.txt"), "utf8")
      .trim()
      .split("\n");
    const late = table("", 3300, (i) => {
      const [hertz, re, im] = rows[i].trim().split(/\s+/).map(Number);
      const turn = (2 * Math.PI * hertz * microseconds) / 1e6;
      return [hertz, re * Math.cos(turn) + im * Math.sin(turn), im * Math.cos(turn) - re * Math.sin(turn)];
    });
    const { modes, delay } = await commandJson("tap", file("late.csv", late));
    const [main] = (modes as (typeof MODE)[]).sort((a, b) => a.stiffness * a.damping - b.stiffness * b.damping);
    expect(Math.abs(1e6 * delay - microseconds)).toBeLessThan(12);
    expect(Math.abs(main.damping / 0.034 - 1)).toBeLessThan(0.1);
    expect(Math.abs(main.stiffness / 22.4 - 1)).toBeLessThan(0.1);
  });

  it("find all six modes of a beam, though every second one moves against the blow", async (context) => {
    const { modes, warnings } = await commandJson("tap", referenceData(context, "taps", "frf-ascii.uff"));
    expect(modes.map(({ frequency }: typeof MODE) => frequency)).toEqual(
      [51.5, 142.2, 278.7, 460.4, 687.2, 958.5].map((hertz) => expect.closeTo(hertz, 0)),
    );
    expect(warnings[0].code).toBe("transfer-response");
  });

  it("accept three hits with shoulders, and say that the sensor was elsewhere", async (context) => {
    const files = [1, 2, 3].map((i) => referenceData(context, "taps", `repeat-hit-${i}.csv`));
    const { modes, refused, warnings } = await commandJson("tap", ...files, "--rate", "25600", "--band", "700,2800");
    expect(refused).toEqual([]);
    for (const hertz of [810.3, 900, 2640.3])
      expect(modes).toContainEqual(expect.objectContaining({ frequency: expect.closeTo(hertz, 0) }));
    expect(warnings[0].code).toBe("transfer-response");
  });
});

it("brings a tap test's doubts up again with the lobes, until that direction is tapped anew", async () => {
  const project = ["--project", join(scratchFolder(), "lab.millforce")];
  const tap = (header: string, axis: string) =>
    commandJson(
      "tap",
      file(
        "tap.csv",
        hits(header, (...row) => row),
      ),
      "--save",
      "T1",
      "--axis",
      axis,
      ...project,
    );
  const study = {
    tool: { shape: "flat", diameter: 12, flutes: 2 },
    coefficients: { Ktc: 800, Krc: 250, Kac: 0, Kte: 0, Kre: 0, Kae: 0 },
    cut: { feed: 0.1 },
  };
  const doubts = async () => {
    const path = file("study.json", JSON.stringify(study));
    const { warnings } = await commandJson("lobes", path, "--tool", "T1", "--rpm", "9000", ...project);
    return warnings.filter(({ code }) => code === "tap-unit").map(({ message }) => message.split(":")[0]);
  };
  await tap("", "both");
  expect(await doubts()).toEqual(["Taps in x and y"]);
  await tap("t,hammer[N],sensor[m/s2]", "x");
  expect(await doubts()).toEqual(["Taps in y"]);
});

it.each([12, 16, 32])("fits a hit whose clean pulse of %d samples has exact nulls in its spectrum", async (width) => {
  const [rate, count, omega] = [40_000, 6000, 2 * Math.PI * MODE.frequency];
  const pulse = Array.from({ length: width }, (_, i) => 150 * Math.sin((Math.PI * i) / width) ** 2);
  const damped = omega * Math.sqrt(1 - MODE.damping ** 2);
  /** In m, for 1 N·s. */
  const ringing = (time: number) =>
    time < 0 ? 0 : (Math.exp(-MODE.damping * omega * time) * Math.sin(damped * time) * omega ** 2) / (15e6 * damped);
  const row = (i: number) => [
    i / rate,
    pulse[i - 400] ?? 0,
    (1e6 * pulse.reduce((sum, force, j) => sum + (force * ringing((i - 400 - j) / rate)) / rate, 0)).toFixed(3),
  ];
  const { modes } = await tapFiles([file("tap.csv", table("t,hammer[N],displacement[um]", count, row))], {});
  const near = (value: number) => expect.toSatisfy((found) => Math.abs(found / value - 1) < 0.01);
  expect(modes).toMatchObject([{ frequency: near(1200), damping: near(0.03), stiffness: near(15) }]);
});
