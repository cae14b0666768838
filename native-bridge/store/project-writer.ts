import { randomUUID } from "node:crypto";
import { InputError } from "../../calibration/input-error.js";
import type { Conditions } from "../../calibration/model/conditions.js";
import { reconcile } from "../../calibration/model/noted-cut.js";
import { warning } from "../../calibration/warnings.js";
import type { OpenOptions } from "./project-format.js";
import { ProjectReader, runFromRow, type RunRow } from "./project-reader.js";
import { isRunLockHeld, removeLockFile, type RunLock, takeRunLock } from "./run-lock.js";
import type { NewRun, RawBlock, Rescaling, Run, RunChange, RunHealth, RunLabels } from "./run.js";
import { correctedScaling } from "./scaling.js";
import { explainStoreError, readOnlyProject } from "./store-errors.js";

const HEALTHY: RunHealth = { lost: 0, rejected: 0, marks: [], warnings: [] };
/** A process that is killed cannot say so itself. */
const NEVER_CLOSED = "The run was never closed, as when the program is killed, the power fails or the disk is full.";

function labelsJson({ conditions = {}, notes = "", tags = [], axes }: Partial<RunLabels>, before?: Conditions): string {
  return JSON.stringify({ conditions: reconcile(conditions, before), notes, tags, axes });
}

function merged(json: string, change: object | undefined): string {
  return JSON.stringify({ ...JSON.parse(json), ...change });
}

/**
 * Changes a project. Each method is one transaction that is on the disk when it returns, so it blocks: the main
 * thread reaches it through `Project`.
 */
export class ProjectWriter extends ProjectReader {
  readonly #locks = new Map<number, RunLock>();

  constructor(path: string, options: OpenOptions = {}) {
    super(path, options);
    try {
      this.#settleAbandonedRuns();
      this.#settleReleasedParts();
    } catch {
      // A full or read-only disk must not keep the project shut. Readers see abandoned runs for what they are anyway.
    }
  }

  /** Starts a run that is listed at once and kept whatever happens. Its name must be free. */
  beginRun(run: NewRun): number {
    return this.#insert(run, "recording");
  }

  /** Starts a run that stays unseen until `publishRuns`, and vanishes if that never comes. */
  stageRun(run: NewRun): number {
    return this.#insert(run, "staged");
  }

