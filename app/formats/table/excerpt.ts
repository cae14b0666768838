import { InputError } from "../../../calibration/input-error.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { BLOCK_SAMPLES } from "../../../native-bridge/store/block-table.js";
import type { ProjectReader } from "../../../native-bridge/store/project-reader.js";
import type { Channel, Run } from "../../../native-bridge/store/run.js";
import { provenanceOf } from "../../presentation/run-scales.js";
import { VERSION } from "../../runtime/version.js";
import { identifierFor } from "./identifier.js";

/** Seconds from the run's start. `to` itself is left out. */
export interface WindowBounds {
  from?: number;
  to?: number;
}

export interface ExportColumn extends Channel {
  /** Letters, digits and underscores, unique in any letter case: a name for MATLAB and SQL. */
  identifier: string;
  /** Its place in a chunk; undefined for an axis that was not measured. */
  source?: number;
}

/** Whole stored blocks, so that each is read, and named if corrupt, only once. */
const CHUNK_SAMPLES = 32 * BLOCK_SAMPLES;
/** Names that the formats use for other things. */
const RESERVED = ["time", "fs", "units", "info"];

/** Time and the three forces always come first, so that every export starts alike. */
function columnsOf({ channels }: Run): ExportColumn[] {
  const forces = ["x", "y", "z"].map((axis) => {
    const index = channels.findIndex(({ role }) => role === axis);
    return { name: `F${axis}`, unit: "N", source: index < 0 ? undefined : index + 1 };
  });
  const others = channels
    .map((channel, index) => ({ ...channel, source: index + 1 }))
    .filter(({ source }) => !forces.some((force) => force.source === source));
  const taken = new Set(RESERVED);
  return [
    { name: "Time", unit: "s", identifier: "time", source: 0 },
    ...[...forces, ...others].map((column) => ({ ...column, identifier: identifierFor(column.name, taken) })),
  ];
}

/** The samples at or after a window's start and before its end. */
export function windowOfRun({ name, samples, rate }: Run, { from, to }: WindowBounds): [first: number, end: number] {
  // The margin keeps 0.07 s × 100 Hz = 7.000000000000001 on sample 7.
  const [first, end] = [from ?? 0, to ?? Infinity].map((time) =>
    Math.min(samples, Math.max(0, Math.ceil(time * rate - 1e-6))),
  );
  if (end > first || (from ?? to) === undefined) return [first, end];
  throw new InputError(
    `The window holds no sample of run "${name}". Choose a start before the end, from 0 to ${samples / rate} s.`,
  );
}

/** The part of a run that is exported: the channels as they are read, with no further filter, drift correction or axis mapping. */
export class Excerpt {
  readonly columns: ExportColumn[];
  readonly samples: number;
  /** Complete once `chunks` has been read. */
  readonly warnings: Warning[] = [];
  private readonly first: number;

  constructor(
    private readonly reader: Pick<ProjectReader, "readChannels">,
    readonly run: Run,
    window: WindowBounds,
    readonly progress: (fraction: number) => void,
    /** Where `reader` takes a rig's response out of the forces: that rig, and the band in Hz. */
    private readonly compensation?: { rig: string; band: number },
  ) {
    const [first, end] = windowOfRun(run, window);
    this.first = first;
    this.samples = end - first;
    this.columns = columnsOf(run);
    if (run.status === "recording") {
      const message = `Run "${run.name}" is still recording; the export ends at ${(this.first + this.samples) / run.rate} s.`;
      this.warnings.push(warning("still-recording", message));
    }
  }

  /** Time in s from the run's start, then the run's channels. NaN is a gap. */
  *chunks(): Generator<Float64Array[]> {
    const end = this.first + this.samples;
    for (let at = this.first; at < end;) {
      this.progress((at - this.first) / this.samples);
      const next = Math.min(end, (Math.floor(at / CHUNK_SAMPLES) + 1) * CHUNK_SAMPLES);
      const { channels, warnings } = this.reader.readChannels(this.run, at, next);
      this.warnings.push(...warnings);
      const time = new Float64Array(next - at);
      for (let i = 0; i < time.length; i++) time[i] = (at + i) / this.run.rate;
      yield [time, ...channels];
      at = next;
    }
  }

  /** What travels with the samples. All times are in s from the run's start. */
  describe(): object {
    const { name, source, simulated, status, rate, conditions, axes, notes, tags, zeroed } = this.run;
    const { createdAt, origin, rig, correction, scales } = provenanceOf(this.run);
    const end = this.first + this.samples;
    return {
      ...{ name, createdAt, source, origin, simulated, status, rate },
      window: [this.first / rate, end / rate],
      samples: this.samples,
      columns: this.columns.filter((column) => column.source !== undefined).map(({ name, unit }) => ({ name, unit })),
      conditions,
      conditionUnits: { length: "mm", angle: "degree", feed: "mm per tooth", rpm: "1/min", rate: "Hz" },
      ...{ axes, notes, tags, rig },
      compensation: this.compensation,
      ...{ correction, scales, zeroed },
      marks: this.run.marks
        .filter((mark) => mark.to > this.first && mark.from < end)
        .map((mark) => ({ ...mark, from: mark.from / rate, to: mark.to / rate })),
      warnings: [...this.run.warnings, ...this.warnings],
      exportedBy: `millforce ${VERSION}`,
    };
  }
}
