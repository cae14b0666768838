import { InputError } from "../../calibration/input-error.js";
import type { ForceSignal, TimeWindow } from "../../calibration/signal/force-signal.js";
import type { Warning } from "../../calibration/warnings.js";
import { BlockTable, type Samples } from "./block-table.js";
import { freeName } from "./free-name.js";
import { type OpenOptions, openProjectDatabase } from "./project-format.js";
import { type Envelope, Pyramid } from "./pyramid.js";
import { isRunLockHeld } from "./run-lock.js";
import type { ChannelRole, Run, RunHealth, RunLabels, RunSetup } from "./run.js";
import { applyScaling } from "./scaling.js";
import type { Database } from "./sqlite.js";
import { explainStoreError } from "./store-errors.js";
import { torqueChannels } from "../samples/torque.js";

export interface RunRow {
  id: number;
  name: string;
  status: Run["status"] | "staged";
  created_at: string;
  deleted_at: string | null;
  samples: number;
  setup: string;
  labels: string;
  health: string;
  lock: string | null;
}

/** A rig, study, coefficient set or the like, kept as JSON under its kind and name. */
export interface SavedDocument<Body = unknown> {
  name: string;
  savedAt: string;
  body: Body;
}

const LISTED = "deleted_at IS NULL AND status != 'staged'";

/** Released versions kept a part's zero nowhere but in the notes that they gave it. */
export const wasNotedAsZeroed = (notes: string): boolean => notes.includes(", and zeroed on its air");

export function runFromRow(row: RunRow): Run {
  const run: Run = {
    id: row.id,
    name: row.name,
    status: row.status === "staged" ? "recording" : row.status,
    createdAt: row.created_at,
    samples: row.samples,
    ...(JSON.parse(row.setup) as RunSetup),
    ...(JSON.parse(row.labels) as Omit<RunLabels, "name">),
    ...(JSON.parse(row.health) as RunHealth),
  };
  if (run.source === "split") run.zeroed ??= wasNotedAsZeroed(run.notes);
  return run;
}

function within(run: Run, from: number, to: number): [from: number, to: number] {
  const first = Math.min(run.samples, Math.max(0, Math.floor(from)));
  return [first, Math.max(first, Math.min(run.samples, Math.ceil(to)))];
}

/** Of the samples `first` to `end`, in seconds from the first. */
export function overloadsOf({ marks, rate }: Pick<Run, "marks" | "rate">, first: number, end: number): TimeWindow[] {
  return marks
    .filter((mark) => mark.kind === "overload" && mark.to > first && mark.from < end)
    .map((mark) => [(mark.from - first) / rate, (mark.to - first) / rate]);
}

/** Reads a project, from any thread. It never waits for a writer. Sample ranges exclude `to` and are cut to the run. */
export class ProjectReader {
  readonly path: string;
  readonly readOnly: boolean;
  protected readonly database: Database;
  protected readonly blocks: BlockTable;
  protected readonly pyramid: Pyramid;
  #shared = new Map<number, [RunRow, Run]>();

  constructor(path: string, options: OpenOptions = {}) {
    ({ database: this.database, path: this.path, readOnly: this.readOnly } = openProjectDatabase(path, options));
    this.blocks = new BlockTable(this.database);
    this.pyramid = new Pyramid(this.database, this.blocks);
  }

  /** Rises with every change but appended samples, whichever program made it. */
  revision(): number {
    return this.select<{ number: number }>("SELECT number FROM revision")[0].number;
  }

  /** Oldest first. */
  runs(): Run[] {
    return this.#runsWhere(LISTED);
  }

  /**
   * As `runs`, for the port's thread, which lists them whenever a cut begins. A run that has not changed is the very
   * object that was given before, so nobody may alter it.
   */
  sharedRuns(): Run[] {
    const before = this.#shared;
    this.#shared = new Map();
    return this.select<RunRow>(`SELECT * FROM runs WHERE ${LISTED} ORDER BY id`).map((row) => {
      const [known, run] = before.get(row.id) ?? [];
      const same =
        run &&
        row.status !== "recording" &&
        Object.entries(row).every(([key, value]) => known?.[key as keyof RunRow] === value);
      const latest = same ? run : this.#runOf(row);
      this.#shared.set(row.id, [row, latest]);
      return latest;
    });
  }

  deletedRuns(): Run[] {
    return this.#runsWhere("deleted_at IS NOT NULL");
  }

  /** Finds deleted runs too, so that what was computed from one can be computed again. */
  run(id: number): Run {
    const [run] = this.#runsWhere("id = ?", id);
    if (!run) throw new InputError(`Run ${id} is no longer in ${this.path}.`);
    return run;
  }

  runNamed(name: string): Run {
    const [run] = this.#runsWhere(`${LISTED} AND name = ?`, name);
    if (run) return run;
    const names = this.runs().map((other) => `"${other.name}"`);
    const held = names.length > 0 ? names.slice(0, 10).join(", ") + (names.length > 10 ? " and more" : "") : "no runs";
    throw new InputError(`There is no run named "${name}" in ${this.path}. It holds ${held}.`);
  }

