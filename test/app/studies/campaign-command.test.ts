import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { calibrateFile, tidyTable } from "../../../app/io.js";
import { campaignPlot, usualCharts } from "../../../app/presentation/campaign-plot.js";
import { design, shuffled, slotMean, times, typedCampaign } from "../../calibration/fit/typed-campaign.js";
import { commandJson, runCommand } from "../../support/command-here.js";
import { projectWith } from "../../support/runs.js";
import { scratchFile, storedCut } from "./studies.js";

const runs = shuffled(design({ feed: [0.04, 0.08, 0.12], rpm: [1500, 3000, 6000], coolant: ["dry", "=mql <b>"] }));
const truthOf = ({ rpm, factors }: (typeof runs)[number]) =>
  times((rpm! / 3000) ** -0.2 * (factors!.coolant === "dry" ? 1 : 0.9));
const study = typedCampaign(runs, undefined, truthOf, { run: 0.003 });
const FLAGS = ["--group-by", "coolant", "--vary-with", "speed"];

it("calibrates a campaign, draws it, reports it, and predicts from its saved set", async () => {
  const path = scratchFile("study.json", study);
  const [report, figure, project] = ["report.html", "figure.svg", "lab.millforce"].map((name) =>
    join(dirname(path), name),
  );
  const saving = ["--save", "Both", "--material", "Alloy", "--project", project];
  const { stdout } = await runCommand("calibrate", path, ...FLAGS, "--report", report, "--figure", figure, ...saving);
  expect(stdout).toMatch(/^Good[^]*\ndry +Good +\d+\.?\d*\s±\s\d[^]*The coolant matters[^]*Functions in dry: Ktc = /);
  expect(readFileSync(figure, "utf8")).toContain("Ktc against cutting speed");
  const page = readFileSync(report, "utf8");
  expect(page).toMatch(/Ktc against cutting speed[^]*The coolant matters[^]*Wilks/);
  expect(page).not.toContain("=mql <b>");

  const planned = { rpm: 4200, feed: 0.1, factors: { coolant: "DRY" } };
  const plan = scratchFile("plan.json", { tool: study.tool, cut: study.cut, runs: [planned] });
  const predicted = await commandJson("predict", plan, "--set", "Both", "--project", project);
  expect(predicted.runs[0].mean[1] / slotMean(truthOf({ rpm: 4200, factors: { coolant: "dry" } }), 0.1)[1]).toBeCloseTo(
    1,
    2,
  );
  expect(predicted.warnings).toEqual([]);
  expect((await commandJson("sets", "recompute", "Both", "--project", project)).warnings).toEqual([]);
});

it("says what a chart needs", async () => {
  const path = scratchFile("study.json", study);
  const faultOf = async (...flags: string[]) => (await runCommand("calibrate", path, ...flags)).stderr;
  const figure = join(dirname(path), "figure.svg");
  expect(await faultOf("--figure", path)).toContain("end its name in .svg");
  expect(await faultOf("--figure", figure, "--chart", "Ktc,speed")).toContain("Add --group-by or --vary-with");
  expect(await faultOf("--figure", figure, "--chart", "power,sped")).toMatch(/"sped" cannot be the chart's x.*speed/);
});

it("gives one tidy table to the command line and to a script, and draws the same numbers", async () => {
  const path = scratchFile("study.json", { ...study, fit: { groupBy: ["coolant", "speed"] } });
  const result = await calibrateFile(path);
  const [byRun, byGroup] = [await commandJson("runs", path), await commandJson("runs", path, "--by", "group")];
  expect([byRun, byGroup]).toEqual([tidyTable(result), tidyTable(result, "group")]);
  expect(byRun[0]).toMatchObject({
    run: "Cut 1",
    ...study.runs[0].factors,
    rpm: study.runs[0].rpm,
    meanFy: study.runs[0].mean![1],
  });
  expect(byGroup).toHaveLength(6);
  for (const { rpm, coolant, Ktc } of byGroup)
    expect(Ktc / truthOf({ rpm, factors: { coolant } }).Ktc).toBeCloseTo(1, 1);

  const dry = byGroup.filter(({ coolant }) => coolant === "dry");
  expect(campaignPlot(result, usualCharts(result)[0]).series.find(({ label }) => label === "dry")).toMatchObject({
    x: dry.map(({ speed }) => speed),
    y: dry.map(({ Ktc }) => Ktc),
    low: dry.map(({ KtcLow }) => KtcLow),
  });

  const output = join(dirname(path), "runs.csv");
  await runCommand("runs", path, "--output", output);
  expect(readFileSync(output, "utf8")).toContain(`"'=mql <b>"`);
});

it("lists a project's own runs with their forces", async () => {
  const project = projectWith(storedCut(0.05), storedCut(0.1));
  const rows = await commandJson("runs", "--by", "run", "--project", project);
  expect(rows).toMatchObject([{ feed: 0.05 }, { feed: 0.1 }]);
  expect(rows[1].peakFy).toBeGreaterThan(rows[0].peakFy);
});

it("tests saved sets as it tests a factor", async () => {
  const slots = typedCampaign(
    design({ feed: [0.04, 0.06, 0.08, 0.1, 0.12], coolant: ["dry", "wet"] }),
    { groupBy: ["coolant"] },
    ({ factors }) => times(factors!.coolant === "dry" ? 1 : 0.97),
  );
  const project = ["--project", projectWith()];
  for (const [name, from] of [
    ["Dry", 0],
    ["Wet", 5],
  ] as const) {
    const path = scratchFile("study.json", { ...slots, fit: {}, runs: slots.runs.slice(from, from + 5) });
    await commandJson("calibrate", path, "--save", name, "--material", "Steel", ...project);
  }
  const { tests, differences } = await commandJson("sets", "compare", "Dry", "Wet", "Dry", ...project);
  const [factor] = (await commandJson("calibrate", scratchFile("study.json", slots))).differences;
  expect(tests).toMatchObject([
    { set: "Wet", p: expect.closeTo(factor.p, 9) },
    { set: "Dry", p: null },
  ]);
  expect(differences[1]).toMatchObject({
    overlaps: true,
    ratio: factor.ratios[0].ratio,
    ratioInterval: factor.ratios[0].interval,
  });
});
