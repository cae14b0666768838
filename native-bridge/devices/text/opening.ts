import { commaInDoubt } from "../../samples/decimal-mark.js";
import { type Given, type GuessedLayout, guessLayout } from "../../samples/guess-layout.js";
import { isStartUp } from "../../samples/start-up.js";
import { columnByLabel, DELIMITERS } from "./column-checks.js";
import type { TextSettings } from "./settings.js";

const MOST_LINES = 1200;
/** A header may have a line of names, a line of units, and a remark below them. */
const HEADER_LINES = 3;
/** A stream that has paused is looked at twenty times a second, so this is about two seconds. */
const PAUSES_IN_DOUBT = 40;

/** Null stands for one that is too long. */
export type Line = string | null;

/**
 * Holds a stream's first lines until enough of them agree on a layout. Start-up lines may agree too, so a layout needs
 * the more lines the more it looks like theirs.
 */
export class Opening {
  private lines: Line[] = [];
  /** The last lines of words that were given up as rubbish. */
  private header: string[] = [];
  private readonly given: Given;
  /** The oldest line may be a sample. */
  private fits = false;
  /** The number of lines that must come before another look is worth while. */
  private due: number;
  private atPause?: { layout?: GuessedLayout };
  private pauses = 0;

  constructor(private readonly settings: TextSettings) {
    const { columns, delimiter, endMarker } = settings;
    this.given = { columns, separator: delimiter === "auto" ? undefined : DELIMITERS[delimiter], close: endMarker };
    this.due = this.within(1, 64);
  }

  /** The layout, once enough lines agree. */
  add(line: Line): GuessedLayout | undefined {
    this.lines.push(line);
    this.atPause = undefined;
    if (--this.due > 0) return undefined;
    const layout = this.guess(this.lines);
    const lacking = layout ? this.linesNeeded(layout) - layout.rows.length : Infinity;
    this.due = Math.min(lacking, this.within(1, 64));
    return lacking > 0 ? undefined : layout;
  }

  /** The best layout, when no more lines are coming for now or at the `end`. One alone may be a boot message. */
  settle(end: boolean): GuessedLayout | undefined {
    const { layout } = (this.atPause ??= {
      layout: this.guess(this.lines.map((line) => (isStartUp(line ?? "") ? "" : line))),
    });
    if (!layout || layout.rows.length < (end ? 1 : 2)) return undefined;
    return end || !this.isOdd(layout) || ++this.pauses > PAUSES_IN_DOUBT ? layout : undefined;
  }

  /** The oldest lines, as far as they can be no samples. Fewer than `least` stay. */
  takeRubbish(least = 1): Line[] {
    let count = Math.max(0, this.lines.length - MOST_LINES);
    if (count === 0 && (this.fits || (this.lines.length < least && this.lines[0] !== null))) return [];
    while (count < this.lines.length && !this.mayBeSample(this.lines[count])) count++;
    this.fits = count < this.lines.length;
    if (count < least && !this.lines.includes(null)) return [];
    const rubbish = this.lines.splice(0, count);
    this.header = [
      ...this.header,
      ...rubbish.flatMap((line) => (line && !/(^|[,;\t|:=])\W*\d|\d\.\d/.test(line) ? line : [])),
    ].slice(-HEADER_LINES);
    this.atPause = undefined;
    return rubbish;
  }

  takeAll(): Line[] {
    [this.fits, this.due, this.atPause] = [false, this.within(1, 64), undefined];
    return this.lines.splice(0);
  }

  /** Most rubbish fails by itself, which is quicker to see than under the header. */
  private mayBeSample(line: Line): boolean {
    return guessLayout([line ?? ""], this.given)?.rows[0].fits === true && this.guess([line]) !== undefined;
  }

  /** Its rows count from the oldest line that is held. */
  private guess(lines: Line[]): GuessedLayout | undefined {
    const layout = guessLayout([...this.header, ...lines.map((line) => line ?? "")], this.given);
    const rows = layout?.rows
      .map((row) => ({ ...row, at: row.at - this.header.length }))
      .filter(({ at, fits }) => at >= 0 && fits);
    return layout && rows?.length ? { ...layout, rows } : undefined;
  }

  private within(seconds: number, most: number): number {
    return Math.ceil(Math.min(Math.max(seconds * this.settings.rate, 4), most));
  }

  private linesNeeded(layout: GuessedLayout): number {
    const { rows } = layout;
    if (isStartUp(this.lines[rows[rows.length - 1].at] ?? "")) return this.within(5, 1000);
    if (this.isOdd(layout)) return this.within(2, 200);
    return commaInDoubt(rows.map(({ fields }) => fields.map(({ text }) => text)))
      ? this.within(2, 120)
      : this.within(1, 64);
  }

  /** It has more fields than were named, or a label that names no column. */
  private isOdd({ rows: [{ fields }] }: GuessedLayout): boolean {
    const { columns } = this.settings;
    return (
      fields.length > columns.length ||
      fields.some(({ label }, i) => columns[i] !== "-" && label && !columnByLabel(label))
    );
  }
}
