import { signal } from "@preact/signals";
import type { FileReport, RecordingReport } from "../../app/contract/file-report.js";
import type { CallOutput } from "../../app/contract/index.js";
import type { ImportSource } from "../../app/contract/import.js";
import { type ReadOptions, ROW_KEYS, type TableRows } from "../../calibration/read-options.js";
import type { Warning } from "../../calibration/warnings.js";
import { type CallControl, callEngine, upload } from "../engine/api.js";
import type { ChosenFile } from "./import-state.js";
import { sameRows } from "./same-rows.js";

interface Pointing {
  label: string;
  path: string;
  sheet?: string;
  rows: TableRows;
}

/** What one file's corrections mean for its like. */
interface Shared {
  options: ReadOptions;
  follows?: Pointing;
}

export interface BatchFile {
  label: string;
  source: ImportSource;
  ticked: boolean;
  /** The last preview that could be made. It is out of date while `stale`, or where there is a `fault`. */
  report?: FileReport;
  /** The names of all its recordings, also while the options choose one. */
  tables: string[];
  /** The names and units of its columns before any correction. */
  heading?: string;
  /** Rows that were pointed at in another file, and have yet to be found in this one. */
  follows?: Pointing;
  /** The label of a file whose pointed rows this one lacks. */
  unlike?: string;
  stale: boolean;
  fault?: Error;
  runIds?: number[];
}

/** How many lines longer another file's header may be. */
const HEADER_SLACK = 200;

const hasForces = ({ obstacles }: RecordingReport): boolean => obstacles.every(({ code }) => code !== "no-forces");

/** The recordings that an import would store; where there are none, the first, to show why. */
export function usableRecordings({ report }: BatchFile): RecordingReport[] {
  const usable = report?.recordings.filter(hasForces) ?? [];
  return usable.length > 0 ? usable : (report?.recordings.slice(0, 1) ?? []);
}

export function obstaclesOf(file: BatchFile): Warning[] {
  return usableRecordings(file).find(({ obstacles }) => obstacles.length > 0)?.obstacles ?? [];
}

export function isReady(file: BatchFile): boolean {
  return file.ticked && !file.runIds && !file.stale && !file.fault && obstaclesOf(file).length === 0;
}

/** A correction carries over only to files with the same columns: on others it would be a silent misread. */
export function haveSameColumns(one: BatchFile, other: BatchFile): boolean {
  return one.heading !== undefined && one.heading === other.heading && !other.runIds;
}

/** Nothing is known of such files' columns, so only pointed rows carry over, and only where the same lines are found. */
export function areBothUnread(one: BatchFile, other: BatchFile): boolean {
  return one.heading === undefined && other.heading === undefined && !other.runIds;
}

function corrected(file: BatchFile, { options, follows = file.follows }: Shared): BatchFile {
  return { ...file, follows, stale: true, source: { ...file.source, options: { ...file.source.options, ...options } } };
}

/** Files with the same columns may differ in their recordings, and in the length of their headers. */
function sharedPart(file: BatchFile, correction: ReadOptions): Shared {
  const { table: _table, namesRow, unitsRow, dataRow, ...options } = correction;
  if (!ROW_KEYS.some((key) => key in correction)) return { options };
  const sheet = usableRecordings(file).at(0)?.table;
  return {
    options,
    follows: { label: file.label, path: file.source.path, sheet, rows: { namesRow, unitsRow, dataRow } },
  };
}

/** The files of one import, on their way from the page through their previews into the project. */
export class ImportBatch {
  readonly files = signal<BatchFile[]>([]);
  readonly warnings = signal<Warning[]>([]);
  private readonly corrections = new Map<string, Shared>();
  private previews = new AbortController();

  constructor(private readonly batch: string) {}

  async load(chosen: ChosenFile[], { signal, onProgress }: Required<CallControl>): Promise<void> {
    const labels = new Map<string, string>();
    for (const [i, { path, file }] of chosen.entries()) {
      onProgress({ fraction: i / chosen.length, label: `Reading ${path}` });
      labels.set(await upload(this.batch, path, file, signal), path);
    }
    const { sources, warnings } = await callEngine("import.gather", { paths: [...labels.keys()] }, { signal });
    this.warnings.value = warnings;
    this.files.value = sources.map((source) => {
      const { table } = source.options;
      const label = `${labels.get(source.path) ?? source.path}${table === undefined ? "" : `: ${table}`}`;
      return { label, source, ticked: true, tables: [], stale: true };
    });
    void this.preview(0);
  }

