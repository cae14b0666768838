import { expect, it } from "vitest";
import { analyseStudyRun, calibrate } from "../../../calibration/index.js";
import type { Scene } from "../../lab/scenes.js";
import { labStudy } from "./lab-study.js";

const meanError = (found: (number | null)[], onTool: number[]) =>
  Math.hypot(...onTool.map((force, axis) => found[axis]! + force)) / Math.hypot(...onTool);

it.each<[Scene[], number]>([
  [["coolant"], 3],
  [["hand-touch", "drift"], 2],
  [["reset-step"], 6],
  [["rapid-bump", "hum"], 5],
  [["narrow-up", "coolant", "reset-step"], 1],
  [["four-flute-slot", "coolant"], 4],
])("takes the zero from the level air beside the cut, and no offset for a cut: %j", (scenes, seed) => {
  const { analyses, recordings, fit } = labStudy(scenes, seed);
  analyses.forEach(({ mean }, i) => expect(meanError(mean, recordings[i].mean)).toBeLessThan(0.015));
  expect(fit()).toMatchObject({ missed: [], verdict: { level: "good" } });
});

it("takes the zero from the air that is given, and refuses air in the cut", () => {
  const { study, recordings, analyses } = labStudy("coolant", 3, { feeds: [0.05] });
  const withAir = (air: [number, number][]) =>
    analyseStudyRun({ ...study, runs: [{ ...study.runs[0], air }] }, 0, recordings[0].signal);
  // The jet is still off, and pushes with at least 8 N.
  const dry = withAir([[0, 0.3]]);
  expect(dry.air).toEqual([[0, 0.3]]);
  expect(dry.mean[2]! - analyses[0].mean[2]!).toBeLessThan(-7);
  expect(withAir([]).zero).toEqual([]);
  expect(() => withAir([[0, dry.window[1]]])).toThrow(/air from 0.00 .* overlaps/);
});

it("names a zero that steps during the cut", () => {
  const { study, recordings } = labStudy("clean", 3, { feeds: [0.05] });
  const [{ signal, window, mean }] = recordings;
  const z = signal.forces[2];
  for (let i = Math.round(window![0] * signal.rate); i < z.length; i++) z[i] += 0.3 * Math.hypot(...mean);
  expect(analyseStudyRun(study, 0, signal).warnings).toMatchObject([{ code: "zero-step" }]);
});

it("leaves out the end of a long entry, where only the shape is still changing", () => {
  const { fit, analyses, recordings, truth } = labStudy("long-entry", 1);
  const [engaged, leaving] = recordings[0].window!;
  expect(analyses[0].window[0]).toBeGreaterThan(engaged - 0.3 * (leaving - engaged));
  const result = fit({ fit: { method: "waveform" } });
  expect(result.coefficients.Ktc! / truth.Ktc).toBeCloseTo(1, 1.5);
  expect(result.warnings).toEqual([]);
});

it.each([0.1, 0.6])("ends a steady cut where the cable was pulled, though it is back %f s after the exit", (late) => {
  const { study, recordings, analyses } = labStudy("clean", 2, { feeds: [0.05] });
  const [{ signal, window, mean }] = recordings;
  const [pulled, back] = [(window![0] + 2 * window![1]) / 3, analyses[0].extent[1] + late];
  for (const axis of signal.forces) axis.fill(NaN, pulled * signal.rate, back * signal.rate);
  const run = analyseStudyRun(study, 0, signal);
  expect(run.window[1]).toBeCloseTo(pulled, 1);
  expect(run.air.every(([from, to]) => to < pulled || from >= back - 0.001)).toBe(true);
  expect(meanError(run.mean, mean)).toBeLessThan(0.003);
});

it.each([1, 2, 4])("keeps the speed through chatter that dwarfs the teeth, and names it (seed %i)", (seed) => {
  const { fit, recordings } = labStudy(seed === 2 ? "chatter" : ["chatter", "four-flute-slot"], seed, { rate: 10_000 });
  const { runs, causes, verdict } = fit();
  runs.forEach(({ rpm }, i) => expect(rpm / recordings[i].rpm).toBeCloseTo(1, 1.5));
  expect([causes, verdict.level]).toEqual([["chatter"], "unusable"]);
});

it.each<[Scene[], number]>([
  [["short-block"], 1],
  [["short-block"], 4],
  [["short-block", "harsh"], 3],
])("says that a short block gives no steady cut: %j, seed %i", (scenes, seed) => {
  const { causes, verdict } = labStudy(scenes, seed).fit();
  expect([causes[0], verdict.level]).toEqual(["short-cut", "unusable"]);
});

it("says what a spindle's slip does to Ktc, which the measured speeds then mend", () => {
  const { fit, study, analyses, truth } = labStudy("droop", 3);
  const { coefficients, intervals, warnings, refined } = fit();
  expect(intervals.Ktc![0]).toBeGreaterThan(truth.Ktc);
  expect(warnings).toMatchObject([{ code: "speed" }]);
  expect(Number(/Ktc from .* to ([\d.]+)/.exec(warnings[0].message)![1]) / truth.Ktc).toBeCloseTo(1, 2);
  expect(refined!.coefficients.Ktc! / truth.Ktc).toBeCloseTo(1, 2);
  expect(coefficients.Ktc! / truth.Ktc).toBeGreaterThan(1.01);

  const runs = study.runs.map((run, i) => {
    const { rpm } = analyses[i];
    return { ...run, rpm, feed: (run.feed! * study.cut!.rpm!) / rpm };
  });
  expect(calibrate({ ...study, runs }, analyses).warnings).toEqual([]);
});
