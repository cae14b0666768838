import { InputError } from "../../../calibration/input-error.js";
import type { ForceSignal } from "../../../calibration/signal/force-signal.js";
import { type Warning, warning, WARNINGS } from "../../../calibration/warnings.js";
import type { ReadOptions } from "../../../calibration/read-options.js";
import { isForce } from "../../../native-bridge/samples/headings.js";
import { torqueChannels } from "../../../native-bridge/samples/torque.js";
import { LIMITS } from "../table/limits.js";
import { obstacleError, RecordingFile } from "./recording-file.js";
import { aboutFile } from "../table/about-file.js";
import type { Recording } from "./recording.js";
import type { ReadContext } from "../table/table-reader.js";
import { DYNOWARE_TEXT } from "../csv/dynoware.js";

export interface SignalFile {
  signal: ForceSignal;
  warnings: Warning[];
}

/** `shareRead` tells how long the arrays will have to be, since copying them as they grow would rival the parsing. */
function collect(recording: Recording, shareRead: () => number): SignalFile {
  const { channels, gains } = recording;
  const kept = [
    ...channels.flatMap(({ role }, index) => (role ? { key: role, index, gain: 1 } : [])),
    ...torqueChannels(channels),
  ].map(({ key, index, gain }) => ({ key, index, gain: gain * gains[index], values: new Float64Array() }));
  let samples = 0;
  for (const block of recording.blocks()) {
    const end = samples + block[0].length;
    if (end > LIMITS.studySamples) {
      throw new InputError(
        `It has more than ${LIMITS.studySamples} samples. Import it, and give the study that run and a window.`,
      );
    }
    for (const channel of kept) {
      if (end > channel.values.length) {
        const larger = new Float64Array(
          Math.min(LIMITS.studySamples, Math.ceil((1.25 * end) / Math.max(shareRead(), 0.01))),
        );
        larger.set(channel.values.subarray(0, samples));
        channel.values = larger;
      }
      channel.values.set(block[channel.index], samples);
    }
    samples = end;
  }
  const { rate, warnings, obstacles } = recording.summary();
  if (rate === null || obstacles.length > 0) throw obstacleError(obstacles);

  const [x, y, z, tach, torque, moment] = ["x", "y", "z", "tach", "torque", "moment"].map((key) => {
    const channel = kept.find((candidate) => candidate.key === key);
    if (!channel) return null;
    const values = channel.values[channel.values.length > 2 * samples ? "slice" : "subarray"](0, samples);
    const { gain } = channel;
    if (gain !== 1) for (let i = 0; i < samples; i++) values[i] *= gain;
    return values;
  });
  return {
    signal: { rate, forces: [x, y, z], ...(tach && { tach }), ...(torque && { torque }), ...(moment && { moment }) },
    warnings,
  };
}

/** Reads the forces of one recording into memory, in newtons. Of several cycles it takes the first, and says so. */
export function readSignalFile(
  path: string,
  options: ReadOptions = {},
  progress?: ReadContext["progress"],
): SignalFile {
  return aboutFile(path, () => {
    let shareRead = 0;
    const file = new RecordingFile(path, options, (fraction) => {
      shareRead = fraction;
      progress?.(fraction);
    });
    let found: SignalFile | undefined;
    let refusal: InputError | undefined;
    const withForces: string[] = [];
    for (const recording of file.recordings()) {
      const hasForces = recording.roles.some(isForce);
      if (hasForces) withForces.push(recording.name || String(file.tables.length));
      if (hasForces && !found) {
        found = collect(recording, () => shareRead);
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
    if (file.format !== DYNOWARE_TEXT) throw new InputError(`${message} ${WARNINGS["several-recordings"].cure}`);
    found.warnings.push(warning("several-recordings", `${message} The first was used.`));
    return found;
  });
}
