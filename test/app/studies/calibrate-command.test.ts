import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";
import { commandJson, runCommand } from "../../support/command-here.js";
import { projectWith } from "../../support/runs.js";
import { copyOfExample, EXAMPLES, expectWithin, scratchFile, storedCut } from "./studies.js";

const MEANS = join(EXAMPLES, "typed-means.json");

async function expectRefusal(message: RegExp, ...parameters: string[]) {
  const { code, stdout, stderr } = await runCommand(...parameters);
  expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(stderr).not.toMatch(/^\s+at /m);
}

it("runs the example at once, marks it as simulated, and replaces an older report", async () => {
  const report = scratchFile("report.html", "old");
  const { code, stdout } = await runCommand(
    "calibrate",
    join(EXAMPLES, "simulated-slot/study.json"),
    "--report",
    report,
  );
  expect(code).toBe(0);
  expect(stdout).toMatch(/^SIMULATED/);
  expectWithin([Number(/^Ktc +(\S+)/m.exec(stdout)![1])], [SIMULATED.coefficients.Ktc], 0.01);
  expect(readFileSync(report, "utf8")).toContain("SIMULATED.");
});

it("lets flags override the conventions, the roles and the ringing, which changes no mean", async () => {
  const { path } = copyOfExample();
  const plain = await commandJson(
    "calibrate",
    path,
    "--exclude",
    "1",
    "--response",
    `z=${scratchFile("frf.txt", "100 1 0\n900 2 -20\n")}`,
  );
  expect(plain.runs.map(({ role }: { role: string }) => role)).toEqual(["excluded", "fit", "fit", "check", "fit"]);
  expect(Object.keys(plain.ringing.response)).toEqual(["z"]);
  const other = await commandJson(
    "calibrate",
    path,
    "--exclude=1",
    "--edge-length=helical",
    "--axial-sign=textbook",
    "--mode=900:5%",
    "--mode=y=700:0.1",
  );
  expect(other.ringing.modes).toEqual({ x: { frequency: 900, damping: 0.05 }, y: { frequency: 700, damping: 0.1 } });
  const { Ktc, Kac, Kte } = plain.coefficients;
  expectWithin(
    [other.coefficients.Ktc, other.coefficients.Kac, other.coefficients.Kte],
    [Ktc, -Kac, Kte * Math.cos(Math.PI / 6)],
    1e-6,
  );
});

it("takes the tool, the cuts and the axes from stored runs", async () => {
  const mirrored = [0.04, 0.08, 0.12].map((feed) => storedCut(feed, { axes: "y,x,z" }));
  for (const [, forces] of mirrored) forces.splice(0, 2, forces[1], forces[0]);
  const study = scratchFile("study.json", { runs: mirrored.map(([{ name }]) => ({ run: name })) });
  const { coefficients, axes } = await commandJson("calibrate", study, "--project", projectWith(...mirrored));
  expect(axes).toBe("y,x,z");
  expectWithin([coefficients.Ktc, coefficients.Krc], [800, 250], 0.03);
});

it("names a run that holds no cut, and gets by once it is excluded", async () => {
  const { folder, path } = copyOfExample();
  const air = readFileSync(join(folder, "feed-0.06.csv"), "utf8").split("\n").slice(0, 480);
  writeFileSync(join(folder, "feed-0.06.csv"), `${air.join("\n")}\n`);
  await expectRefusal(/Example 0\.06: .*cut/i, "calibrate", path);
  expect((await commandJson("calibrate", path, "--exclude", "2")).runs[1].mean).toEqual([null, null, null]);
});

it.for<[string, RegExp, ...string[]]>([
  ["a missing study", /no study at/, "nowhere.json"],
  ["one feed for the mean method", /two or more feeds/, MEANS, "--exclude", "2,3,4,5"],
  ["a run that is not there", /no run 9/, MEANS, "--check", "9"],
  ["a damping of 5", /damping ratio below 1/, MEANS, "--mode", "900:5"],
  ["axes that are no mapping", /axes: name x, y and z once/, MEANS, "--axes", "x,x,z"],
  ["a report that is no HTML", /end its name in \.html/, MEANS, "--report", "report.pdf"],
])("refuses %s", ([, message, ...parameters]) => expectRefusal(message, "calibrate", ...parameters));

it("saves, lists, compares, recomputes and deletes sets", async () => {
  const { folder, path } = copyOfExample();
  const project = ["--project", join(folder, "sets.millforce")];
  await expectRefusal(/no project/, "sets", "delete", "a", ...project);
  expect(existsSync(project[1])).toBe(false);
  const first = await commandJson("calibrate", path, "--save", "a", ...project);
  await expectRefusal(/exists already/, "calibrate", MEANS, "--save", "a", ...project);
  const means = JSON.parse(readFileSync(MEANS, "utf8"));
  const runs = means.runs.map(({ feed, mean }: { feed: number; mean: number[] }) => ({ feed, mean }));
  const halfAsDeep = scratchFile("study.json", { ...means, cut: { ...means.cut, depth: 1.5 }, runs });
  await commandJson(
    "calibrate",
    halfAsDeep,
    "--save",
    "b",
    "--material",
    "CK45",
    "--edge-length",
    "helical",
    ...project,
  );
  expect(await commandJson("sets", ...project)).toMatchObject([
    { name: "b", material: "CK45", simulated: false },
    { name: "a", simulated: true, coefficients: first.coefficients, intervals: first.intervals, range: first.range },
  ]);
  const { differences, warnings } = await commandJson("sets", "compare", "a", "b", ...project);
  expect(differences[1]).toMatchObject({ coefficient: "Ktc", overlaps: false, difference: expect.closeTo(100, -1) });
  expect(warnings).toMatchObject([{ code: "conventions" }]);

  rmSync(join(folder, "feed-0.04.csv"));
  const recompute = () => commandJson("sets", "recompute", "a", ...project);
  expect(await recompute()).toMatchObject({
    coefficients: first.coefficients,
    warnings: [{ code: "runout" }, { code: "recording-gone" }],
  });
  writeFileSync(join(folder, "feed-0.04.csv"), readFileSync(join(folder, "feed-0.06.csv")));
  expect((await recompute()).warnings).toContainEqual(expect.objectContaining({ code: "set-changed" }));
  await commandJson("sets", "delete", "b", ...project);
  expect(await commandJson("sets", ...project)).toMatchObject([{ name: "a", coefficients: first.coefficients }]);
});
