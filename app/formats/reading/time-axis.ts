import { significant } from "../../../calibration/numbers.js";
import type { ColumnRole } from "../../../calibration/read-options.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { Clock, type ClockOptions } from "../../../native-bridge/samples/clock.js";
import { isRowNumber, isSampleNumber } from "../../../native-bridge/samples/headings.js";
import { restartWarning, wrapWarning } from "../../../native-bridge/samples/losses.js";
import { countsByOne, countsWholeSeconds } from "../../../native-bridge/samples/pace.js";
import { type Loss, type Piece, Timeline } from "../../../native-bridge/samples/timeline.js";
import { secondsPer } from "../../../native-bridge/samples/units.js";
import { LIMITS } from "../table/limits.js";
import type { FileColumn } from "../table/table-reader.js";
import type { TimeEvidence } from "./sample-rate.js";

const FILL_ROWS = 16_384;
const MAX_GAPS = 10_000;

export interface TimeSource {
  columns: FileColumn[];
  roles: ColumnRole[];
  /** The first values of each column. */
  head: Float64Array[];
  /** As given or stated. */
  rate?: number;
  /** Names a row for a message. */
  place(row: number): string;
}

/** Puts a table's rows at their places by its counter or time column, and says what that column gives and lacks. */
export class TimeAxis {
  /** Samples that the column skips, or whose place is held for another reason of its own. */
  missing = 0;
  private readonly lead: Timeline;
  /** Where a counter leads, the time column still gives the rate. */
  private readonly follower?: Timeline;
  private readonly timeColumn: number;
  private readonly firstOfKind = new Map<string, Warning>();
  private readonly gaps = { count: 0, samples: 0, first: "" };
  private fault?: string;
  /** Of a clock that counts whole seconds, where the rate is known without it: its first and last time, and the rows. */
  private readonly seconds?: { first: number; last: number; rows: number };

  /** Undefined for a table with neither. */
  static of(source: TimeSource): TimeAxis | undefined {
    return source.roles.some((role) => role === "t" || role === "n") ? new TimeAxis(source) : undefined;
  }

  private constructor(private readonly source: TimeSource) {
    const { columns, roles, head, rate } = source;
    const [time, counter] = [(this.timeColumn = roles.indexOf("t")), roles.indexOf("n")];
    const optionsOf = (column: number): ClockOptions => ({
      kind: column === time ? "clock" : "counter",
      unit: secondsPer(columns[column].unit),
      rate,
      longestGap: LIMITS.gapSamples,
    });
    const timeline = (column: number): Timeline =>
      new Timeline({ ...optionsOf(column), column, headRows: head[column].length });
    const counterLeads = (): boolean => {
      const counts = [...head[counter].filter(Number.isFinite)];
      if (!countsByOne(counts)) return false;
      // A number that a program gave each row as it saved them shows nothing, and a sharp clock then knows better.
      const { steady, scatter, step } = new Clock(times, optionsOf(time)).pace;
      const numbered = isRowNumber(columns[counter]) || (isSampleNumber(columns[counter]) && scatter < step / 1000);
      return counts.some((count, i) => count !== counts[0] + i) || !numbered || !steady;
    };
    const times = rate || counter >= 0 ? [...(head[time] ?? [])].filter(Number.isFinite) : [];
    if (rate && countsWholeSeconds(times, rate, secondsPer(columns[time]?.unit ?? "")))
      this.seconds = { first: times[0], last: times[0], rows: 0 };
    const counted = time < 0 || (counter >= 0 && counterLeads());
    this.lead = timeline(counted ? counter : time);
    if (counted && time >= 0) this.follower = timeline(time);
  }

  /** The blocks that one chunk makes of these columns; with no chunk, those of the rows that were still held back. */
  *arrange(sources: number[], chunk?: Float64Array[]): Generator<Float64Array[]> {
    const take = (timeline?: Timeline): Piece[] => (chunk ? timeline?.add(chunk) : timeline?.flush(true)) ?? [];
    take(this.follower);
    if (chunk && this.seconds) {
      this.seconds.last = chunk[this.timeColumn].findLast(Number.isFinite) ?? this.seconds.last;
      this.seconds.rows += chunk[0].length;
    }
    for (const piece of take(this.lead)) {
      if (Array.isArray(piece)) yield sources.map((i) => piece[i]);
      else {
        for (let left = this.placesFor(piece); left > 0; left -= FILL_ROWS) {
          yield sources.map(() => new Float64Array(Math.min(left, FILL_ROWS)).fill(NaN));
        }
      }
    }
  }

