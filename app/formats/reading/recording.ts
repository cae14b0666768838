import { InputError } from "../../../calibration/input-error.js";
import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import type { Channel } from "../../../native-bridge/store/run.js";
import type { RecordingSummary } from "../../contract/file-report.js";
import type { ColumnRole, ReadOptions, TableRows } from "../../../calibration/read-options.js";
import { ChannelTally } from "./channel-tally.js";
import { markWarning } from "../../../native-bridge/samples/forces.js";
import { isForce, roleFromName } from "../../../native-bridge/samples/headings.js";
import { newtonMetresPer } from "../../../native-bridge/samples/units.js";
import { ChannelTimes } from "./channel-times.js";
import { givenRoles, parseRoles, proposeRoles } from "../table/column-roles.js";
import { ForceUnits } from "./force-units.js";
import { settleRate } from "./sample-rate.js";
import type { FileColumn, FileTable } from "../table/table-reader.js";
import { TimeAxis } from "./time-axis.js";

/** Enough rows to tell the columns' roles and the sampling step. */
const HEAD_ROWS = 4096;

/** N·m for each unit of a column that is said to be the torque. */
function torqueGain({ unit }: FileColumn, { torqueScale }: ReadOptions): number {
  const gain = torqueScale ?? (unit ? newtonMetresPer(unit) : 1);
  if (gain) return gain;
  throw new InputError(
    `The torque is in "${unit}". Give its unit, such as N·m or N·cm, or a torqueScale in N·m per ${unit}.`,
  );
}

/** One table of a file, with roles for its columns, as evenly spaced samples. Read `blocks`, then ask for `summary`. */
export class Recording {
  readonly name: string;
  readonly columns: FileColumn[];
  readonly roles: ColumnRole[];
  /** Where the header and the first sample stand, in a text or a sheet. */
  readonly tableRows?: TableRows;
  /** The first values of each column, as the file has them. */
  readonly head: Float64Array[];
  readonly channels: Channel[];
  /** Turns each channel's values into its unit. */
  readonly gains: number[];
  private readonly warnings: Warning[] = [];
  /** The column of each channel. */
  private readonly sources: number[];
  private readonly forceUnits: ForceUnits;
  private readonly channelTimes: ChannelTimes;
  private readonly time?: TimeAxis;
  private readonly tally: ChannelTally;
  private readonly chunks: Iterator<Float64Array[]>;
  private readonly early: Float64Array[][] = [];
  private rows = 0;

  constructor(
    private readonly table: FileTable,
    private readonly options: ReadOptions,
    /** Reads the table's values once more, from its start. */
    again: () => Iterable<Float64Array[]>,
  ) {
    this.name = table.name;
    this.tableRows = table.rows;
    const units = options.units?.split(",") ?? [];
    const columns = table.columns.map(({ name, unit, summands }, i) => ({
      name,
      unit: units[i]?.trim() || unit,
      ...(summands && { summands }),
    }));
    this.columns = columns;
    this.chunks = table.chunks[Symbol.iterator]();
    this.head = this.readHead();
    if (this.head[0].length === HEAD_ROWS) this.readPastGaps(again);

    const warn = (warning: Warning): void => void this.warnings.push(warning);
    const roles = options.columns
      ? givenRoles(parseRoles(options.columns), columns, this.head, warn)
      : proposeRoles(columns, this.head, (options.rate ?? table.rate) !== undefined, warn);
    this.roles = roles;
    this.channelTimes = new ChannelTimes(columns, roles, this.head, options.columns !== undefined, warn);
    const skipped = columns.filter(
      (column, i) =>
        column.name && roles[i] === "-" && !isForce(roleFromName(column)) && !this.channelTimes.columns.includes(i),
    );
    if (skipped.length > 0 && !options.columns) {
      const names = [...new Set(skipped.map(({ name }) => name))].join(", ");
      const message = `These columns hold words, nothing, or a second time or count, and were not kept: ${names}.`;
      warn(
        warning("skipped-columns", message, { cure: "The samples are not affected. Keep the file if you need them." }),
      );
    }
    this.sources = roles.flatMap((role, i) => (["t", "n", "-"].includes(role) ? [] : [i]));
    const forces = this.sources.filter((i) => isForce(roles[i]));
    for (const i of forces) columns[i].unit ||= table.forceUnit ?? "";
    this.forceUnits = new ForceUnits(
      forces.map((i) => ({
        axis: AXIS_NAMES.findIndex((axis) => axis === roles[i]),
        unit: columns[i].unit,
        head: this.head[i],
      })),
      options.scale,
      table.scales ?? [],
      warn,
    );
    this.gains = this.sources.map((i) =>
      roles[i] === "torque" ? torqueGain(columns[i], options) : (this.forceUnits.gains[forces.indexOf(i)] ?? 1),
    );
    if (options.torqueScale && !roles.includes("torque"))
      throw new InputError(
        "torqueScale needs a column with the role torque. Name the columns, such as t,x,y,z,torque.",
      );
    this.channels = this.sources.map((i): Channel => {
      const role = roles[i];
      const { name, unit } = columns[i];
      if (role === "tach") return { name: name || "Tach", unit, role };
      if (role === "torque") return { name: "Torque", unit: "N·m" };
      if (!isForce(role)) return { name: name || `Column ${i + 1}`, unit };
      const assumed = name !== "" && !options.columns && !roleFromName(columns[i]);
      return { name: assumed ? name : `F${role}`, unit: "N", role };
    });
    this.tally = new ChannelTally(
      this.sources.length,
      forces.map((i) => this.sources.indexOf(i)),
    );
    this.time = TimeAxis.of({
      columns,
      roles,
      head: this.head,
      rate: options.rate ?? table.rate,
      place: (row) => this.place(row),
    });
  }

