import { expect, it } from "vitest";
import {
  analyseStudyRun,
  calibrate,
  COEFFICIENT_NAMES,
  type Proposal,
  type Study,
} from "../../../calibration/index.js";
import { missedCoefficients } from "../../lab/lab.js";
import type { Scene } from "../../lab/scenes.js";
import { labStudy } from "./lab-study.js";
import { codesOf, normalNumbers, TRUTH, typedStudy } from "./simulated-study.js";

function heeding(study: Study, { axes = study.axes, tool, cuts }: Proposal = {}): Study {
  const runs = study.runs.map((entry, i) => {
    const { run: _, ...change } = cuts?.find(({ run }) => run === i) ?? {};
    return { ...entry, ...change };
  });
  return { ...study, axes, tool: { ...study.tool, ...tool }, runs };
}

it.each<[Scene[], number, string[]]>([
  [["wrong-width"], 3, ["width"]],
  [["wrong-width", "ringing", "runout"], 2, ["width"]],
  [["wrong-width", "no-helix"], 5, ["width", "helix"]],
  [["wrong-direction", "ringing"], 2, ["direction"]],
  [["wrong-flutes"], 2, ["flutes"]],
  [["xy-swapped"], 3, ["axes"]],
  [["feed-typo"], 1, ["feed"]],
  [["runs-swapped", "ringing"], 2, ["swapped"]],
  [["feed-per-rev"], 1, ["feed-per-revolution"]],
])("names %j (seed %i), and its proposal gives the right coefficients", (scenes, seed, expected) => {
  const { fit, study, recordings, truth } = labStudy(scenes, seed);
  const { causes, warnings, verdict } = fit();
  expect(causes.filter((code) => code !== "ringing")).toEqual(expected);
  expect(verdict.level).toBe("unusable");

  const mended = warnings.reduce((each, { proposal }) => heeding(each, proposal), study);
  const analyses = recordings.map(({ signal }, i) => analyseStudyRun(mended, i, signal));
  const result = calibrate({ ...mended, fit: { method: "mean", runout: scenes.includes("runout") } }, analyses);
  expect(missedCoefficients(truth, result.coefficients)).toEqual([]);
  expect(result.verdict.level).not.toBe("unusable");
});

it.each<[Scene, string]>([
  ["feed-typo", "feed"],
  ["runs-swapped", "swapped"],
])("finds %s among only three runs, from their shapes", (scene, code) => {
  expect(labStudy(scene, 3, { feeds: [0.04, 0.07, 0.1] }).fit().causes).toEqual([code]);
});

it("names a mistyped feed although the other runs agree far better than that one does", () => {
  const study = typedStudy({}, (mean, run) => (run === 3 ? [mean[0] + 0.3, mean[1], mean[2] - 0.2] : mean));
  const { warnings } = calibrate({ ...study, runs: study.runs.with(3, { ...study.runs[3], feed: 1 }) });
  expect(warnings[0]).toMatchObject({ code: "feed", proposal: { cuts: [{ run: 3, feed: 0.1 }] } });
});

it("finds a helix that was left out, and fits no mode to hide it", () => {
  const { fit } = labStudy("no-helix", 2, { helix: 45, depth: 4 });
  const result = fit({ fit: { method: "waveform", ringing: { source: "fitted" } } });
  expect(result.warnings).toMatchObject([
    { code: "helix", proposal: { tool: { helix: 45 } } },
    { code: "no-mode", causedBy: "helix" },
  ]);
  expect(result.ringing).toBeNull();
  expect(fit()).toMatchObject({
    missed: [],
    verdict: { summary: expect.stringContaining("for mean forces but not for peaks") },
  });
});

it.each<Scene[]>([["wear"], ["wear", "ringing"], ["wear", "four-flute-slot"]])(
  "sees %s %s at rising feeds, and gives the sharp tool's Ktc",
  (...scenes) => {
    const { fit, truth } = labStudy(scenes, 1);
    const { causes, warnings } = fit();
    expect(causes).toEqual(["wear"]);
    expect(Number(/Ktc is (\d+)/.exec(warnings[0].message)![1]) / truth.Ktc).toBeCloseTo(1, 1);
  },
);

it("sees wear in typed means whose first feed is repeated at the end", () => {
  const random = normalNumbers(2);
  const runs = [0.08, 0.04, 0.12, 0.06, 0.1, 0.08].map((feed) => ({ feed }));
  const edge = [-TRUTH.Kre, TRUTH.Kte].map((k) => (6 * k) / Math.PI).concat(-3 * TRUTH.Kae);
  const worn = typedStudy({ runs }, (mean, run) =>
    mean.map((force, axis) => force + 0.08 * run * edge[axis] + 0.3 * random()),
  );
  expect(codesOf(calibrate(worn))).toEqual(["wear"]);
});

it("takes a size effect for neither wear nor another width, and tells a waveform fit of it", () => {
  const { fit } = labStudy("size-effect", 3);
  expect(fit()).toMatchObject({ missed: [], verdict: { level: "good" }, refined: { allowsFor: ["sizeEffect"] } });
  expect(fit({ fit: { method: "waveform" } })).toMatchObject({ causes: ["nonlinear"] });
});

it("doubts a Ktc that is too low for the material, as a feed per revolution gives, but offers no button", () => {
  const { warnings, verdict } = calibrate(typedStudy({ material: "C45 steel" }));
  expect(warnings).toMatchObject([{ code: "low-coefficient", message: expect.stringContaining("per revolution") }]);
  expect([warnings[0].proposal, verdict.level]).toEqual([undefined, "caution"]);
  expect(codesOf(calibrate(typedStudy({ material: "AISI 1045" })))).toEqual(["low-coefficient"]);
  for (const material of ["Al 7075", "Brass C36", "PEEK, lot 304"])
    expect(calibrate(typedStudy({ material })).warnings).toEqual([]);
});

it("names each coefficient whose interval runout breaks, the edge ones too", () => {
  const { fit, truth } = labStudy("runout", 2, { eccentricity: { size: 0.003, angle: 20 }, pitch: [180, 180] });
  const { intervals, coefficients, warnings } = fit();
  const broken = COEFFICIENT_NAMES.filter((name) => {
    const [low, high] = intervals[name]!;
    return (
      (truth[name] < low || truth[name] > high) &&
      Math.abs(coefficients[name]! - truth[name]) > 0.03 * (name.endsWith("c") ? truth.Ktc : truth.Kre)
    );
  });
  expect(broken.some((name) => name.endsWith("e"))).toBe(true);
  expect(warnings).toMatchObject([{ code: "runout" }]);
  for (const name of broken) expect(warnings[0].message).toContain(name);
});

it.each<Scene>(["harsh", "micro", "variable-pitch"])("blames the study of %s recordings for nothing", (scene) => {
  const { causes } = labStudy(scene, 2, scene === "micro" ? { rate: 20_000 } : {}).fit();
  // The harsh scene's spindle does slip.
  const present = ["runout", "ringing", "undersampled", "interference", scene === "harsh" && "speed"];
  expect(causes.filter((code) => !present.includes(code))).toEqual([]);
});
