import { describe, expect, it } from "vitest";
import {
  calibrate,
  calibratedLaw,
  linearLaw,
  parseStudy,
  predictMean,
  predictWithBands,
  type Study,
} from "../../../calibration/index.js";
import { coefficientAt } from "../../../calibration/fit/campaign/functions.js";
import { predictPlannedCut } from "../../../calibration/prediction/planned-cut.js";
import { stabilityChart } from "../../../calibration/prediction/stability.js";
import { codesOf, END_MILL, normalNumbers, simulatedStudy, TRUTH } from "./simulated-study.js";
import { design, shuffled, slotMean, times, typedCampaign } from "./typed-campaign.js";

const feed = [0.04, 0.07, 0.1, 0.13];
const EXACT = { run: 0, noise: 0 };
const plainly = (study: Study) => calibrate(study, [], { unchecked: true });
const byCoolant = ({ factors }: Study["runs"][number]) => times(factors!.coolant === "mql" ? 0.9 : 1);
const withRun = (study: Study, index: number, change: object) => ({
  ...study,
  runs: study.runs.with(index, { ...study.runs[index], ...change }),
});
const messageOf = (study: Study, code: string) => calibrate(study).warnings.find((each) => each.code === code)?.message;

describe("groups", () => {
  const study = typedCampaign(
    shuffled(design({ feed, coolant: ["mql", "dry"] }, 2)),
    { groupBy: ["coolant"] },
    byCoolant,
  );

  it("get what each would get by itself, predict their own runs, and say that the factor matters", () => {
    const { groups, runs, differences, verdict } = calibrate(study);
    expect(groups!.map(({ factors }) => factors)).toEqual([{ coolant: "dry" }, { coolant: "mql" }]);
    for (const group of groups!) {
      const alone = calibrate({ ...study, fit: {}, runs: group.runs.map((i) => study.runs[i]) });
      expect(group).toMatchObject({
        coefficients: alone.coefficients,
        intervals: alone.intervals,
        verdict: alone.verdict,
      });
      expect(group.runs.map((i) => runs[i].predictedMean)).toEqual(alone.runs.map((run) => run.predictedMean));
    }
    const [{ p, ratios, summary, confoundedWith }] = differences!;
    expect([verdict.level, confoundedWith]).toEqual(["good", []]);
    expect(p).toBeLessThan(0.001);
    expect(ratios[0].ratio).toBe(groups![1].coefficients.Ktc! / groups![0].coefficients.Ktc!);
    expect(ratios[0].ratio).toBeCloseTo(0.9, 1);
    expect(ratios[0].interval![1]).toBeLessThan(1);
    expect(summary).toMatch(
      /^The coolant matters \(p < 0\.001\)\. With mql, Ktc is 0\.\d\d times that with dry \(95 %/,
    );
  });

  it("count a level as one whatever its capitals", () => {
    const { coolant } = study.runs[3].factors!;
    expect(plainly(withRun(study, 3, { factors: { coolant: ` ${coolant}`.toUpperCase() } })).groups).toHaveLength(2);
  });

  it("name the run with a misspelt level or factor, and fit the others", () => {
    const slipped = withRun(study, 4, { factors: { coolant: "dyr" } });
    const { groups, verdict } = calibrate(slipped);
    expect(groups!.map((group) => group.verdict.level)).toEqual(["good", "unusable", "good"]);
    expect(groups![1].coefficients.Ktc).toBeNull();
    expect(verdict.level).toBe("caution");
    expect(messageOf(slipped, "unfitted-group")).toMatch(/^In dyr: It holds only Cut 5\. The mean method needs/);

    const misnamed = withRun(study, 4, { factors: { coolent: "dry" } });
    expect(messageOf(misnamed, "no-level")).toMatch(/^Cut 5: It has no "coolant".* It has "coolent"/);
    expect(calibrate(misnamed).groups!.flatMap(({ runs }) => runs)).toHaveLength(15);
    expect(() => calibrate({ ...study, fit: { groupBy: ["colant"] } })).toThrow(
      /No run has the factor "colant".*"coolant"/,
    );
  });

  it("blame a slipped decimal point on the right run of the whole study", () => {
    const wrong = study.runs.findLastIndex((run) => run.feed === 0.07);
    const { warnings, groups, verdict } = calibrate(withRun(study, wrong, { feed: 0.7 }));
    expect(warnings[0]).toMatchObject({ code: "feed", run: wrong, proposal: { cuts: [{ run: wrong }] } });
    expect(groups!.map((group) => group.verdict.level === "good")).toEqual(
      groups!.map(({ runs }) => !runs.includes(wrong)),
    );
    expect(verdict.level).toBe("caution");
  });

  it.for([
    ["order", design({ feed, coolant: ["dry", "mql"] }, 2)],
    [
      "coating",
      shuffled(design({ feed, coolant: ["dry", "mql"] }, 2)).map((run) => ({
        ...run,
        factors: { ...run.factors, coating: run.factors!.coolant === "dry" ? "TiN" : "none" },
      })),
    ],
    [
      "speed",
      shuffled([
        ...design({ feed, rpm: [1000, 4000], coolant: ["dry"] }),
        ...design({ feed, rpm: [2000], coolant: ["mql"] }, 2),
      ]),
    ],
  ] as const)("say that a factor is confounded with the %s", ([other, runs]) => {
    const result = calibrate(typedCampaign([...runs], { groupBy: ["coolant"] }, byCoolant));
    expect(result.differences![0].confoundedWith).toEqual([other]);
    expect(result.differences![0].summary).toContain(`changed along with the ${other}`);
    expect(codesOf(result)).toContain("confounded");
  });

  it("test each of two factors with the other allowed for", () => {
    const runs = shuffled(design({ feed, coolant: ["dry", "mql"], coating: ["TiN", "none"] }));
    const [coolant, coating] = plainly(
      typedCampaign(runs, { groupBy: ["coolant", "coating"] }, byCoolant),
    ).differences!;
    expect(coolant.p).toBeLessThan(0.001);
    expect(coating.p).toBeGreaterThan(0.05);
    expect(coating.summary).toContain("shows no effect");
  });

  it("take the waveform where each pass has one feed, and find wear without calling it a fault", () => {
    const passes = [1, 1.4, 1.8, 2.2].map((rubbing, i) =>
      simulatedStudy(
        { runs: [{ feed: 0.08, factors: { pass: i + 1 } }] },
        { coefficients: times(1, rubbing), seed: i + 1 },
      ),
    );
    const series = { ...passes[0].study, runs: passes.map((pass) => pass.study.runs[0]) };
    const analyses = passes.map((pass) => pass.analyses[0]);
    const { method, groups, verdict, differences } = calibrate({ ...series, fit: { groupBy: ["pass"] } }, analyses);
    expect([method, verdict.level, differences![0].p]).toEqual(["waveform", "good", null]);
    expect(groups!.map(({ coefficients }) => coefficients.Kte! / TRUTH.Kte)).toEqual(
      [1, 1.4, 1.8, 2.2].map((each) => expect.closeTo(each, 1)),
    );
    const pooled = calibrate({ ...series, fit: { method: "waveform" } }, analyses);
    expect([pooled.verdict.level, pooled.warnings[0].code]).toEqual(["caution", "tool-life"]);
  });
});

describe("functions", () => {
  const bySpeed = ({ rpm }: Study["runs"][number]) => times((rpm! / 3000) ** -0.25);
  const speeds = typedCampaign(shuffled(design({ feed, rpm: [1500, 3000, 6000] })), { varyWith: ["speed"] }, bySpeed, {
    run: 0.003,
  });
  const cutAt = (rpm: number) => ({ rpm, feed: 0.08, depth: 3 });
  const calibration = calibrate(speeds);
  const set = { ...JSON.parse(JSON.stringify(calibration)), name: "Steel", simulated: false };

  it("follow a power of the speed with few terms, also between and past the speeds that were cut", () => {
    expect(calibration.verdict.level).toBe("good");
    expect(calibration.model.terms!.length).toBeLessThan(3);
    expect(calibration.levels!.map(({ factors }) => factors.speed)).toEqual([1500, 3000, 6000]);
    for (const rpm of [2100, 12_000]) {
      const { force } = predictMean(END_MILL, cutAt(rpm), calibratedLaw(set));
      expect(force[1] / slotMean(bySpeed({ rpm }), 0.08)[1]).toBeCloseTo(1, 1.7);
    }
    expect(codesOf(calibrate({ ...speeds, fit: {} }))).toContain("cutting-speed");
  });

  it("have bands that widen outside the range, in forces and in lobes", () => {
    const widths = [3000, 6000, 12_000, 24_000].map((rpm) => {
      const [low, high] = predictWithBands(set, END_MILL, cutAt(rpm)).mean[1]!;
      return (high - low) / low;
    });
    expect(widths[1]).toBeLessThan(2 * widths[0]);
    expect(widths[2]).toBeGreaterThan(5 * widths[1]);
    expect(widths[3]).toBeGreaterThan(1.5 * widths[2]);

    const mode = [{ frequency: 800, damping: 0.03, stiffness: 10 }];
    const plan = { tool: END_MILL, toolTip: { x: mode, y: mode } };
    const limitsOf = (source: Parameters<typeof stabilityChart>[0], rpm: number) =>
      stabilityChart(source, plan, [rpm], () => "", { method: "zero-order" }).limits[0];
    const [inside, outside] = [4000, 20_000].map((rpm) => {
      const { depth, low, high } = limitsOf({ set }, rpm);
      expect(depth / limitsOf({ law: linearLaw(bySpeed({ rpm })) }, rpm).depth).toBeCloseTo(1, 1);
      return high! / low!;
    });
    expect(inside).toBeLessThan(1.1);
    expect(outside).toBeGreaterThan(1.4);
  });

  const worn = design({ feed: [0.05, 0.1], pass: [1, 2, 3, 4, 5, 6] }).map((run, i) => ({
    ...run,
    factors: { pass: i + 1, ...([1, 4, 8, 11].includes(i) && { VB: 0.02 * i }) },
  }));
  const wear = typedCampaign(
    worn,
    { varyWith: ["VB"] },
    ({ factors }) => times(1, 1 + 5 * 0.02 * (Number(factors!.pass) - 1)),
    EXACT,
  );

  it("follow a wear that is measured now and then, and mark what was interpolated", () => {
    const result = calibrate(wear);
    expect(
      result.runs.map(({ role, interpolated }) => (role === "excluded" ? "-" : interpolated ? "i" : "m")).join(""),
    ).toBe("-miimiiimiim");
    expect([result.verdict.level, codesOf(result)]).toEqual(["good", ["unmeasured-wear"]]);
    expect(calibratedLaw(result, { VB: 0.1 }).edge[0]).toBeCloseTo(1.5 * TRUTH.Kte, 1);
    const warningsAt = (factors?: Record<string, number>) =>
      predictPlannedCut(
        { set: { ...result, name: "Worn", simulated: false }, factors },
        END_MILL,
        cutAt(3000),
        () => "",
      ).warnings.map(({ code }) => code);
    expect([warningsAt(), warningsAt({ VB: 0.1 }), warningsAt({ VB: 0.5 })]).toEqual([
      ["factor-assumed"],
      [],
      ["out-of-range"],
    ]);
  });

  it("name the run with text among a factor's numbers", () => {
    const runs = design({ feed, hardness: [30, 40, 50] });
    const study = withRun(
      typedCampaign(runs, { varyWith: ["hardness"] }, ({ factors }) => times(Number(factors!.hardness) / 40)),
      6,
      { factors: { hardness: "4O" } },
    );
    expect(messageOf(study, "factor-text")).toBe('Cut 7: Its hardness is "4O" and no number, so it was left out.');
    expect(calibrate(study).coefficients.Ktc! / TRUTH.Ktc).toBeCloseTo(1, 1);
  });

  it("say so where nothing varies", () => {
    const result = calibrate(
      parseStudy({ ...typedCampaign(design({ feed }), {}), fit: { varyWith: ["speed", "edge"] } }),
    );
    expect([result.model.terms, codesOf(result)]).toEqual([undefined, ["no-function", "no-function"]]);
  });

  it("belong to each group of a saved set, which a planned cut chooses by its factors", () => {
    const runs = shuffled(design({ feed, rpm: [1500, 6000], coolant: ["dry", "mql"] }));
    const truthOf = (run: Study["runs"][number]) =>
      times((run.rpm! / 3000) ** -0.2 * (run.factors!.coolant === "mql" ? 0.8 : 1));
    const saved = {
      ...plainly(typedCampaign(runs, { groupBy: ["coolant"], varyWith: ["speed"] }, truthOf, { run: 0.002 })),
      name: "Both",
      simulated: false,
    };
    const predicted = (factors?: Record<string, string>) =>
      predictPlannedCut({ set: saved, factors }, END_MILL, cutAt(4000), () => "");
    for (const coolant of ["dry", "mql"]) {
      const { mean, warnings } = predicted({ coolant });
      expect(mean[1] / slotMean(truthOf({ rpm: 4000, factors: { coolant } }), 0.08)[1]).toBeCloseTo(1, 1.7);
      expect(warnings).toEqual([]);
    }
    expect(predicted().warnings.map(({ code }) => code)).toEqual(["no-group"]);
  });
});

it("gives each run its power and removal rate", () => {
  const [run] = plainly(typedCampaign(design({ feed }), {}, undefined, EXACT)).runs;
  const [speed, removed] = [(Math.PI * 12 * 3000) / 60, (12 * 3 * 0.04 * 2 * 3000) / 60];
  expect(run.removalRate).toBeCloseTo(removed, 3);
  expect(run.power).toBeCloseTo((TRUTH.Ktc * removed + TRUTH.Kte * 3 * speed) / 1000, 3);
});

it.for([
  ["dies away from the tip", (kappa: number) => 1 + 0.8 * Math.exp(-kappa / 25)],
  ["grows with the height", (kappa: number) => 1.4 - 0.4 * (1 - Math.cos((kappa * Math.PI) / 180))],
  ["is steep at the tip", (kappa: number) => Math.sin((kappa * Math.PI) / 180) ** -0.25],
] as const)("follows a ball's coefficient that %s", ([, shape]) => {
  const tool = { shape: "ball", diameter: 10, flutes: 2, helix: 30 } as const;
  const law = {
    ...linearLaw(TRUTH),
    cutting: ({ kappa }: { kappa: number }) => [800 * shape(kappa), 250 * shape(kappa), 150 * shape(kappa)] as const,
  };
  const normal = normalNumbers(3);
  const cuts = [
    ...[0.4, 1.5, 4.5].flatMap((depth) => feed.map((each) => ({ depth, feed: each }))),
    ...[0.8, 3].map((depth) => ({ depth, feed: 0.09, role: "check" })),
  ];
  const runs = cuts.map((cut) => {
    const strength = "role" in cut ? 1 : 1 + 0.003 * normal();
    return {
      ...cut,
      mean: predictMean(tool, { rpm: 4000, depth: cut.depth, feed: cut.feed }, law).force.map(
        (force) => strength * force,
      ),
    };
  });
  const result = plainly(parseStudy({ tool, cut: { rpm: 4000 }, fit: { varyWith: ["edge"] }, runs }));
  const misses = [20, 40, 60, 80].map(
    (kappa) => coefficientAt(result, "Ktc", { edge: kappa }).value! / 800 / shape(kappa) - 1,
  );
  for (const run of result.runs.slice(-2)) expect(run.meanVectorError).toBeLessThan(1.5);
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.05);
});
