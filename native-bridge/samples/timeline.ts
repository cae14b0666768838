import { type Break, Clock, type ClockOptions } from "./clock.js";
import { DAMAGED } from "./row-chunk.js";

export interface TimelineOptions extends ClockOptions {
  /** The column of the stamps. */
  column: number;
  /** So many rows are held back at the start, to learn the stamps' pace from. */
  headRows: number;
}

/** Samples that are lost, or a row that is left out. `row` counts the rows that were added, from 0. */
export interface Loss extends Omit<Break, "at" | "kind"> {
  /** Also `damaged`: lines that cannot be read stood here, and no later stamp tells how many samples they were. */
  kind: Break["kind"] | "damaged";
  row: number;
}

/** Rows as columns, or what comes between them. */
export type Piece = Float64Array[] | Loss;

function join(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function allFinite(values: Float64Array): boolean {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return Number.isFinite(sum);
}

/** Puts rows at their places in time, by a counter or a clock. It holds back those that later stamps must decide. */
export class Timeline {
  /** Once there are enough rows, and if their stamps rise. */
  clock?: Clock;
  /** The stamps do not rise, so the rows pass as they are. */
  unusable = false;
  /** Rows with no stamp, which are left out. */
  untimed = 0;
  private held?: Float64Array[];
  /** The number of the first row that has not yet been passed on. */
  private row = 0;
  private lastStamp = NaN;
  private damagedAtEnd = 0;

  constructor(private readonly options: TimelineOptions) {}

  /** The pieces may share their arrays with `columns`. */
  add(columns: Float64Array[]): Piece[] {
    return this.arrange(this.held?.map((values, i) => join(values, columns[i])) ?? columns, false);
  }

  /** Passes on what is held back, judged by the rows that have come. More rows may follow unless this is the `end`. */
  flush(end: boolean): Piece[] {
    const few = !this.clock && !end && (this.held?.[0].length ?? 0) < 2;
    const pieces = this.held && !few ? this.arrange(this.held, true) : [];
    if (end && this.damagedAtEnd > 0) {
      pieces.push({ kind: "damaged", missing: this.damagedAtEnd, row: this.row - 1, from: NaN, to: NaN });
      this.damagedAtEnd = 0;
    }
    return pieces;
  }

  private arrange(columns: Float64Array[], final: boolean): Piece[] {
    const { column, headRows } = this.options;
    const { length } = columns[column];
    if (length === 0) return [];
    this.held = undefined;
    if (!this.clock && !this.unusable) {
      if (length < headRows && !final) return this.hold(columns, 0, []);
      const head = [...columns[column].subarray(0, headRows)].filter(Number.isFinite);
      const clock = new Clock(head, this.options);
      if (clock.pace.step > 0) this.clock = clock;
      else this.unusable = true;
    }
    if (!this.clock) return [columns];

    const kept = allFinite(columns[column]) ? undefined : this.timedRows(columns[column], this.clock.blunt);
    const timed = kept ? columns.map((values) => Float64Array.from(kept, (row) => values[row])) : columns;
    const stamps = timed[column];
    for (let i = 0; kept && i < stamps.length; i++)
      if (stamps[i] === DAMAGED) stamps[i] = stamps[i - 1] ?? this.lastStamp;
    const { taken, breaks } = this.clock.advance(stamps, final);
    if (!kept && taken === length && breaks.length === 0) {
      [this.lastStamp, this.damagedAtEnd] = [stamps[length - 1], 0];
      this.row += length;
      return [columns];
    }

    const pieces: Piece[] = [];
    let from = 0;
    const passUntil = (to: number): unknown =>
      to > from && pieces.push(timed.map((values) => values.subarray(from, to)));
    for (const { at, ...found } of breaks) {
      passUntil(at);
      pieces.push({ ...found, row: this.row + (kept?.[at] ?? at) });
      from = found.kind === "stray" || found.kind === "repeat" ? at + 1 : at;
    }
    passUntil(taken);
    const done = taken < stamps.length ? (kept?.[taken] ?? taken) : length;
    if (taken > 0) [this.lastStamp, this.damagedAtEnd] = [stamps[taken - 1], 0];
    for (let row = 0; kept && row < done; row++) {
      if (columns[column][row] === DAMAGED) this.damagedAtEnd += Number(row > (kept.at(-1) ?? -1));
      else if (!Number.isFinite(columns[column][row])) this.untimed++;
    }
    this.row += done;
    return done < length ? this.hold(columns, done, pieces) : pieces;
  }

  /** The stamps round a damaged line tell whether it was a sample. If they are too blunt for that, it counts as one. */
  private timedRows(stamps: Float64Array, blunt: boolean): number[] {
    const first = Number.isNaN(this.lastStamp) ? stamps.findIndex(Number.isFinite) : -1;
    const counts = (row: number): boolean =>
      blunt && stamps[row] === DAMAGED && (first >= 0 ? row > first : !Number.isNaN(this.lastStamp));
    return [...stamps.keys()].filter((row) => Number.isFinite(stamps[row]) || counts(row));
  }

  private hold(columns: Float64Array[], from: number, pieces: Piece[]): Piece[] {
    this.held = columns.map((values) => values.slice(from));
    return pieces;
  }
}
