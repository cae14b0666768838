import { ClockLine, type TimeVerdict } from "./clock-line.js";
import { lowest, samplesLost, staysEarly } from "./lost-time.js";
import { clockPace, counterPace, type Pace, significance } from "./pace.js";
import { Wraps } from "./wraps.js";

/** The stamps on either side of a jump that decide it. An Arduino's `millis()` repeats its pattern every 43 ms. */
const WINDOW = 64;
/** The most rows that are held back while late stamps catch up. */
const LONGEST_CATCH_UP = 32_768;
/** A clock's stamp that is within so many steps of its place is jitter, and no sign of a damaged line. */
const STRAY_STEPS = 4;

export interface ClockOptions {
  kind: "counter" | "clock";
  /** Samples per second, if they were stated. */
  rate?: number;
  /** Seconds per unit of a clock, if known. */
  unit?: number;
  /** Of a counter, if stated. */
  wrap?: number;
  /** The most samples that one gap may hold. */
  longestGap: number;
}

/** What is odd about the row `at`. */
export interface Break {
  at: number;
  /**
   * `gap`: samples are missing before it. `restart`, `leap`: the count went back, or too far ahead, and the time between
   * is unknown. `stray`: its stamp is damaged. `repeat`: it came twice. `short`: it came too soon, for good.
   * `wrap`: the count went round at `wrap`, though a restart would look the same.
   */
  kind: "gap" | "restart" | "leap" | "stray" | "repeat" | "short" | "wrap";
  /** Places to hold before it, or for it. */
  missing: number;
  from: number;
  to: number;
  wrap?: number;
}

type Finding = Pick<Break, "kind" | "missing" | "wrap">;

/** Follows a counter or a clock through its wraps, restarts and jitter, and finds the samples that it skips. */
export class Clock {
  readonly pace: Pace;
  private readonly wraps: Wraps;
  /** So far, lost ones included. */
  samples = 0;
  private readonly window: number;
  private readonly line = new ClockLine();
  /** The last stamp as written, and what makes it a time that has only ever risen. */
  private previous = NaN;
  private offset = 0;
  private origin = NaN;
  private coarsest: number;
  /** The last stamps that were believed: two rings, of their samples and their times. */
  private readonly recent = { samples: new Float64Array(WINDOW), times: new Float64Array(WINDOW), count: 0 };

  /** `head` holds the first stamps. */
  constructor(
    head: number[],
    private readonly options: ClockOptions,
  ) {
    const { kind, rate, unit, wrap } = options;
    this.pace = kind === "counter" ? counterPace(head) : clockPace(head, rate && 1 / rate, unit);
    this.wraps = new Wraps(kind, this.pace, wrap);
    this.coarsest = this.pace.rounding;
    // No more than a second of a slow stream is held back.
    this.window = Math.round(Math.min(WINDOW, Math.max(4, rate ?? WINDOW)));
  }

  /** It cannot show a single lost sample. */
  get blunt(): boolean {
    const { step, rounding, scatter } = this.pace;
    return Math.max(rounding, scatter) > step / 2;
  }

  /**
   * Takes the next stamps, up to one that cannot be judged without more: `taken` says how many. With `final` it judges
   * by what there is, and takes all.
   */
  advance(stamps: Float64Array, final: boolean): { taken: number; breaks: Break[] } {
    const breaks: Break[] = [];
    for (let at = 0; ; at++) {
      const end = this.regularUntil(stamps, at);
      this.accept(stamps, at, end);
      at = end;
      const [from, to] = [this.previous, stamps[at]];
      const finding = at < stamps.length && (final || at + 1 < stamps.length) ? this.judge(stamps, at, final) : "wait";
      if (finding === "wait") return { taken: at, breaks };
      if (finding) breaks.push({ ...finding, at, from, to });
    }
  }

  verdict(): TimeVerdict {
    return this.line.verdict({ sample: this.samples - 1, time: this.previous + this.offset }, this.pace, this.coarsest);
  }

  private get tolerance(): number {
    return Math.max(this.pace.step / 2, this.pace.rounding * 1.001);
  }

  /** How far a stamp may fall behind the last one and still be jitter. */
  private get slack(): number {
    return this.pace.steady ? 0 : Math.min(this.pace.scatter, STRAY_STEPS * this.pace.step);
  }

  private regularUntil(stamps: Float64Array, from: number): number {
    const { step, steady } = this.pace;
    const longest = step + this.tolerance;
    const shortest = steady ? Math.max(0, step - this.tolerance) : -this.slack;
    let { previous } = this;
    for (let i = from; i < stamps.length; i++) {
      const distance = stamps[i] - previous;
      if (distance > longest || distance < shortest) return i;
      previous = stamps[i];
    }
    return stamps.length;
  }

  /** Counts the stamps from `from` up to `to` as consecutive samples. */
  private accept(stamps: ArrayLike<number>, from: number, to: number): void {
    if (to === from) return;
    const { line, offset, window } = this;
    const first = this.samples - from;
    for (let i = Math.max(from, line.due - first); i < to; i = line.due - first)
      line.add(first + i, stamps[i] + offset);
    const { samples, times } = this.recent;
    let { count } = this.recent;
    for (let i = Math.max(from, to - window); i < to; i++, count++) {
      samples[count % WINDOW] = first + i;
      times[count % WINDOW] = stamps[i] + offset;
    }
    this.recent.count = count < 2 * WINDOW ? count : WINDOW + (count % WINDOW);
    if (this.samples === 0) this.origin = stamps[from];
    this.wraps.note(stamps[from]);
    this.wraps.note((this.previous = stamps[to - 1]));
    this.samples = first + to;
  }

