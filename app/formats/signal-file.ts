import { basename } from "node:path";
import { InputError } from "../../calibration/input-error.js";
import type { ForceSignal } from "../../calibration/signal/force-signal.js";
import type { Warning } from "../../calibration/warning.js";
import type { ReadOptions } from "../contract/read-options.js";
import { isForce } from "./column-roles.js";
import { LIMITS } from "./limits.js";
import { aboutFile, obstacleError, RecordingFile } from "./recording-file.js";
import type { Recording } from "./recording.js";
import type { ReadContext } from "./table-reader.js";

export interface SignalFile {
  signal: ForceSignal;
  warnings: Warning[];
}

function collect(recording: Recording): SignalFile {
  const blocks: Float64Array[][] = [];
  let samples = 0;
  for (const block of recording.blocks()) {
    samples += block[0]?.length ?? 0;
    if (samples > LIMITS.studySamples) {
      throw new InputError(
        `It has more than ${LIMITS.studySamples} samples. Import it, and give the study that run and a window.`,
      );
    }
    blocks.push(block.map((values, i) => (recording.channels[i].role ? values.slice() : values)));
  }
  const { rate, warnings, obstacles } = recording.summary();
  if (rate === null || obstacles.length > 0) throw obstacleError(obstacles);

  const channel = (role: string): Float64Array | null => {
    const index = recording.channels.findIndex((candidate) => candidate.role === role);
    if (index < 0) return null;
    const values = new Float64Array(samples);
    let filled = 0;
    for (const block of blocks) {
      values.set(block[index], filled);
      filled += block[index].length;
    }
    const gain = recording.gains[index];
    if (gain !== 1) for (let i = 0; i < samples; i++) values[i] *= gain;
    return values;
  };
  const tach = channel("tach");
  return { signal: { rate, forces: [channel("x"), channel("y"), channel("z")], ...(tach && { tach }) }, warnings };
}

/** Reads the forces of one recording into memory, in newtons. Of several cycles it takes the first, and says so. */
export function readSignalFile(
  path: string,
  options: ReadOptions = {},
  progress?: ReadContext["progress"],
): SignalFile {
  try {
    const file = new RecordingFile(path, options, progress);
    let found: SignalFile | undefined;
    let refusal: InputError | undefined;
    const withForces: string[] = [];
    for (const recording of file.recordings()) {
      const hasForces = recording.roles.some(isForce);
      if (hasForces) withForces.push(recording.name || String(file.tables.length));
      if (hasForces && !found) {
        found = collect(recording);
        found.warnings.unshift(...file.takeWarnings());
        continue;
      }
      recording.skip();
      refusal ??= obstacleError(recording.summary().obstacles);
      file.takeWarnings();
    }
    if (!found) throw refusal;
    found.warnings.push(...file.takeWarnings());
    if (withForces.length === 1) return found;
    const message = `The file holds several recordings: ${withForces.join(", ")}.`;
    const cure = 'Choose one with "table".';
    if (file.format !== "DynoWare text") throw new InputError(`${message} ${cure}`);
    found.warnings.push({ code: "several-recordings", message: `${message} The first was used.`, cure });
    return found;
  } catch (error) {
    throw aboutFile(basename(path), error);
  }
}
