import type { EventList } from "../event-list.js";
import { rateWarning } from "../rate-meter.js";
import type { RowSink } from "./plain-lines.js";
import type { Stamps } from "./stamps.js";

const DAMAGED = "Damaged lines";
/** So many steps of a time column give its rate to well within the tolerance, even from a millisecond clock. */
const CLOCK_CHECK_STEPS = 1000;

/**
 * Gives each line its place in time. With a counter or time column, that decides how many samples are missing;
 * without, each damaged line holds the place of the samples that it seems to have carried.
 */
export class Timeline implements RowSink {
  /** The places owed to damaged lines since the last good one, and those of them that looked like data. */
  private damaged = 0;
  private damagedData = 0;
  private last = NaN;
  /** A row whose stamp jumped. The next row tells whether samples were lost or the stamp is damaged. */
  private doubted?: Float64Array;
  private clockSteps = 0;
  private clockTicks = 0;

  constructor(
    private readonly events: EventList,
    private readonly rate: number,
    private readonly stamps?: Stamps,
  ) {}

  add(row: Float64Array): void {
    const { stamps } = this;
    if (!stamps) return this.place(row, this.damaged);
    const stamp = row[stamps.field];
    if (this.doubted) this.settleDoubt(stamps, this.doubted, stamp);
    const advance = Number.isNaN(this.last) ? 1 : stamps.between(this.last, stamp);
    if (advance === 1 || advance === this.damaged + 1) this.place(row, advance - 1);
    else this.doubted = row.slice();
  }

  addDamaged(places: number, looksLikeData: boolean): void {
    this.damaged += places;
    if (looksLikeData) this.damagedData += places;
  }

  /** A closing message takes no place in time, but a damaged last sample does. */
  end(): void {
    const { stamps, doubted } = this;
    if (stamps && doubted) {
      const advance = stamps.between(this.last, doubted[stamps.field]);
      if (Number.isNaN(advance)) this.events.reject();
      else this.place(doubted, advance - 1);
    }
    this.events.gap(this.damagedData, DAMAGED);
    this.doubted = undefined;
    this.damaged = this.damagedData = 0;
  }

  private settleDoubt(stamps: Stamps, doubted: Float64Array, next: number): void {
    this.doubted = undefined;
    const before = stamps.between(this.last, doubted[stamps.field]);
    const after = stamps.between(doubted[stamps.field], next);
    const across = stamps.between(this.last, next);
    if (before + after >= 2 && !(before + after > across + 1)) {
      // Two steps across means that the doubted stamp was merely late.
      this.place(doubted, across === 2 ? 0 : before - 1);
    } else if (after >= 1 && Number.isNaN(across)) {
      this.events.gap(1, "The device's count started again; the length of the gap is unknown");
      this.last = NaN;
      this.place(doubted, 0);
    } else {
      this.events.reject();
      this.damaged++;
    }
  }

  private place(row: Float64Array, missing: number): void {
    if (missing > 0) this.events.gap(missing, this.damaged > 0 ? DAMAGED : "The device's count skipped these samples");
    this.damaged = this.damagedData = 0;
    this.events.sample(row);
    const { stamps } = this;
    if (!stamps) return;
    const stamp = row[stamps.field];
    if (stamps.ticksPerSecond && missing === 0 && stamp >= this.last) this.timeStep(stamp, stamps.ticksPerSecond);
    stamps.note(stamp);
    this.last = stamp;
  }

  private timeStep(stamp: number, ticksPerSecond: number): void {
    this.clockTicks += stamp - this.last;
    if (++this.clockSteps !== Math.min(CLOCK_CHECK_STEPS, Math.ceil(this.rate))) return;
    const warning = rateWarning((this.clockSteps * ticksPerSecond) / this.clockTicks, this.rate, "device's clock");
    if (warning) this.events.add({ kind: "warning", warning });
  }
}
