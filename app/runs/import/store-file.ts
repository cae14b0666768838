import { basename, parse } from "node:path";
import type { Conditions } from "../../../calibration/model/conditions.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { BLOCK_SAMPLES } from "../../../native-bridge/store/block-table.js";
import type { Run } from "../../../native-bridge/store/run.js";
import { diagonalScaling } from "../../../native-bridge/store/scaling.js";
import type { ImportSource } from "../../contract/import.js";
import type { Job } from "../../runtime/job.js";
import { isForce } from "../../../native-bridge/samples/headings.js";
import { obstacleError, RecordingFile } from "../../formats/reading/recording-file.js";
import { asExported, readExportedRun } from "../../formats/csv/exported-run.js";
import { aboutFile } from "../../formats/table/about-file.js";
import type { Recording } from "../../formats/reading/recording.js";

/** Values per commit: enough to hide the disk's sync, and few enough not to keep a recording beside it waiting. */
const VALUES_PER_COMMIT = 400_000;

/** Regroups a recording's samples into whole stored blocks, so that none is written twice. */
function* commits(recording: Recording): Generator<Float64Array[]> {
  const length = BLOCK_SAMPLES * Math.ceil(VALUES_PER_COMMIT / BLOCK_SAMPLES / recording.channels.length);
  const buffer = recording.channels.map(() => new Float64Array(length));
  let filled = 0;
  for (const block of recording.blocks()) {
    for (let from = 0; from < block[0].length;) {
      const to = Math.min(block[0].length, from + length - filled);
      block.forEach((values, channel) => buffer[channel].set(values.subarray(from, to), filled));
      filled = (filled + to - from) % length;
      from = to;
      if (filled === 0) yield buffer;
    }
  }
  if (filled > 0) yield buffer.map((values) => values.subarray(0, filled));
}

interface StoreOptions {
  /** For conditions that go by a run's name. */
  conditionsOf?(runName: string): Conditions;
  /** Is shown the stored runs that give the file's first recording already. If it picks one, nothing is stored. */
  reuse?(twins: Run[]): Run | undefined;
}

/** Whether a run with the same readings still gives what a file gives: its forces, and any history that came with them. */
function standsFor(run: Run, fresh: Run): boolean {
  const history = ({ zeroed, provenance, marks, warnings }: Run): string =>
    JSON.stringify([zeroed, provenance?.correction, marks, warnings]);
  return !run.correction && (!fresh.provenance || history(run) === history(fresh));
}

/** Stores each recording with forces as a run: all of them, or none. */
export function storeFile(
  { path, options, name = parse(path).name, conditions, axes, simulated = false }: ImportSource,
  job: Job,
  { conditionsOf, reuse }: StoreOptions = {},
): Run[] {
  const origin = basename(path);
  const staged: { id: number; fullName: string }[] = [];
  const store = (): Run[] => {
    const file = new RecordingFile(path, options, (fraction) => job.progress(fraction, origin));
    const passedOver: Warning[] = [];
    const exported = readExportedRun(path, passedOver);
    let obstacles: Warning[] = [];
    for (const recording of file.recordings()) {
      if (!recording.roles.some(isForce)) {
        recording.skip();
        obstacles = recording.summary().obstacles;
        file.takeWarnings();
        passedOver.push(warning("left-out", `"${file.tables.at(-1)}" names no forces, and was left out.`));
        continue;
      }
      const fullName = `${name.slice(0, 140)} ${file.tables.at(-1)?.slice(0, 50)}`;
      const plain = staged.length === 0 && (options.table === undefined || name !== parse(path).name);
      const writer = job.writer();
      const id = writer.stageRun({
        name: plain ? name.slice(0, 190) : fullName,
        source: "imported",
        origin,
        simulated,
        // The true rate is known only after the last row.
        rate: 1,
        channels: recording.channels,
        scaling: diagonalScaling(recording.gains),
        conditions: conditionsOf?.(recording.name ? fullName : name) ?? conditions,
        axes,
        notes: exported?.notes,
        zeroed: exported?.zeroed,
        provenance: exported?.provenance,
      });
      staged.push({ id, fullName });
      let samples = 0;
      for (const block of commits(recording)) samples = writer.append(id, block);
      const { rate, lost, marks, warnings, obstacles: found } = recording.summary();
      if (rate === null || found.length > 0) throw obstacleError(found);
      const held = asExported({ rate, samples, marks, warnings: [...file.takeWarnings(), ...warnings] }, exported);
      writer.amendRun(id, held.rate, {
        lost,
        marks: held.marks,
        warnings: [...passedOver.splice(0), ...held.warnings],
      });
    }
    if (staged.length === 0) throw obstacleError(obstacles);

    job.progress(1, origin);
    const writer = job.writer();
    const fresh = writer.run(staged[0].id);
    const twin = reuse?.(writer.twinsOf(fresh).filter((run) => standsFor(run, fresh)));
    if (twin) {
      writer.discardRuns(staged.map(({ id }) => id));
      return [twin];
    }
    const [first, ...others] = writer.publishRuns(staged.map(({ id }) => id));
    if (others.length === 0) return [first];
    // Only now is it known that the first needs its table's name too.
    return [...writer.relabelRuns([{ id: first.id, name: writer.freeRunName(staged[0].fullName) }]), ...others];
  };
  try {
    return aboutFile(path, store);
  } catch (error) {
    if (staged.length > 0) job.writer().discardRuns(staged.map(({ id }) => id));
    throw error;
  }
}
