import { analyseStudyRun } from "../../calibration/fit/index.js";
import type { PartAnalysis } from "../../calibration/fit/stretches.js";
import { InputError } from "../../calibration/input-error.js";
import type { TimeWindow } from "../../calibration/signal/force-signal.js";
import type { RunAnalysis } from "../../calibration/signal/run-analysis.js";
import type { Study, ProjectStudyRun } from "../../calibration/study.js";
import type { Warning } from "../../calibration/warnings.js";
import type { Run } from "../contract/project.js";
import type { RunSource } from "../contract/studies.js";
import { provenanceOf } from "../presentation/run-scales.js";
import type { Job } from "../runtime/job.js";
import { LIMITS } from "../formats/table/limits.js";
import { measurePart } from "./measure-part.js";
import { signalOfFile } from "./run-signal.js";

/** A run's recording, reduced to what the fit needs. */
export interface MeasuredRun {
  /** Null for typed means. */
  analysis: RunAnalysis | null;
  /** In place of that, for a run with a program. */
  part?: PartAnalysis;
  source: RunSource;
  /** What went wrong while it was recorded or read. */
  warnings: Warning[];
}

type Analysed = Pick<MeasuredRun, "analysis" | "warnings">;

/** An analysis takes about 300 kB. Ticking, axes, groups and fit settings change none, so a refit reads no samples. */
const CACHED_ANALYSES = 100;
const cache = new Map<string, Analysed>();

/** It holds a whole study, however large. */
function cached(key: string, { runs }: Study, analyse: () => Analysed): Analysed {
  const analysed = cache.get(key) ?? analyse();
  cache.delete(key);
  cache.set(key, analysed);
  for (const oldest of cache.keys()) {
    if (cache.size <= CACHED_ANALYSES + runs.length) break;
    cache.delete(oldest);
  }
  return analysed;
}

/** The whole run, with its air cuts; of one too long for the memory, what surrounds the window. */
function samplesToRead(run: Run, window: TimeWindow | undefined): [from: number, to: number] {
  const limit = LIMITS.studySamples;
  if (run.samples <= limit) return [0, run.samples];
  if (!window || (window[1] - window[0]) * run.rate > limit) {
    throw new InputError(`${run.name}: It has more than ${limit} samples. Give it a shorter window, or split it.`);
  }
  const from = Math.max(0, Math.round(((window[0] + window[1]) * run.rate - limit) / 2));
  return [from, from + limit];
}

function analyseStored(study: Study, index: number, run: Run, job: Job): Analysed {
  const entry = study.runs[index];
  const [from, to] = samplesToRead(run, entry.window);
  const { signal, warnings } = job.reader().readSignal(run, from, to);
  const later = ([start, end]: TimeWindow, samples: number): TimeWindow => [
    start + samples / run.rate,
    end + samples / run.rate,
  ];
  const air = entry.air?.map((stretch) => later(stretch, -from));
  const runs = study.runs.with(index, { ...entry, window: entry.window && later(entry.window, -from), air });
  const analysis = analyseStudyRun({ ...study, runs }, index, signal);
  const times = {
    window: later(analysis.window, from),
    extent: later(analysis.extent, from),
    air: analysis.air.map((stretch) => later(stretch, from)),
  };
  return { analysis: { ...analysis, ...times, zeroedBefore: run.zeroed }, warnings };
}

function measureStored(study: Study, index: number, run: Run, job: Job): MeasuredRun {
  if (run.status === "recording") throw new InputError(`"${run.name}" is still recording. Stop it, or leave it out.`);
  const { rpm, window, air } = study.runs[index];
  const { flutes, pitch } = study.tool;
  const samples = [job.reader().path, run.id, run.createdAt, run.samples, run.scaling];
  const key = JSON.stringify([samples, rpm, window, air, flutes, pitch, study.frame === "rotating"]);
  const { analysis, warnings } = cached(key, study, () => analyseStored(study, index, run, job));
  return {
    analysis,
    source: { kind: "stored", simulated: run.simulated, rate: run.rate, ...provenanceOf(run) },
    warnings: [...run.warnings, ...warnings],
  };
}

/** Reads and analyses one run. `entry` is the run as written, and `study` the checked one. */
export function measureRun(
  study: Study,
  index: number,
  entry: ProjectStudyRun,
  stored: Run | undefined,
  job: Job,
): MeasuredRun {
  const { file, simulated = false } = entry;
  const progress = (fraction: number): void => job.progress((index + fraction) / study.runs.length, entry.name);
  progress(0);
  if (entry.program !== undefined) {
    const { overlay, ...read } = measurePart(study, index, entry, stored, job, progress);
    const { time: _time, pace: _pace, measured: _measured, ...part } = overlay;
    return { analysis: null, part, ...read };
  }
  if (stored) return measureStored(study, index, stored, job);
  if (file === undefined) return { analysis: null, source: { kind: "means", simulated }, warnings: [] };
  const { signal, source, warnings, zeroed } = signalOfFile(file, entry, progress);
  return { analysis: { ...analyseStudyRun(study, index, signal), zeroedBefore: zeroed }, source, warnings };
}
