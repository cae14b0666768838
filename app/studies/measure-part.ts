// A part's recording, laid over its program.
import { createHash } from "node:crypto";
import { InputError, wordsOfError } from "../../calibration/input-error.js";
import { layOver, type Overlay } from "../../calibration/part/overlay/lay-over.js";
import { stepsOf } from "../../calibration/part/steps.js";
import { say } from "../../calibration/phrase.js";
import type { ForceSignal } from "../../calibration/signal/force-signal.js";
import { nameOfRun, type ProjectStudyRun, type Study } from "../../calibration/study.js";
import type { Warning } from "../../calibration/warnings.js";
import type { Run } from "../contract/project.js";
import type { RunSource } from "../contract/studies.js";
import { partOf } from "../formats/gcode/part.js";
import { LIMITS } from "../formats/table/limits.js";
import { provenanceOf } from "../presentation/run-scales.js";
import type { Job } from "../runtime/job.js";
import { signalOfFile } from "./run-signal.js";

export interface MeasuredPart {
  overlay: Overlay;
  source: RunSource;
  /** What went wrong while it was recorded or read. */
  warnings: Warning[];
}

/** An overlay holds some numbers for every step of its path, so few are kept. */
const CACHED_OVERLAYS = 4;
const cache = new Map<string, Omit<MeasuredPart, "source">>();

export function measurePart(
  study: Study,
  index: number,
  entry: ProjectStudyRun,
  stored: Run | undefined,
  job: Job,
  progress: (fraction: number) => void,
): MeasuredPart {
  const [{ tool, tools, axes, conventions }, name] = [study, nameOfRun(study, index)];
  if (study.frame === "rotating")
    throw new InputError(
      `${name}: A part's recording must come from a dynamometer on the table, and not a rotating one.`,
    );
  const lay = (signal: ForceSignal): Overlay => {
    const part = partOf(study, entry);
    try {
      return layOver(part, stepsOf(part), signal, { axes, conventions, onProgress: progress });
    } catch (error) {
      throw error instanceof InputError ? new InputError(say`${name}: ${wordsOfError(error)}`) : error;
    }
  };
  if (!stored) {
    if (entry.file === undefined) throw new InputError(`${name} has no forces. Give it the recording of its program.`);
    const { signal, source, warnings } = signalOfFile(entry.file, entry, () => progress(0));
    return { overlay: lay(signal), source, warnings };
  }
  if (stored.status === "recording") throw new InputError(`"${stored.name}" is still recording. Stop it first.`);
  if (stored.samples > LIMITS.studySamples)
    throw new InputError(`${name}: It has more than ${LIMITS.studySamples} samples. Split it.`);
  const samples = [job.reader().path, stored.id, stored.createdAt, stored.samples, stored.scaling];
  const all = [samples, tool, tools, axes, conventions, entry.gcode, entry.stock, entry.compensation];
  const key = createHash("sha256").update(JSON.stringify(all)).digest("hex");
  let laid = cache.get(key);
  if (!laid) {
    const { signal, warnings } = job.reader().readSignal(stored, 0, stored.samples);
    cache.set(key, (laid = { overlay: lay(signal), warnings }));
    if (cache.size > CACHED_OVERLAYS) cache.delete([...cache.keys()][0]);
  }
  const source: RunSource = { kind: "stored", simulated: stored.simulated, rate: stored.rate, ...provenanceOf(stored) };
  return { overlay: laid.overlay, source, warnings: [...stored.warnings, ...laid.warnings] };
}
