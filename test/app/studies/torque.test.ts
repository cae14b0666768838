// Torque and other channels on their way from a device or a file, through the store and an export, to a fit.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { rigFromFlags } from "../../../app/cli/rig-flags.js";
import { readSignalFile } from "../../../app/formats/reading/signal-file.js";
import { limitsOf, rigSchema, runSetupOf, SIMULATED_ROTATING_RIG } from "../../../app/rig/rig.js";
import { newtonMetresPer } from "../../../native-bridge/samples/units.js";
import { RotatingRig } from "../../../native-bridge/simulator/rotating-rig.js";
import { SIMULATED, SIMULATED_ROTATING } from "../../../native-bridge/simulator/truth.js";
import { commandJson, runCommand } from "../../support/command-here.js";
import { scratchFolder } from "../../support/scratch.js";
import { lines } from "../formats/text-file.js";
import { startTestApp } from "../../support/app.js";
import { projectWith } from "../../support/runs.js";
import { storedCut } from "./studies.js";

function fileOf(heading: string, rows = lines(50, (i) => `${i / 1000},1,2,3,200`)): string {
  const path = join(scratchFolder(), "cut.csv");
  writeFileSync(path, `Time [s],Fx [N],Fy [N],Fz [N],${heading}\n${rows}`);
  return path;
}

describe("a file's torque", () => {
  it.each([
    ["Nm", 1],
    ["N·cm", 0.01],
    ["N mm", 0.001],
    ["kNm", 1000],
    ["lbf-ft", 1.3558],
    ["in-lb", 0.113],
    ["nm", undefined],
    ["N", undefined],
    ["mm", undefined],
    ["min", undefined],
  ])("in %s", (unit, factor) => expect(newtonMetresPer(unit)).toEqual(factor && expect.closeTo(factor, 3)));

  it("is known by its heading, and Mz is kept apart", () => {
    const [torque, moment] = ["Torque [Ncm]", "Mz [Nm]"].map((heading) => readSignalFile(fileOf(heading)).signal);
    expect([torque.torque?.[0], torque.moment, moment.torque, moment.moment?.[0]]).toEqual([
      2,
      undefined,
      undefined,
      200,
    ]);
  });

  it("can be named, and needs a scale if it is in volts", () => {
    const [path, columns] = [fileOf("Ch 4 [mV]"), "t,x,y,z,torque"];
    expect(readSignalFile(path, { columns, torqueScale: 0.005 }).signal.torque?.[0]).toBe(1);
    expect(() => readSignalFile(path, { columns })).toThrow(/torque is in "mV".*torqueScale/);
    expect(() => readSignalFile(path, { torqueScale: 2 })).toThrow(/needs a column with the role torque/);
  });
});

describe("a rig", () => {
  it("takes torque and named channels from flags", () => {
    const rig = rigFromFlags({
      port: "COM3",
      columns: ["n", "x", "y", "z", "torque", "AE [V]"],
      scale: [100],
      torqueScale: 2,
      frame: "rotating",
      ...{ rate: 1000 },
    });
    const { channels, scaling } = runSetupOf(rigSchema.parse(rig));
    expect(channels.slice(3)).toEqual([
      { name: "Torque", unit: "N·m" },
      { name: "AE", unit: "V" },
    ]);
    expect(scaling.matrix.map((row, i) => row[i])).toEqual([100, 100, 100, 2, 1]);
  });

  it("lets no other channel overload a run, and refuses one with no name", () => {
    const { inputs } = SIMULATED_ROTATING_RIG;
    expect(limitsOf(SIMULATED_ROTATING_RIG).map((limits) => limits?.[1] === Infinity)).toEqual([
      false,
      false,
      false,
      true,
      false,
      true,
    ]);
    expect(() =>
      rigSchema.parse({ ...SIMULATED_ROTATING_RIG, inputs: inputs.with(5, { signal: "extra", scale: 1 }) }),
    ).toThrow(/a name/);
  });
});

it("imports a rotating dynamometer's files, calibrates them, and does the same from their export", async () => {
  const folder = scratchFolder();
  const project = ["--project", join(folder, "lab.millforce")];
  const cutter = ["--diameter", "12", "--flutes", "2", "--helix", "30", "--rpm", "4000", "--depth", "3"];
  const feeds = [0.04, 0.12];
  for (const feed of feeds) {
    const mill = new RotatingRig();
    void mill.cut(SIMULATED.tool, { ...SIMULATED.cut, feed });
    const { forces, others } = mill.sample(11_500, 5000);
    const row = (i: number) => [i / 5000, ...forces.map((volts) => 200 * volts[i]), 100 * others![0][i]].join();
    const flags = ["--name", `f${feed}`, "--feed", String(feed), "--frame", "rotating"];
    await commandJson("import", fileOf("Mz [Ncm]", lines(11_500, row)), ...cutter, ...flags, ...project);
    await commandJson("export", `f${feed}`, "--output", join(folder, `f${feed}.csv`), ...project);
  }
  const calibrated = (study: object, ...flags: string[]) => {
    writeFileSync(join(folder, "study.json"), JSON.stringify(study));
    return ["calibrate", join(folder, "study.json"), ...flags, ...project];
  };
  const stored = await commandJson(...calibrated({ runs: feeds.map((feed) => ({ run: `f${feed}` })) }));
  expect([stored.frame, Math.abs(stored.mounting - SIMULATED_ROTATING.mounting) < 1]).toEqual(["rotating", true]);

  const ofFiles = {
    tool: SIMULATED.tool,
    cut: SIMULATED.cut,
    runs: feeds.map((feed) => ({ feed, file: `f${feed}.csv` })),
  };
  const { stdout } = await runCommand(...calibrated(ofFiles, "--frame", "rotating"));
  expect(stdout).toContain(`Mounting angle: ${stored.mounting.toFixed(1)}°`);
  expect(stdout).toMatch(/Mean torque \[N·m\]/);
});

it("gives a study of stored runs the modes that are saved for its cutter, and no other's", async () => {
  const { engine } = await startTestApp(projectWith(storedCut(0.04), storedCut(0.1)));
  const [{ conditions }] = await engine.call("runs.list", undefined);
  const y = [{ frequency: 900, damping: 0.03, stiffness: 20 }];
  const study = { runs: [{ id: 1 }, { id: 2 }], fit: { bending: true } };
  const tap = async (name: string, diameter: number) => {
    await engine.call("tools.save", { name, tool: { ...conditions.tool!, diameter } });
    await engine.call("tips.saveModes", { name, x: y, y });
  };
  await tap("Other", 8);
  await expect(engine.call("study.calibrate", { study, unchecked: true })).rejects.toThrow(/needs the tool's modes/);
  await tap("Own", conditions.tool!.diameter);
  expect((await engine.call("study.calibrate", { study, unchecked: true })).study.toolTip).toEqual({ x: y, y });
});