  *warnings(): Generator<Warning> {
    const { untimed, clock } = this.lead;
    if (untimed > 0) yield warning("no-time", `Rows with no time were left out: ${untimed}.`);
    if (this.gaps.count > 0) {
      const { first, samples } = this.gaps;
      yield warning(
        "time-gap",
        `${first}: time jumps ahead. Samples missing in all: ${samples}. They keep their place as gaps.`,
      );
    }
    yield* this.firstOfKind.values();
    const more = (this.follower?.clock?.samples ?? 0) - (clock?.samples ?? 0);
    if (more > 0 && !this.follower?.clock?.blunt) {
      yield warning(
        "uneven-time",
        `The time column jumps by ${more} steps more than the counter does. The counter was trusted.`,
      );
    }
  }

  evidence(): TimeEvidence {
    const { follower, lead, fault, timeColumn } = this;
    const { clock, unusable } = follower ?? lead;
    const unit = this.source.columns[timeColumn]?.unit ?? "";
    if (this.seconds && !fault) {
      const span = (this.seconds.last - this.seconds.first) * (secondsPer(unit) ?? 1);
      const duration = (this.seconds.rows + this.missing) / (this.source.rate ?? NaN);
      const doubt = `The clock spans ${span} s, but at ${this.source.rate} Hz the samples take ${significant(duration, 3)} s.`;
      return {
        step: NaN,
        uncertainty: 0,
        unit,
        doubt: Math.abs(span - duration) > 1 + duration / 100 ? doubt : undefined,
      };
    }
    // A counter shows gaps and faults, but no rate.
    if (timeColumn < 0 || !clock) {
      const standing = unusable && !follower && this.source.head[0].length > 1 ? "Time does not advance." : undefined;
      return { step: NaN, uncertainty: 0, unit, broken: fault, fault: standing };
    }
    if (fault) return { step: clock.pace.step, uncertainty: 1e-6, unit, broken: fault };
    const verdict = clock.verdict();
    if (!follower || !lead.clock) return { ...verdict, unit };
    // A blunt clock has not seen the samples that the counter skips.
    const step = verdict.step * (clock.blunt ? (clock.samples - 1) / (lead.clock.samples - 1) : 1);
    const doubt = this.source.rate ? undefined : (verdict.fault ?? verdict.doubt);
    return { step, uncertainty: verdict.uncertainty, unit, doubt };
  }

  /** Notes a loss, and gives the number of samples whose place it holds. */
  private placesFor({ kind, missing, row, from, to, wrap = NaN }: Loss): number {
    const { gaps, lead } = this;
    const place = this.source.place(row);
    const say = (found: Warning): unknown =>
      this.firstOfKind.has(found.code) || this.firstOfKind.set(found.code, found);
    const refuse = (how: string): string => (this.fault ??= `${place}: time ${how} from ${from} to ${to}.`);
    // Firmware counts whole ticks. Fractions that go back are likelier two recordings in one file.
    const saved = !this.follower && this.timeColumn >= 0 && (lead.clock?.pace.tick ?? 0) < 1;
    if (kind === "gap") {
      if (this.fault) return 0;
      if (gaps.count >= MAX_GAPS || gaps.samples > Math.max(row, LIMITS.gapSamples)) {
        refuse("jumps too far or too often, here");
        return 0;
      }
      gaps.first ||= place;
      gaps.count++;
      gaps.samples += missing;
    } else if (kind === "restart" || kind === "leap") {
      if (kind === "leap" || saved) refuse(kind === "leap" ? "jumps too far or too often, here" : "goes back");
      say(restartWarning(place, from, to));
    } else if (kind === "wrap") {
      if (saved && wrap !== 60 && wrap !== 1) refuse("goes back");
      say(wrapWarning(wrap));
    } else if (kind === "short") refuse("advances by less than a step,");
    else if (kind !== "damaged") {
      const what =
        kind === "repeat"
          ? `the count ${to} comes twice`
          : `the count or time ${to} does not fit between its neighbours`;
      say(warning("damaged-lines", `${place}: ${what}. Each such row was left out.`));
    }
    this.missing += missing;
    return missing;
  }
}
