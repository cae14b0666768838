// The cut length and cutting time of a study's runs. They are known only once the recordings have been analysed.
import { type Factors, factorNames, levelOf, PASS, TOOL, TOTALS, WEAR } from "../../calibration/model/factors.js";
import { tableFeedOf } from "../../calibration/model/noted-cut.js";
import { type TimedRun, toolTotals } from "../../calibration/model/tool-totals.js";
import type { CompleteStudy } from "../../calibration/study.js";
import type { Run } from "../contract/project.js";
import { runsOfTool, timedRun } from "../presentation/tool-history.js";
import { summary } from "../runs/review/summary-job.js";
import type { Job } from "../runtime/job.js";
import type { StoredRuns } from "./complete-study.js";
import type { MeasuredRun } from "./measure-runs.js";

/** Seconds in the material, of stored runs that no study has analysed. */
const known = new Map<string, number | undefined>();

function timedOutside(run: Run, job: Job): TimedRun {
  const key = JSON.stringify([job.reader().path, run.id, run.createdAt, run.samples, run.conditions.cut?.rpm]);
  if (!known.has(key)) known.set(key, timedRun(run, summary(run, job)).seconds);
  return { ...timedRun(run), seconds: known.get(key) };
}

export const fitsTotals = ({ fit = {} }: CompleteStudy): boolean =>
  [...(fit.varyWith ?? []), ...(fit.groupBy ?? [])].some((name) => TOTALS.includes(name));

/** The project's earlier runs that wore the study's tools too. */
function runsOutside({ tool, runs }: CompleteStudy, stored: StoredRuns, job: Job): Run[] {
  const own = stored.flatMap((run) => run ?? []);
  if (own.length === 0) return [];
  const held = new Set(own.flatMap(({ id, parent }) => [id, parent]));
  const tools = new Set(runs.map((run) => levelOf(run, TOOL)));
  const last = Math.max(...own.map(({ id }) => id));
  return runsOfTool(job.reader().runs(), tool, own[0].simulated).filter(
    ({ id, conditions }) => id < last && !held.has(id) && tools.has(levelOf(conditions, TOOL)),
  );
}

/**
 * What is added up for each run. The project's runs outside the study count too, but are read only for a study of
 * wear. Any other study then goes without totals, and never with wrong ones.
 */
export function totalsOfStudy(study: CompleteStudy, stored: StoredRuns, measured: MeasuredRun[], job: Job): Factors[] {
  const outside = runsOutside(study, stored, job);
  const isOfWear = fitsTotals(study) || factorNames(study.runs).some((name) => [WEAR, PASS, TOOL].includes(name));
  if (outside.length > 0 && !isOfWear) return study.runs.map(() => ({}));
  const recordings = study.runs.map(({ id, file, table }, i) => JSON.stringify([id ?? file ?? `#${i}`, table]));
  const uses = new Map<string, number>();
  for (const recording of recordings) uses.set(recording, (uses.get(recording) ?? 0) + 1);
  const own = study.runs.map((entry, i): TimedRun & { id?: number } => {
    const seconds = measured[i].analysis?.cuttingTime;
    const tableFeed = tableFeedOf(entry, study.tool);
    // Windows of one recording share its time.
    return { ...entry, tableFeed, seconds: seconds && seconds / Number(uses.get(recordings[i])) };
  });
  const all = [...own, ...outside.map((run) => ({ ...timedOutside(run, job), id: run.id }))];
  if (all.every(({ id }) => id !== undefined)) all.sort((one, other) => Number(one.id) - Number(other.id));
  const totals = new Map(toolTotals(all).map((each, i) => [all[i], each]));
  return own.map((run) => totals.get(run) ?? {});
}
