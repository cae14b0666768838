import { type Warning, warning } from "../../calibration/warnings.js";

const TOLERANCE = 0.01;
/** Seconds. */
const WINDOW = 0.4;
const DELIVERY_JITTER = 0.05;

export function rateWarning(measured: number, stated: number, clock: string): Warning | undefined {
  if (Math.abs(measured / stated - 1) <= TOLERANCE) return undefined;
  return warning(
    "rate-mismatch",
    `By the ${clock}, samples arrive at a rate of ${Number(measured.toPrecision(4))} Hz, not the stated ${Number(stated.toPrecision(6))} Hz.`,
    { cure: "Times and spindle speeds are off by that ratio. Correct the rate, or look for samples lost on the way." },
  );
}

interface Arrival {
  time: number;
  samples: number;
}

/**
 * Measures the sample rate by the computer's clock. Bursts and stalls only ever make samples late, so of each short
 * window it keeps the arrival that was least late, and compares the latest window's with the first's.
 */
export class RateMeter {
  private samples = 0;
  private windowEnd = NaN;
  private best?: Arrival;
  private first?: Arrival;
  private latest?: Arrival;

  constructor(private readonly stated: number) {}

  /** `time` in seconds. */
  add(count: number, time: number): void {
    if (this.best && time >= this.windowEnd) {
      if (this.first) this.latest = this.best;
      else this.first = this.best;
      this.best = undefined;
    }
    const arrival = { time, samples: (this.samples += count) };
    if (!this.best) this.windowEnd = time + WINDOW;
    if (!this.best || this.lateness(arrival) < this.lateness(this.best)) this.best = arrival;
  }

  get rate(): number | undefined {
    const [first, latest] = [this.first, this.promptest()];
    return first && latest && (latest.samples - first.samples) / (latest.time - first.time);
  }

  /** Given once the samples have drifted further from the stated rate than their delivery can explain. */
  get warning(): Warning | undefined {
    const [first, latest, rate] = [this.first, this.promptest(), this.rate];
    if (!first || !latest || !rate) return undefined;
    const drift = Math.abs(this.lateness(latest) - this.lateness(first));
    const explained = DELIVERY_JITTER + TOLERANCE * (latest.time - first.time);
    return drift > explained ? rateWarning(rate, this.stated, "computer's clock") : undefined;
  }

  /** The window still open may already have caught up on a stall in the last whole one. */
  private promptest(): Arrival | undefined {
    const { latest, best } = this;
    return latest && best && this.lateness(best) < this.lateness(latest) ? best : latest;
  }

  private lateness({ time, samples }: Arrival): number {
    return time - samples / this.stated;
  }
}
