import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandJson, runCommand } from "../../../support/command-here.js";
import { referenceData } from "../../../support/reference-data.js";
import { newRun, projectWith } from "../../../support/runs.js";
import { scratchFolder } from "../../../support/scratch.js";
import { saved } from "../../formats/text-file.js";

const CUT = "Time [ms],Fx [kN],Fy [kN]\n5,0.5,-1\n6,1.5,-3\n";
const newProject = () => join(scratchFolder(), "new.millforce");

describe("inspect", () => {
  it("gives the figures of each channel in newtons, and time is no channel", async () => {
    expect(await commandJson("inspect", saved(CUT))).toMatchObject({
      samples: 2,
      rate: 1000,
      channels: [
        { name: "Fx", unit: "N", mean: 1000, min: 500, max: 1500 },
        { name: "Fy", unit: "N", mean: -2000, min: -3000, max: -1000 },
      ],
      warnings: [],
    });
  });

  it("says what an import would lack, and takes it as flags", async () => {
    const path = saved("Fx [V],Fy [V],Fz [V]\n1,2,3\n3,4,5\n");
    const { rate, warnings } = await commandJson("inspect", path);
    expect([rate, warnings.map(({ code }: { code: string }) => code)]).toEqual([null, ["no-scale", "no-rate"]]);
    const told = await commandJson("inspect", path, "--rate", "500", "--scale", "10,20,-30", "--columns", "y,x,z");
    expect(told).toMatchObject({ rate: 500, channels: [{ name: "Fy", mean: 40 }, { mean: 30 }, { mean: -120 }] });
  });

  it("exits 2 on a damaged file, and names the line", async () => {
    const { code, stderr } = await runCommand("inspect", saved(`${CUT}7,x,1\n8,1,1\n`));
    expect([code, stderr]).toEqual([2, expect.stringContaining("cut.csv: Line 4, column Fx")]);
  });
});

describe("import", () => {
  it("takes conditions from flags, and the rest from the name", async () => {
    const flags = ["--diameter", "25", "--flutes", "2", "--depth", "0.1in", "--axes", "y,x,-z"];
    const [run] = await commandJson("import", saved(CUT, "n6000f300ap3ae25.csv"), "--project", newProject(), ...flags);
    expect(run).toMatchObject({ name: "n6000f300ap3ae25", samples: 2, rate: 1000, status: "complete", axes: "y,x,-z" });
    expect(run.conditions).toEqual({
      tool: { shape: "flat", diameter: 25, flutes: 2 },
      cut: { rpm: 6000, feed: 0.025, depth: 2.54 },
      entered: { tableFeed: 300, width: 25 },
    });
  });

  it("stores a folder's good files, passes over their companions, and exits 2 for a bad one", async () => {
    const [folder, project] = [scratchFolder(), newProject()];
    mkdirSync(join(folder, "day 2"));
    for (const name of ["a10.csv", "a9.csv", "day 2/b.TXT"]) saved(CUT, name, folder);
    for (const name of ["a9.dwd", "a9_hdr.csv", "README.txt", "photo.jpg", "lonely.dwd"]) saved("no", name, folder);
    const { code, stderr } = await runCommand("import", folder, "--project", project);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: lonely.dwd: [^\n]*\n$/)]);
    expect(await commandJson("runs", "--project", project)).toMatchObject([
      { name: "a9" },
      { name: "a10" },
      { name: "b" },
    ]);
  });

  it("brings back an exported run with its conditions, its gaps and its mark as simulated", async () => {
    const labels = { simulated: true, axes: "y,x,z", conditions: { cut: { rpm: 900, feed: 0.1, depth: 1 } } };
    const project = projectWith([
      newRun("cut", labels),
      [
        [1.5, NaN, 3],
        [4, NaN, 6],
        [7, NaN, 9],
      ],
    ]);
    const output = join(scratchFolder(), "out.csv");
    await commandJson("export", "cut", "--project", project, "--output", output);
    expect(await commandJson("import", output, "--project", project)).toMatchObject([
      { ...labels, rate: 10_000, lost: 1 },
    ]);
  });

  it("keeps the example's runs marked as simulated", async () => {
    const runs = await commandJson(
      "import",
      join(import.meta.dirname, "../../../../examples/simulated-slot"),
      "--project",
      newProject(),
    );
    expect(runs).toMatchObject(Array(5).fill({ simulated: true }));
  });

  it("gives the real runs of a folder what its study says", async (context) => {
    const runs = await commandJson("import", referenceData(context, "slot-5-feeds"), "--project", newProject());
    const run = (feed: number) => ({
      samples: 10_001,
      axes: "y,x,-z",
      conditions: { tool: { helix: 45 }, cut: { feed } },
    });
    expect(runs).toMatchObject([0.025, 0.05, 0.075, 0.1, 0.125].map(run));
  });
});
