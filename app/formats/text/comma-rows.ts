// Rows in which the comma is both separator and decimal mark: each number is one piece, or two.
import { InputError } from "../../../calibration/input-error.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { mayGroupThousands } from "../../../native-bridge/samples/decimal-mark.js";
import { quote } from "../../../native-bridge/samples/cells.js";

const WHOLE = /^[+-]?(0|[1-9]\d*)(e[+-]?\d+)?$/i;
const INTEGER_PART = /^[+-]?(0|[1-9]\d*)$/;
const FRACTION = /^\d+(e[+-]?\d+)?$/i;
/** So many fractions of one style show how the program writes them. */
const STYLE_EVIDENCE = 60;
const CURE =
  "The comma is both separator and decimal mark. Export again with the delimiter set to semicolon or tab " +
  "(in DynoWare's export dialog), or with the point as decimal symbol (in the Windows region settings).";

const isPiece = (cell: string): boolean => /^[+-]?\d+(e[+-]?\d+)?$/i.test(cell);

/**
 * The number of columns if the commas of these rows also split numbers; undefined for ordinary rows. `named` is the
 * number of names in the header, and `fields` the number of columns that the user gave.
 */
export function commaSplitsNumbers(rows: string[][], named?: number, fields?: number): number | undefined {
  const split = rows.filter((cells) => cells.every(isPiece));
  if (split.length * 2 <= rows.length) return undefined;
  const holds = (width: number): boolean => {
    const longer = split.filter((cells) => cells.length > width && cells.length <= 2 * width);
    // One long row among whole numbers is damage, unless the others are only zeros.
    const plain = split.filter((cells) => cells.length <= width && cells.some((cell) => Number(cell) !== 0));
    return longer.length > plain.length;
  };
  if (named) return holds(named) ? named : undefined;
  const padded = split.filter((cells) => cells.some((cell) => /^0\d/.test(cell)));
  const hinted = split.some((cells) => cells.length === 2 * (fields ?? 0));
  if (padded.length === 0 && !hinted) return undefined;
  if (fields) return holds(fields) ? fields : undefined;
  throw new InputError(
    `The row ${quote(padded[0].join(","))} has no header to say how many numbers it holds. ${CURE} Or name the columns.`,
    { remedy: "name-columns" },
  );
}

/** Reads such rows where only one reading fits. */
export class CommaRows {
  private fits: (fraction: string) => boolean = () => true;
  /** The time that the next row should have, where the first column is time. */
  private nextTime = NaN;
  private readonly firstTime: number = NaN;
  private readonly step: number = NaN;
  /** The first row that has one reading only if no number but zero is ever written bare. */
  private reliedOnBareZero?: InputError;
  private sawBareWhole = false;

  constructor(
    private readonly width: number,
    timeFirst: boolean,
    firstRows: string[][],
    warn: (warning: Warning) => void,
  ) {
    const full = (cells: string[]): boolean => cells.length === 2 * width;
    const pairs = firstRows
      .filter(full)
      .flatMap((cells) => cells.flatMap((cell, i) => (i & 1 ? `${cells[i - 1]},${cell}` : [])));
    if (pairs.length > 0 && pairs.every(mayGroupThousands)) {
      warn(
        warning("decimal-mark", `The comma in ${quote(pairs[0])} was read as a decimal mark, but may group thousands.`),
      );
    }
    const fractions = firstRows
      .filter(full)
      .flatMap((cells) => cells.filter((_, i) => i & 1 && i > (timeFirst ? 1 : 0)));
    if (fractions.length >= STYLE_EVIDENCE) {
      const { length } = fractions[0];
      if (fractions.every((fraction) => fraction.length === length)) this.fits = (text) => text.length === length;
      else if (fractions.every((fraction) => !fraction.endsWith("0"))) this.fits = (text) => !/^\d*0$/.test(text);
    }
    if (!timeFirst) return;
    const times = firstRows.map((cells) => (full(cells) || /^0\d/.test(cells[1]) ? join(cells, 0) : NaN));
    const known = times.findIndex((time, i) => times[i + 1] > time);
    if (known < 0) return;
    this.step = times[known + 1] - times[known];
    this.firstTime = times[known] - known * this.step;
    this.restart();
  }