  /** The channels' values in the file's units, NaN for a lost one. The arrays may be reused for the next block. */
  *blocks(): Generator<Float64Array[]> {
    for (let ended = false; !ended;) {
      const chunk = this.early.shift() ?? (this.chunks.next().value as Float64Array[] | undefined);
      if (chunk) this.channelTimes.check(chunk, (row) => this.place(this.rows + row));
      this.rows += chunk?.[0].length ?? 0;
      ended = !chunk;
      for (const block of this.time?.arrange(this.sources, chunk) ??
        (chunk ? [this.sources.map((i) => chunk[i])] : [])) {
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
    const { tally, table, options, roles, sources, columns } = this;
    const warnings = [...this.warnings, ...this.losses(whole)];
    const obstacles: Warning[] = [];
    const warn = (warning: Warning): void => void warnings.push(warning);
    const refuse = (obstacle: Warning): void => void obstacles.push(obstacle);

    const peaks = sources.flatMap((column, i) => {
      const { min, max } = tally.figures[i];
      return isForce(roles[column]) ? Math.max(0, -min, max) / (table.columns[column].summands ?? 1) : [];
    });
    if (this.channelTimes.obstacle) refuse(this.channelTimes.obstacle);
    if (peaks.length === 0) {
      const units = [...new Set(sources.map((i) => columns[i].unit))].filter(Boolean).map((unit) => `"${unit}"`);
      const seen = units.length > 0 ? ` The channels are in ${units.slice(0, 4).join(", ")}.` : "";
      refuse(warning("no-forces", `No column is known to be a force.${seen}`));
    } else if (tally.samples - tally.lost < 2) {
      refuse(warning("no-samples", "There are fewer than two samples with every force."));
    }
    const newtons = this.forceUnits.confirm(peaks, warn, refuse);
    const rate = settleRate({ given: options.rate, stated: table.rate, time: this.time?.evidence() }, warn, refuse);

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
    const { time, tally, rows } = this;
    const stated = this.table.statedSamples;
    if (whole && stated !== undefined && stated !== rows) {
      yield warning("sample-count", `The header promises ${stated} samples; the file holds ${rows}.`);
    }
    yield* time?.warnings() ?? [];
    if (tally.missingMark !== undefined) yield markWarning(tally.missingMark);
    const missing = time?.missing ?? 0;
    if (tally.lost > missing) {
      yield warning("empty-cells", `Rows that lack a force: ${tally.lost - missing}. They keep their place as gaps.`);
    }
  }

  private place(row: number): string {
    return this.table.lineOf ? `Line ${this.table.lineOf(row)}` : `Sample ${row + 1}`;
  }

  /** A channel may begin with a gap of any length, so only the rest of the table can show that it is empty. */
  private readPastGaps(again: () => Iterable<Float64Array[]>): void {
    const { columns } = this.table;
    const nameless = columns.every(({ name }) => !name);
    let empty = [...columns.keys()].filter(
      (i) => (columns[i].name || nameless) && !columns[i].text && !this.head[i].some(Number.isFinite),
    );
    for (const chunk of empty.length > 0 ? again() : []) {
      for (const i of empty) {
        const first = chunk[i].findIndex(Number.isFinite);
        if (first >= 0) this.head[i].set(chunk[i].subarray(first, first + HEAD_ROWS));
      }
      empty = empty.filter((i) => Number.isNaN(this.head[i][0]));
      if (empty.length === 0) break;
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
