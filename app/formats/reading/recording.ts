import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import type { Channel } from "../../../native-bridge/store/run.js";
import type { RecordingSummary } from "../../contract/file-report.js";
import type { ColumnRole, ReadOptions } from "../../../calibration/read-options.js";
import { ChannelTally } from "./channel-tally.js";
import { givenRoles, isForce, parseRoles, proposeRoles, roleFromName } from "../table/column-roles.js";
import { confirmNewtons, forceGain } from "./force-units.js";
import { settleRate } from "./sample-rate.js";
import type { FileColumn, FileTable } from "../table/table-reader.js";
import { Timeline } from "./timeline.js";

/** Enough rows to tell the columns' roles and the sampling step. */
const HEAD_ROWS = 4096;

/** One table of a file, with roles for its columns, as evenly spaced samples. Read `blocks`, then ask for `summary`. */
export class Recording {
  readonly name: string;
  readonly columns: FileColumn[];
  readonly roles: ColumnRole[];
  /** The first values of each column, as the file has them. */
  readonly head: Float64Array[];
  readonly channels: Channel[];
  /** Turns each channel's values into its unit. */
  readonly gains: number[];
  private readonly warnings: Warning[] = [];
  /** The column of each channel. */
  private readonly sources: number[];
  private readonly clock: number;
  private readonly timeline?: Timeline;
  private readonly tally: ChannelTally;
  private readonly chunks: Iterator<Float64Array[]>;
  private readonly early: Float64Array[][] = [];
  private rows = 0;

  constructor(
    private readonly table: FileTable,
    private readonly options: ReadOptions,
  ) {
    this.name = table.name;
    const units = options.units?.split(",") ?? [];
    const columns = table.columns.map(({ name, unit }, i) => ({ name, unit: units[i]?.trim() || unit }));
    this.columns = columns;
    this.chunks = table.chunks[Symbol.iterator]();
    this.head = this.readHead();

    const warn = (warning: Warning): void => void this.warnings.push(warning);
    const roles = options.columns
      ? givenRoles(parseRoles(options.columns), columns, this.head, warn)
      : proposeRoles(columns, this.head, warn);
    this.roles = roles;
    this.sources = roles.flatMap((role, i) => (["t", "n", "-"].includes(role) ? [] : [i]));
    const forces = this.sources.filter((i) => isForce(roles[i]));
    this.gains = this.sources.map((i) => {
      const role = roles[i];
      return isForce(role) ? forceGain(AXIS_NAMES.indexOf(role), columns[i].unit, options.scale) : 1;
    });
    this.channels = this.sources.map((i): Channel => {
      const role = roles[i];
      const { name, unit } = columns[i];
      if (role === "tach") return { name: name || "Tach", unit, role };
      if (!isForce(role)) return { name: name || `Column ${i + 1}`, unit };
      const assumed = name !== "" && !options.columns && !roleFromName(columns[i]);
      return { name: assumed ? name : `F${role}`, unit: "N", role };
    });
    this.tally = new ChannelTally(
      this.sources.length,
      forces.map((i) => this.sources.indexOf(i)),
    );

    this.clock = roles.includes("t") ? roles.indexOf("t") : roles.indexOf("n");
    if (this.clock < 0) return;
    const place = (row: number): string => (table.lineOf ? `Line ${table.lineOf(row)}` : `Sample ${row + 1}`);
    this.timeline = new Timeline(this.head[this.clock], roles[this.clock] === "n", place);
  }

  /** The channels' values in the file's units, NaN for a lost one. The arrays may be reused for the next block. */
  *blocks(): Generator<Float64Array[]> {
    for (let chunk; (chunk = this.early.shift() ?? (this.chunks.next().value as Float64Array[] | undefined));) {
      this.rows += chunk[0].length;
      const columns = chunk;
      const channels = this.sources.map((i) => columns[i]);
      for (const block of this.timeline?.arrange(chunk[this.clock], channels) ?? [channels]) {
        this.tally.add(block);
        yield block;
      }
    }
  }

  /** Reads to the end, keeping nothing but the summary. */
  skip(): void {
    const blocks = this.blocks();
    while (!blocks.next().done);
  }

  /** Of the blocks read so far; `whole` says that these are all. */
  summary(whole = true): RecordingSummary {
    const { tally, table, options, timeline, roles, sources, columns } = this;
    const warnings = [...this.warnings, ...this.losses(whole)];
    const obstacles: Warning[] = [];
    const warn = (warning: Warning): void => void warnings.push(warning);
    const refuse = (obstacle: Warning): void => void obstacles.push(obstacle);

    const forces = sources.flatMap((column, i) => {
      const { min, max } = tally.figures[i];
      return isForce(roles[column])
        ? [{ unit: columns[column].unit, peak: Math.max(0, -min, max) / (table.columns[column].summands ?? 1) }]
        : [];
    });
    if (forces.length === 0) {
      refuse(warning("no-forces", "No column is known to be a force."));
    } else if (tally.samples - tally.lost < 2) {
      refuse(warning("no-samples", "There are fewer than two samples with every force."));
    }
    const newtons = options.scale !== undefined || confirmNewtons(forces, warn, refuse);
    const verdict = timeline?.base.verdict();
    // A counter shows gaps and faults, but no rate.
    const time = verdict && {
      ...verdict,
      unit: columns[this.clock].unit,
      ...(roles[this.clock] === "n" && { step: NaN }),
    };
    const rate = settleRate({ given: options.rate, stated: table.rate, time }, warn, refuse);

    const channels = this.channels.map((channel, i) => {
      const { count, sum, min, max } = tally.figures[i];
      const gain = newtons ? this.gains[i] : 1;
      const unit = newtons ? channel.unit : columns[sources[i]].unit;
      if (count === 0) return { ...channel, unit, mean: null, min: null, max: null };
      const ends = [min * gain, max * gain];
      return { ...channel, unit, mean: (sum / count) * gain, min: Math.min(...ends), max: Math.max(...ends) };
    });
    return { samples: tally.samples, lost: tally.lost, marks: tally.marks, rate, channels, warnings, obstacles };
  }

  private *losses(whole: boolean): Generator<Warning> {
    const { timeline, tally, rows } = this;
    const stated = this.table.statedSamples;
    if (whole && stated !== undefined && stated !== rows) {
      yield warning("sample-count", `The header promises ${stated} samples; the file holds ${rows}.`);
    }
    if (timeline?.untimed) yield warning("no-time", `Rows with no time were left out: ${timeline.untimed}.`);
    const missing = timeline?.missing ?? 0;
    if (missing > 0) {
      const message = `${timeline?.firstGap}: time jumps ahead. Samples missing in all: ${missing}. They keep their place as gaps.`;
      yield warning("time-gap", message);
    }
    if (tally.lost > missing) {
      yield warning("empty-cells", `Rows that lack a force: ${tally.lost - missing}. They keep their place as gaps.`);
    }
  }

  private readHead(): Float64Array[] {
    let rows = 0;
    while (rows < HEAD_ROWS) {
      const next = this.chunks.next();
      if (next.done) break;
      this.early.push(next.value.map((values) => values.slice()));
      rows += next.value[0].length;
    }
    return this.columns.map((_, column) => {
      const head = new Float64Array(Math.min(rows, HEAD_ROWS));
      let filled = 0;
      for (const chunk of this.early) {
        head.set(chunk[column].subarray(0, head.length - filled), filled);
        filled = Math.min(head.length, filled + chunk[column].length);
      }
      return head;
    });
  }
}