  /** A new cycle probably starts at the same time as the first. */
  restart(): void {
    this.nextTime = this.firstTime;
  }

  /** Fills `values` from a row's pieces. A row that `mayBeCut` is taken only if nothing about it is unusual. */
  read(pieces: string[], line: number, mayBeCut: boolean, values: Float64Array): InputError | undefined {
    const fault = (problem: string): InputError =>
      new InputError(`Line ${line}: ${quote(pieces.join(","))} ${problem} as ${this.width} numbers. ${CURE}`);
    // The time column settles whether the first number is bare, unless time has jumped.
    const expected = (time: number): boolean => Math.abs(time - this.nextTime) < this.step / 2;
    const bareTime = expected(Number(pieces[0])) && !expected(join(pieces, 0));
    const splitTime = expected(join(pieces, 0)) && !expected(Number(pieces[0]));
    const ways = (bare: (piece: string) => boolean): number =>
      this.countReadings(
        pieces,
        values,
        (column, piece) => (column > 0 ? bare(piece) : bareTime || (!splitTime && bare(piece))),
        bareTime,
      );

    const loose = ways((piece) => WHOLE.test(piece));
    if (loose === 0) return fault("cannot be read");
    const strict = pieces.length === 2 * this.width ? 1 : ways((piece) => Number(piece) === 0 && WHOLE.test(piece));
    if (loose > 1 && strict !== 1) return fault("can be read in more than one way");
    if (strict === 0 && mayBeCut) return fault("cannot be read");
    if (loose > 1) this.reliedOnBareZero ??= fault("can be read in more than one way");
    this.sawBareWhole ||= strict === 0;
    if (this.sawBareWhole && this.reliedOnBareZero) throw this.reliedOnBareZero;
    this.nextTime = values[0] + this.step;
    return undefined;
  }

  /** Counts the readings, up to two, and fills `values` if there is exactly one. */
  private countReadings(
    pieces: string[],
    values: Float64Array,
    mayBeBare: (column: number, piece: string) => boolean,
    bareTime: boolean,
  ): number {
    const { width } = this;
    const pairs = pieces.length - width;
    if (pairs < 0 || pairs > width) return 0;
    // ways[column][paired]: the readings of the rest, once `paired` of the first `column` numbers took two pieces.
    const ways = Array.from({ length: width + 1 }, () => new Array<number>(pairs + 2).fill(0));
    ways[width][pairs] = 1;
    const asBare = (column: number, paired: number): number =>
      ways[column + 1][paired] && mayBeBare(column, pieces[column + paired]) ? ways[column + 1][paired] : 0;
    const asPair = (column: number, paired: number): number => {
      const rest = ways[column + 1][paired + 1];
      const fraction = pieces[column + paired + 1];
      if (!rest || !INTEGER_PART.test(pieces[column + paired]) || !FRACTION.test(fraction)) return 0;
      return pairs === width || (column === 0 ? !bareTime : this.fits(fraction)) ? rest : 0;
    };
    for (let column = width - 1; column >= 0; column--) {
      for (let paired = 0; paired <= Math.min(column, pairs); paired++) {
        ways[column][paired] = Math.min(2, asBare(column, paired) + asPair(column, paired));
      }
    }
    for (let column = 0, paired = 0; ways[0][0] === 1 && column < width; column++) {
      values[column] = asBare(column, paired) ? Number(pieces[column + paired]) : join(pieces, column + paired++);
    }
    return ways[0][0];
  }
}

function join(pieces: string[], at: number): number {
  return Number(`${pieces[at]}.${pieces[at + 1]}`);
}
