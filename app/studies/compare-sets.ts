// Saved sets against each other, by the test of a campaign's factor. Each set is one level.
import { testFactor, type TestedRun } from "../../calibration/fit/campaign/factor-test.js";
import { isFitted, setupOf } from "../../calibration/fit/observation.js";
import { observeStudy } from "../../calibration/fit/observe-study.js";
import type { ProjectStudy } from "../../calibration/study.js";
import { type CoefficientSet, FIT_ON_VIEW, type SetComparison, type StudyResult } from "../contract/studies.js";
import { compareSets } from "../presentation/set-tables.js";
import type { Job } from "../runtime/job.js";
import { setNamed } from "../runtime/saved-sets.js";
import { fitStudy, measureStudy } from "./calibrate-study.js";
import { plainStudy } from "./complete-study.js";
import { keptMeasurements } from "./library.js";
import type { MeasuredRun } from "./measure-runs.js";
import { isSameRun, type KnownRun } from "./same-run.js";

type Measured = { set: Pick<CoefficientSet, keyof CoefficientSet & (keyof StudyResult | "name")>; runs: MeasuredRun[] };

/** The functions of the `first` set stand for those of both. */
function testedRuns({ set, runs }: Measured, first: Measured["set"], apart: string): TestedRun[] {
  const study = plainStudy(set.study);
  const setup = { ...setupOf(study), tool: set.tool, conventions: first.conventions, terms: first.model.terms };
  const analyses = runs.map(({ analysis }) => analysis);
  return observeStudy(study, setup, analyses)
    .filter(isFitted)
    .map((run) => ({ ...run, apart, together: "" }));
}

/** `study` is one more, which is fitted for this. */
export function compareSaved({ names, study }: { names: string[]; study?: ProjectStudy }, job: Job): SetComparison {
  const all = names.map((name): Measured => {
    const set = setNamed(job.reader(), name);
    return { set, runs: keptMeasurements(job.reader(), set) };
  });
  if (study) {
    const measured = measureStudy(study, job);
    all.push({
      set: { ...fitStudy(measured, undefined, { unchecked: true }), name: FIT_ON_VIEW },
      runs: measured.runs,
    });
  }
  const [first] = all;
  const fittedOf = ({ set, runs }: Measured): KnownRun[] =>
    set.study.runs.flatMap((entry, i) =>
      (entry.role ?? "fit") === "fit" ? { ...entry, analysis: runs.at(i)?.analysis } : [],
    );
  const own = fittedOf(first);
  const tests = all.slice(1).map((other) => {
    const shareRuns = fittedOf(other).some((run) => own.some((each) => isSameRun(each, run)));
    const runs = (): TestedRun[] => [
      ...testedRuns(first, first.set, "first"),
      ...testedRuns(other, first.set, "other"),
    ];
    const hasPart = [first, other].some(({ set }) => set.study.runs.some(({ program }) => program !== undefined));
    return { shareRuns, p: shareRuns || hasPart ? null : testFactor(runs()) };
  });
  return compareSets(
    all.map(({ set }) => set),
    tests,
  );
}