  /** Adds samples to a begun or staged run and returns its new length. Given parts of `health` replace the stored. */
  append(id: number, raw: RawBlock, health?: Partial<RunHealth>): number {
    return this.#transact(() => {
      const row = this.#openRow(id);
      const run = runFromRow(row);
      if (raw.length !== run.scaling.zero.length || raw.some((readings) => readings.length !== raw[0].length)) {
        throw new Error(`Run "${run.name}" takes ${run.scaling.zero.length} inputs of equal length.`);
      }
      const samples = run.samples + raw[0].length;
      this.blocks.append(run, raw);
      this.pyramid.store({ ...run, samples }, run.samples, false);
      this.#update(id, { samples, health: merged(row.health, health) });
      return samples;
    });
  }

  /** Ends a begun run. If this fails, the run reads as interrupted. */
  finishRun(id: number, status: "complete" | "interrupted", health?: Partial<RunHealth>): Run {
    try {
      this.#change(() => this.#seal(this.#openRow(id), { status }, health));
    } finally {
      this.#release(id);
    }
    return this.run(id);
  }

  /** For an import, which knows its exact rate and its gaps only after the last row. */
  amendRun(id: number, rate: number, health?: Partial<RunHealth>): void {
    this.#transact(() => {
      const row = this.#openRow(id);
      this.#update(id, { setup: merged(row.setup, { rate }), health: merged(row.health, health) });
    });
  }

  /** Lists staged runs, all or none. A name that is taken gets a number. */
  publishRuns(ids: number[]): Run[] {
    this.#change(() => {
      for (const row of ids.map((id) => this.#openRow(id))) {
        this.#seal(row, { status: "complete", name: this.freeRunName(row.name) });
      }
    });
    for (const id of ids) this.#release(id);
    return ids.map((id) => this.run(id));
  }

  /** Drops staged runs. */
  discardRuns(ids: number[]): void {
    for (const id of ids) this.#release(id);
    for (const id of ids) this.#erase(id, "status = 'staged'");
  }

  /** Changes the labels of several runs, all or none. They may swap names. */
  relabelRuns(changes: RunChange[]): Run[] {
    return this.#change(() => {
      const names = new Map(changes.map(({ id }) => [id, this.run(id).name]));
      const renamed = changes.filter(({ id, name }) => name !== undefined && name !== names.get(id));
      for (const { id } of renamed) this.#update(id, { name: randomUUID() });
      for (const { id, name = "" } of renamed) {
        this.checkRunName(name);
        this.#update(id, { name });
      }
      return changes.map(({ id, ...change }) => {
        const run = this.run(id);
        const { axes, ...labels } = { ...run, ...change };
        this.#update(id, { labels: labelsJson({ ...labels, axes: axes ?? undefined }, run.conditions) });
        return this.run(id);
      });
    });
  }

  /**
   * Corrects the scales of several runs, all or none, and of the parts split from them unless those are named too.
   * Their readings stay as they are. Returns every run that was changed, the named ones first.
   */
  correctScales(changes: ({ id: number } & Rescaling)[]): Run[] {
    return this.#change(() => {
      const wanted = new Map(changes.map((change): [number, Rescaling] => [change.id, change]));
      const parts = "SELECT id FROM runs WHERE setup ->> 'parent' = ? AND status != 'staged'";
      // The loop also reaches what it adds, and so the parts of parts.
      for (const [parent, change] of wanted) {
        for (const { id } of this.select<RunRow>(parts, parent)) if (!wanted.has(id)) wanted.set(id, change);
      }
      return [...wanted].map(([id, change]) => {
        const run = this.run(id);
        if (run.status === "recording") throw new InputError(`Run "${run.name}" is still recording. Stop it first.`);
        const stray = change.scales.find(({ input }) => input >= run.scaling.zero.length);
        if (stray) throw new InputError(`Run "${run.name}" has no input ${stray.input}; they count from 0.`);
        const [{ setup }] = this.select<RunRow>("SELECT * FROM runs WHERE id = ?", id);
        this.#update(id, { setup: merged(setup, correctedScaling(run, change)) });
        this.pyramid.drop(run);
        return this.run(id);
      });
    });
  }

  /** Fills the zooming cache for the samples `from` to `to`, which `correctScales` has emptied. Go in order. */
  restorePyramid(id: number, from: number, to: number): void {
    this.#transact(() => {
      const run = this.run(id);
      this.pyramid.store(run, from, to >= run.samples, Math.min(to, run.samples));
    });
  }

  /** Takes runs off the list. Their samples stay until `eraseDeletedRuns`. */
  deleteRuns(ids: number[]): void {
    this.#change(() => {
      for (const { id, name, status } of ids.map((each) => this.run(each))) {
        if (status === "recording") throw new InputError(`Run "${name}" is still recording. Stop it first.`);
        this.#update(id, { deleted_at: new Date().toISOString() });
      }
    });
  }

  restoreRuns(ids: number[]): void {
    this.#change(() => {
      for (const { id, name } of this.deletedRuns().filter((run) => ids.includes(run.id))) {
        this.#update(id, { deleted_at: null, name: this.freeRunName(name) });
      }
    });
  }

  eraseDeletedRuns(): void {
    for (const { id } of this.deletedRuns()) this.#erase(id, "deleted_at IS NOT NULL");
  }

  /** Replaces any document of this kind and name. */
  saveDocument(kind: string, name: string, body: unknown): void {
    if (name.trim() === "") throw new InputError(`Give the ${kind} a name.`);
    const values = [kind, name, new Date().toISOString(), JSON.stringify(body)];
    this.#change(() => this.database.prepare("REPLACE INTO documents VALUES (?, ?, ?, ?)").run(values));
  }

  deleteDocument(kind: string, name: string): void {
    this.#change(() => this.database.prepare("DELETE FROM documents WHERE kind = ? AND name = ?").run(kind, name));
  }

  override close(): void {
    for (const id of this.#locks.keys()) this.#release(id);
    super.close();
  }

  #transact<T>(work: () => T): T {
    if (this.readOnly) throw readOnlyProject(this.path);
    try {
      return this.database.transaction(work).immediate();
    } catch (error) {
      throw explainStoreError(error, this.path);
    }
  }

  #change<T>(work: () => T): T {
    return this.#transact(() => {
      this.database.exec("UPDATE revision SET number = number + 1");
      return work();
    });
  }

  #insert(run: NewRun, status: "recording" | "staged"): number {
    const { name, source, origin, simulated, rate, channels, scaling, correction, rig, parent, zeroed, provenance } =
      run;
    const history = { correction, rig, parent, zeroed, provenance };
    const setup = JSON.stringify({ source, origin, simulated, rate, channels, scaling, ...history });
    let lock: RunLock | undefined;
    try {
      const [id, taken] = this.#change(() => {
        if (status === "recording") this.checkRunName(name);
        lock = takeRunLock(this.path);
        const { lastInsertRowid } = this.database
          .prepare("INSERT INTO runs (name, status, created_at, setup, labels, health, lock) VALUES (?,?,?,?,?,?,?)")
          .run(name, status, new Date().toISOString(), setup, labelsJson(run), JSON.stringify(HEALTHY), lock.token);
        return [Number(lastInsertRowid), lock] as const;
      });
      this.#locks.set(id, taken);
      return id;
    } catch (error) {
      lock?.release();
      throw error;
    }
  }

  #openRow(id: number): RunRow {
    const [row] = this.select<RunRow>("SELECT * FROM runs WHERE id = ?", id);
    if (!row || !this.#locks.has(id)) throw new Error(`Run ${id} is not open for writing.`);
    return row;
  }

  #update(id: number, columns: Partial<RunRow>): void {
    const assignments = Object.keys(columns).map((column) => `${column} = @${column}`);
    this.database.prepare(`UPDATE runs SET ${assignments.join(", ")} WHERE id = @id`).run({ ...columns, id });
  }

  #seal(row: RunRow, columns: Partial<RunRow>, health?: Partial<RunHealth>): void {
    this.pyramid.store(runFromRow(row), row.samples, true);
    this.#update(row.id, { ...columns, lock: null, health: merged(row.health, health) });
  }

  #release(id: number): void {
    this.#locks.get(id)?.release();
    this.#locks.delete(id);
  }

  /** In short transactions, so that a recording beside it is not kept waiting. */
  #erase(id: number, condition: string): void {
    const doomed = `SELECT id FROM runs WHERE id = ? AND ${condition}`;
    const some = this.database.prepare(
      `DELETE FROM blocks WHERE rowid IN (SELECT rowid FROM blocks WHERE run = (${doomed}) LIMIT 200)`,
    );
    while (this.#transact(() => some.run(id).changes) > 0);
    this.#change(() => this.database.prepare(`DELETE FROM runs WHERE id = (${doomed})`).run(id));
  }

  /** A part that a release split off knows its zero by its notes and its parent by name. Both may be edited. */
  #settleReleasedParts(): void {
    const unsettled = "SELECT * FROM runs WHERE setup ->> 'source' = 'split' AND setup ->> 'zeroed' IS NULL";
    const namesakes = "SELECT * FROM runs WHERE name = ? AND id < ? ORDER BY id DESC";
    const setupOf = ({ rate, channels, scaling, correction }: Run): string =>
      JSON.stringify([rate, channels, correction?.original ?? scaling.matrix]);
    for (const row of this.select<RunRow>(unsettled)) {
      const part = runFromRow(row);
      const parent = this.select<RunRow>(namesakes, part.origin, part.id).find(
        (other) => setupOf(runFromRow(other)) === setupOf(part),
      );
      this.#change(() =>
        this.#update(part.id, { setup: merged(row.setup, { zeroed: part.zeroed, parent: parent?.id }) }),
      );
    }
  }

  #settleAbandonedRuns(): void {
    for (const { id, status, lock } of this.select<RunRow>("SELECT * FROM runs WHERE lock IS NOT NULL")) {
      if (isRunLockHeld(this.path, lock ?? "")) continue;
      // Both statements check the status again: the writer may have finished since it was read.
      const interrupt = `UPDATE runs SET status = 'interrupted', lock = NULL,
        health = json_insert(health, '$.warnings[#]', json(?)) WHERE id = ? AND status = 'recording'`;
      if (status === "staged") this.#erase(id, "status = 'staged'");
      else
        this.#change(() =>
          this.database.prepare(interrupt).run(JSON.stringify(warning("interrupted", NEVER_CLOSED)), id),
        );
      removeLockFile(this.path, lock ?? "");
    }
  }
}
