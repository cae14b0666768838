import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandJson, runCommand } from "../../support/command-here.js";
import { referenceData } from "../../support/reference-data.js";
import { scratchFolder } from "../../support/scratch.js";
import { ORTHOGONAL_TABLE } from "./orthogonal-table.js";
import { slotMeans } from "./slot-means.js";

const examples = join(import.meta.dirname, "../../../examples");
const words = (line: string) => line.split(" ");
const near = (values: number[], digits = 1) => values.map((value) => expect.closeTo(value, digits));
const codes = (warnings: { code: string }[]) => warnings.map(({ code }) => code);

function fileOf(content: string | object, name = "study.json") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
  return path;
}

const reference = {
  tool: { shape: "flat", diameter: 12, flutes: 4, helix: 30 },
  cut: { rpm: 3000, feed: 0.1, depth: 4 },
  coefficients: { Ktc: 800, Krc: 250, Kac: 150, Kte: 25, Kre: 30, Kae: 5 },
  runs: [{}, { width: 3, direction: "down" }],
};

describe("millforce predict", () => {
  it("gives the independent means of typed coefficients, the slot's torque and power, and files by angle", async () => {
    const output = join(scratchFolder(), "cuts");
    const { runs } = await commandJson("predict", fileOf({ ...reference, material: "unknown" }), "--output", output);
    expect(runs).toMatchObject([{ mean: near([-252.79, 447.32, -116.39]) }, { mean: near([73.78, 184.42, -32.43]) }]);
    const torque = 0.006 * 4 * 4 * ((800 * 0.1) / Math.PI + 25 / 2);
    expect(runs[0]).toMatchObject({ torque: expect.closeTo(torque), power: expect.closeTo(torque * 100 * Math.PI) });
    expect(runs[0].peak[1]).toBeCloseTo(Math.max(...runs[0].revolution.forces[1]), 0);
    expect(readdirSync(output)).toHaveLength(8);
    const at65 = readFileSync(join(output, "run-1.csv"), "utf8").split("\n")[66].split(",").map(Number);
    expect(at65.slice(0, 4)).toEqual(near([65, -244.7, 485.1, -123.3], -0.5));
  });

  it("follows the study's conventions", async () => {
    const { runs, conventions } = await commandJson(
      "predict",
      fileOf({ ...reference, conventions: { axialSign: "textbook" } }),
    );
    expect(runs[0].mean[2]).toBeCloseTo(116.39, 1);
    expect(conventions).toEqual({ edgeLength: "projected", axialSign: "textbook" });
  });

  it("gives the independent peaks of the 1045 slot, and says once that the tip has no speed", async () => {
    const { runs, warnings, amplifierRange } = await commandJson("predict", join(examples, "ball-1045.json"));
    [176, 291, 125].forEach((peak, axis) => expect(Math.abs(runs[1].peak[axis] / peak - 1)).toBeLessThan(0.03));
    expect(codes(warnings)).toEqual(["zero-tip-speed"]);
    expect(amplifierRange).toEqual([1000, 1000, 500]);
  });

  it("meets the measured mean Fy of eight CK45 slots within 12 % from the 1045 data alone", async (context) => {
    const path = referenceData(context, "steel-means", "ck45.json");
    const { runs } = await commandJson("predict", path, "--material", "1045");
    const measured: { mean: number[] }[] = JSON.parse(readFileSync(path, "utf8")).runs;
    measured.forEach(({ mean }, i) => expect(Math.abs(runs[i].mean[1] / mean[1] - 1)).toBeLessThan(0.12));
  });

  it("uses a saved set with its own conventions, and flags a cut outside its range", async () => {
    const project = ["--project", join(scratchFolder(), "lab.millforce")];
    const means = fileOf(slotMeans());
    const fitted = await commandJson("calibrate", means, "--axial-sign", "textbook", "--save", "Steel", ...project);
    const { tool, cut } = slotMeans();
    const planned = fileOf({ tool, cut, runs: [{ feed: 0.04 }, { feed: 0.2 }] });
    const { runs, warnings } = await commandJson("predict", planned, "--set", "Steel", ...project);
    expect(runs[0]).toMatchObject({ mean: near(fitted.runs[2].predictedMean, 6), outOfRange: [] });
    expect(runs[0].meanIntervals).toEqual(fitted.runs[2].predictedMeanIntervals.map((ends: number[]) => near(ends, 2)));
    expect(runs[1].outOfRange).toEqual([expect.stringContaining("feed")]);
    expect(warnings).toMatchObject([{ code: "out-of-range", run: 1 }]);

    const other = await commandJson("predict", fileOf(reference), "--set", "Steel", "--kienzle", ...project);
    expect(codes(other.warnings)).toContain("other-tool");
  });

  it("warns of a set that was saved with the wrong axes, and refuses one whose Ktc is negative", async () => {
    const project = ["--project", join(scratchFolder(), "lab.millforce")];
    const path = fileOf(slotMeans());
    await commandJson("calibrate", path, "--axes", "-x,-y,z", "--save", "Reversed", ...project);
    const refused = await runCommand("predict", path, "--set", "Reversed", ...project);
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/Ktc is -\d+ .* the axes/) });
    await commandJson("calibrate", path, "--axes", "-x,y,z", "--save", "Mirrored", ...project);
    const { warnings } = await commandJson("predict", path, "--set", "Mirrored", ...project);
    expect(warnings).toMatchObject([{ code: "doubtful-set", message: expect.stringContaining("axes") }]);
  });

  it("gives null for Fz from a set that was measured without it", async () => {
    const project = ["--project", join(scratchFolder(), "lab.millforce")];
    const means = slotMeans();
    for (const run of means.runs) run.mean.pop();
    const path = fileOf(means);
    await commandJson("calibrate", path, "--save", "In plane", ...project);
    const { runs, warnings } = await commandJson("predict", path, "--set", "In plane", ...project);
    expect(runs[2].mean).toEqual([expect.closeTo(-54, 0), expect.closeTo(110, 0), null]);
    expect([runs[2].peak[2], runs[2].revolution.forces[2]]).toEqual([null, null]);
    expect(codes(warnings)).toEqual(["unknown-coefficients"]);

    const ball = fileOf({ ...means, tool: { ...means.tool, shape: "ball" } });
    const refused = await runCommand("predict", ball, "--set", "In plane", ...project);
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("does not know Kac, Kae") });
  });

  it.each([
    ["no source", { coefficients: undefined }, /nothing to predict from/],
    ["an unknown material", { coefficients: undefined, material: "brass" }, /"brass".*Ti6Al4V, 1045/],
    ["no speed", { cut: { ...reference.cut, rpm: 0 } }, /cut\.rpm/],
  ])("exits 2 and names the fault of a study with %s", async (_, change, message) => {
    const ended = await runCommand("predict", fileOf({ ...reference, ...change }), "--json");
    expect(ended).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});