  change(index: number, change: Partial<BatchFile>): void {
    this.files.value = this.files.value.map((file, i) => (i === index ? { ...file, ...change } : file));
  }

  correct(index: number, correction: ReadOptions, alikeToo: boolean): void {
    const shown = this.files.value[index];
    const shared = sharedPart(shown, correction);
    if (alikeToo && shown.heading) {
      const before = this.corrections.get(shown.heading);
      this.corrections.set(shown.heading, { ...before, ...shared, options: { ...before?.options, ...shared.options } });
    }
    this.files.value = this.files.value.map((file) => {
      if (file === shown)
        return corrected(shared.follows ? { ...file, follows: undefined, unlike: undefined } : file, {
          options: correction,
        });
      if (!alikeToo) return file;
      if (haveSameColumns(shown, file)) return corrected(file, shared);
      return shared.follows && file.fault && areBothUnread(shown, file)
        ? corrected(file, { ...shared, options: {} })
        : file;
    });
    void this.preview(index);
  }

  /** Imports the files that are ready. One that fails keeps its fault, and the rest go on. */
  async importReady({ signal, onProgress }: Required<CallControl>): Promise<void> {
    const ready = this.files.value.flatMap((file, index) => (isReady(file) ? [{ ...file, index }] : []));
    for (const [done, { source, label, index }] of ready.entries()) {
      const show = ({ fraction }: { fraction: number }): void =>
        onProgress({ fraction: (done + fraction) / ready.length, label: `Importing ${label}` });
      show({ fraction: 0 });
      try {
        const runs = await callEngine("import.file", source, { signal, onProgress: show });
        this.change(index, { runIds: runs.map(({ id }) => id) });
      } catch (error) {
        if (signal.aborted) return;
        this.change(index, { fault: error as Error });
      }
    }
  }

  async close(): Promise<void> {
    this.previews.abort();
    await callEngine("import.discard", { batch: this.batch });
  }

  /** Brings the stale previews up to date, one after another, starting with the one on show. */
  private async preview(first: number): Promise<void> {
    this.previews.abort();
    const { signal } = (this.previews = new AbortController());
    for (const index of [first, ...this.files.value.keys()]) {
      while (this.files.value[index].stale) {
        const followed = await this.followed(this.files.value[index]);
        if (signal.aborted) return;
        this.change(index, followed);
        const { path, options } = this.files.value[index].source;
        const outcome = await callEngine("import.preview", { path, options }, { signal }).catch(
          (error: Error) => error,
        );
        if (signal.aborted) return;
        if (outcome instanceof Error) this.change(index, { fault: outcome, stale: false });
        else this.change(index, this.previewed(this.files.value[index], outcome));
      }
    }
  }

  /** Finds the rows that were pointed at in another file. */
  private async followed(file: BatchFile): Promise<Partial<BatchFile>> {
    const { follows, source } = file;
    if (!follows) return {};
    const count = Math.min(5000, Math.max(0, ...Object.values(follows.rows).map((row) => row ?? 0)) + HEADER_SLACK);
    const linesOf = (path: string, sheet?: string): Promise<CallOutput<"import.lines">> =>
      callEngine("import.lines", { path, count, sheet }).catch(() => []);
    const [theirs, own] = await Promise.all([
      linesOf(follows.path, follows.sheet),
      linesOf(source.path, usableRecordings(file).at(0)?.table),
    ]);
    const rows = sameRows(follows.rows, theirs, own);
    const { namesRow: _names, unitsRow: _units, dataRow: _data, ...options } = source.options;
    return {
      follows: undefined,
      unlike: rows ? undefined : follows.label,
      source: { ...source, options: { ...options, ...rows } },
    };
  }

  private previewed(before: BatchFile, report: FileReport): BatchFile {
    const tables =
      before.source.options.table === undefined ? report.recordings.map(({ table }) => table) : before.tables;
    const file = { ...before, report, tables, fault: undefined, stale: false };
    if (file.heading !== undefined) return file;
    file.heading = JSON.stringify(usableRecordings(file)[0]?.columns.map(({ name, unit }) => [name, unit]));
    // In a long batch, the user may have corrected its like before this file's turn came.
    const correction = this.corrections.get(file.heading);
    // One that was unreadable has its rows already.
    const isPointed = ROW_KEYS.some((key) => file.source.options[key] !== undefined);
    return correction && !isPointed ? corrected(file, correction) : file;
  }
}