  /** `name` if no run has it, otherwise `name (2)` and so on. */
  freeRunName(name: string): string {
    const has = (other: string): boolean =>
      this.select(`SELECT 1 FROM runs WHERE ${LISTED} AND name = ?`, other).length > 0;
    return freeName({ has }, name);
  }

  /** Throws unless a run may take this name. */
  checkRunName(name: string): void {
    if (name.trim() === "") throw new InputError("Give the run a name.");
    if (this.freeRunName(name) !== name) {
      throw new InputError(`A run named "${name}" already exists in ${this.path}. Choose another name.`);
    }
  }

  /** The listed runs that began with the same readings, rate, channels and scaling as this one, oldest first. */
  twinsOf(run: Run): Run[] {
    const setupOf = ({ rate, channels, scaling, correction, simulated }: Run): string =>
      JSON.stringify([rate, channels, correction?.original ?? scaling.matrix, scaling.zero, simulated]);
    const readingsOf = ({ id }: Run): string =>
      JSON.stringify(this.select("SELECT checksum FROM blocks WHERE run = ? ORDER BY position", id));
    const readings = readingsOf(run);
    return this.#runsWhere(`${LISTED} AND samples = ? AND id != ?`, run.samples, run.id).filter(
      (other) => setupOf(other) === setupOf(run) && readingsOf(other) === readings,
    );
  }

  /** The readings as the device or the file gave them. */
  readRaw(run: Run, from = 0, to = run.samples): Samples {
    return this.blocks.read(run, ...within(run, from, to));
  }

  /** The values of `run.channels`. */
  readChannels(run: Run, from = 0, to = run.samples): Samples {
    const { channels, warnings } = this.readRaw(run, from, to);
    return { channels: applyScaling(run.scaling, channels), warnings };
  }

  /** The forces, for analysis. The signal's times count from `from`. */
  readSignal(run: Run, from = 0, to = run.samples): { signal: ForceSignal; warnings: Warning[] } {
    const [first, end] = within(run, from, to);
    const { channels, warnings } = this.readChannels(run, first, end);
    const channel = (role: ChannelRole): Float64Array | undefined =>
      channels[run.channels.findIndex((candidate) => candidate.role === role)];
    const signal: ForceSignal = {
      rate: run.rate,
      forces: [channel("x") ?? null, channel("y") ?? null, channel("z") ?? null],
      tach: channel("tach"),
      overloads: overloadsOf(run, first, end),
    };
    for (const { key, index, gain } of torqueChannels(run.channels))
      signal[key] = channels[index].map((value) => gain * value);
    return { signal, warnings };
  }

  /** Minima and maxima of `run.channels` for a plot `width` pixels wide. */
  view(run: Run, from: number, to: number, width: number): Envelope {
    return this.pyramid.view(run, ...within(run, from, to), width);
  }

  /** By name. */
  documents<Body = unknown>(kind: string): SavedDocument<Body>[] {
    const sql = "SELECT name, saved_at AS savedAt, body FROM documents WHERE kind = ? ORDER BY name";
    return this.select<SavedDocument<string>>(sql, kind).map((row) => ({ ...row, body: JSON.parse(row.body) as Body }));
  }

  document<Body = unknown>(kind: string, name: string): Body | undefined {
    const [row] = this.select<{ body: string }>("SELECT body FROM documents WHERE kind = ? AND name = ?", kind, name);
    return row && (JSON.parse(row.body) as Body);
  }

  /** Writes a consistent copy to a path that does not exist yet, without holding up a recording. */
  copyTo(path: string): void {
    try {
      this.database.prepare("VACUUM INTO ?").run(path);
    } catch (error) {
      throw explainStoreError(error, path);
    }
  }

  close(): void {
    this.database.close();
  }

  protected select<Row>(sql: string, ...parameters: (string | number)[]): Row[] {
    try {
      return this.database.prepare<unknown[], Row>(sql).all(...parameters);
    } catch (error) {
      throw explainStoreError(error, this.path);
    }
  }

  #runsWhere(condition: string, ...parameters: (string | number)[]): Run[] {
    const rows = this.select<RunRow>(`SELECT * FROM runs WHERE ${condition} ORDER BY id`, ...parameters);
    return rows.map((row) => this.#runOf(row));
  }

  #runOf(row: RunRow): Run {
    if (row.status !== "recording" || isRunLockHeld(this.path, row.lock ?? "")) return runFromRow(row);
    // Its writer is gone: it either finished just now, or died.
    const [latest = row] = this.select<RunRow>("SELECT * FROM runs WHERE id = ?", row.id);
    return runFromRow(latest.status === "recording" ? { ...latest, status: "interrupted" } : latest);
  }
}