  /** From one stamp to another, across a wrap if need be; NaN if the second cannot follow the first. */
  private distance(from: number, to: number): number {
    const distance = to - from + (to - from < -this.slack ? this.wraps.between(from, to) : 0);
    return distance >= -this.slack && distance <= (this.options.longestGap + 1) * this.pace.step ? distance : NaN;
  }

  /** Settles a stamp that is not one step after the last. */
  private judge(stamps: Float64Array, at: number, final: boolean): Finding | "wait" | undefined {
    const { previous, pace } = this;
    const [stamp, next] = [stamps[at], stamps[at + 1] ?? NaN];
    const before = this.distance(previous, stamp);
    const after = this.distance(stamp, next);
    const across = this.distance(previous, next);
    const counter = this.options.kind === "counter";
    if (counter && before === 0) return { kind: "repeat", missing: 0 };
    if (Number.isNaN(before) && Number.isNaN(across) && !Number.isNaN(after)) return this.restart(stamp);
    if (Number.isNaN(before) || (across > 0 && !(before + after <= across + pace.step)))
      return this.stray(stamp, next, across);

    const missing = counter ? Math.max(0, Math.round(before / pace.step) - 1) : this.lostAt(stamps, at, before, final);
    if (missing === "wait") return missing;
    const wrap = before > stamp - previous ? this.wraps.between(previous, stamp) : 0;
    const assumed = wrap > 0 && !this.wraps.confirm(wrap);
    this.offset += wrap;
    this.samples += Math.max(0, missing);
    this.accept(stamps, at, at + 1);
    if (missing === 0) return assumed ? { kind: "wrap", missing, wrap } : undefined;
    return missing > 0 ? { kind: "gap", missing } : { kind: "short", missing: 0 };
  }

  /** One lost sample stands for the time that is not known. */
  private restart(stamp: number): Finding {
    const { previous } = this;
    this.wraps.restart(previous, stamp);
    this.offset += previous + 2 * this.meanStep() - stamp;
    this.samples++;
    this.accept([stamp], 0, 1);
    return { kind: stamp < previous ? "restart" : "leap", missing: 1 };
  }

  /** A stamp that the next one does not follow. Its row holds a place only if its neighbours leave room for one. */
  private stray(stamp: number, next: number, across: number): Finding | undefined {
    const { step, scatter } = this.pace;
    const jitter =
      this.options.kind === "clock" && Math.abs(stamp - this.previous - step) <= STRAY_STEPS * step + 2 * scatter;
    if (!jitter && !this.blunt && across < 1.5 * step) return { kind: "stray", missing: 0 };
    this.samples++;
    // The stamp that it should have had is counted back from the next, which may lie beyond a wrap.
    if (across >= 0) this.offset += this.previous + across - next;
    this.previous = across >= 0 ? next - Math.max(0, across - step) : this.previous + step;
    return jitter ? undefined : { kind: "stray", missing: 1 };
  }

  /** The step over the whole run so far, where that is known better than from its start. */
  private meanStep(): number {
    const { step, tick, scatter } = this.pace;
    const mean = (this.previous + this.offset - this.origin) / (this.samples - 1);
    const known = this.samples > this.window && Math.abs(mean - step) * this.samples > 2 * (tick + scatter) + step;
    return known && mean > 0 ? mean : step;
  }

  /** The samples that a clock's jump leaves out: 0 if the stamp is merely late, and -1 for a row too many. */
  private lostAt(stamps: Float64Array, at: number, jump: number, final: boolean): number | "wait" {
    const { pace, window, previous } = this;
    if (Math.abs(jump - pace.step) <= this.tolerance || (jump < pace.step && !pace.steady)) return 0;
    const rounding = significance([previous, stamps[at]]);
    if (Math.abs(jump - pace.step) <= rounding * 0.999) {
      this.coarsest = Math.max(this.coarsest, rounding);
      return 0;
    }
    const step = this.meanStep();
    const [now, last] = [previous + this.offset, this.samples - 1];
    const { samples, times, count } = this.recent;
    const before: number[] = [];
    for (let i = Math.max(0, count - window); i < count; i++) {
      before.push((times[i % WINDOW] - now) / step - (samples[i % WINDOW] - last));
    }
    const caughtUp = jump > step ? lowest(before) + 0.5 : -Infinity;
    const after = [jump / step - 1];
    const catchingUp = (): boolean =>
      after.length < LONGEST_CATCH_UP && after[after.length - 1 - (window >> 1)] - after[after.length - 1] > window / 4;
    for (let i = at + 1; after[after.length - 1] > caughtUp && (after.length < window || catchingUp()); i++) {
      if (i === stamps.length && !final) return "wait";
      const distance = this.distance(stamps[i - 1], stamps[i] ?? NaN);
      // A larger jump is judged by itself. If the stamps are merely late here, it will show the whole loss.
      if (Number.isNaN(distance) || (!pace.steady && jump < 2.5 * step && distance > jump + step / 2)) break;
      after.push(after[after.length - 1] + distance / step - 1);
    }
    const lost =
      jump < step ? (staysEarly(before, after) ? -1 : 0) : samplesLost(before, after, after.length >= window, pace);
    if (lost === 0) pace.steady = false;
    return lost;
  }
}