describe("millforce material", () => {
  it("reduces a table, saves it, predicts from it and deletes it", async () => {
    const project = ["--project", join(scratchFolder(), "lab.millforce")];
    const reduce = ["material", "reduce", fileOf(ORTHOGONAL_TABLE, "tests.csv"), "--edge-forces", "--save", "Own"];
    expect((await commandJson(...reduce, ...project)).edgeCoefficients).toMatchObject({ Kte: expect.closeTo(20) });
    expect(await runCommand(...reduce, ...project)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--replace"),
    });

    const tool = { shape: "flat", diameter: 10, flutes: 4, rake: 10 };
    const study = fileOf({ tool, material: "Own", runs: [{ rpm: 1900, feed: 0.1, depth: 1 }] });
    const { runs } = await commandJson("predict", study, ...project);
    expect(runs[0].mean).toEqual(near([-70 - (4 * 35) / Math.PI, 180 + (4 * 20) / Math.PI, 0]));

    await commandJson("material", "delete", "Own", ...project);
    expect(await commandJson("material", ...project)).toMatchObject([{ name: "Ti6Al4V" }, { name: "1045" }]);
  });

  it("gives one element's coefficients, and those along an edge", async () => {
    const element = await commandJson(
      ...words("material coefficients 1045 --rake 15 --helix 30 --speed 30 --chip 50um"),
    );
    expect([element.Ktc, element.Krc, element.Kac]).toEqual(near([2680.7, 1590.0, 113.5]));
    const { runs } = await commandJson("material", "edge", join(examples, "ball-1045.json"));
    expect(runs[0].edge.at(-1).helix).toBeCloseTo(14.2, 0);
  });
});

describe("millforce surface and friction", () => {
  const toroid = "--diameter 20 --corner-radius 4 --surface-radius 50";

  it.each([
    [
      "surface roughness --feed 2um --edge-radius 3um --clearance 5 --min-chip 0.35",
      { ra: expect.closeTo(0.0001881, 7) },
    ],
    [
      `surface scallop ${toroid} --radius-along 80 --stepover 10 --feed 0.8`,
      { scallop: expect.closeTo(0.0446, 4), feedMark: expect.closeTo(0.019, 4), tilt: expect.closeTo(7.495, 3) },
    ],
    [
      "surface scallop --diameter 1in --corner-radius 0 --stepover 0.25in --feed 0.21 --tilt 10",
      { scallop: expect.closeTo(0.07, 4), tilt: 10 },
    ],
    ["surface scallop --diameter 20 --corner-radius 4 --surface-radius -50 --stepover 5 --feed 0.2", { tilt: 0 }],
    [`surface stepover ${toroid} --height 16.2um`, { stepover: expect.closeTo(8, 1) }],
    [
      `surface principal-axis ${toroid} --layout head-table --normal 0,0,1 --direction -1,0,0`,
      { solutions: [{ angles: { B: expect.closeTo(7.495) } }, { angles: { B: expect.closeTo(-7.495), C: 0 } }] },
    ],
    [
      "friction --feed 0.02 --chip-thickness 0.08 --friction 0.28 --shear-modulus 82 --depth 0.75",
      { peakShear: expect.closeTo(317.58), estimate: true },
    ],
  ])("answers %s", async (line, expected) => {
    expect(await commandJson(...words(line))).toMatchObject(expected);
  });

  it.each([
    [`surface scallop ${toroid} --stepover 25 --feed 0.2`, /wider than the cutter/],
    ["surface scallop --diameter 20 --corner-radius 4 --surface-radius 3 --stepover 1 --feed 0.2", /corner.*tighter/],
    ["friction --feed 0.02 --chip-thickness 0.01 --friction 0.28 --peak-shear 98", /Ka is 0.5 and must be above 1/],
    ["material coefficients 1045 --speed 0 --chip 0.1", /speed is zero.*tip/],
  ])("exits 2 and names the fault of %s", async (line, message) => {
    expect(await runCommand(...words(line))).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});
