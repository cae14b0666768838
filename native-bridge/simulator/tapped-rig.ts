import type { PerAxis } from "../../calibration/model/axes.js";
import { type RigOutput, SimulatedRig } from "./simulated-rig.js";
import { SIMULATED, SIMULATED_TAPS, type TapTarget } from "./truth.js";

/** Seconds: of the hammer's contact, and from one hit to the next. */
const [CONTACT, PAUSE] = [3.5e-4, 0.8];
const SUBSTEPS = 8;

/** A mode whose place is 1 under a steady push of 1. */
class Oscillator {
  place = 0;
  acceleration = 0;
  private speed = 0;

  constructor(private readonly mode: { frequency: number; damping: number }) {}

  /** By the leapfrog method. */
  step(push: number, seconds: number): void {
    const omega = 2 * Math.PI * this.mode.frequency;
    this.speed += (this.acceleration * seconds) / 2;
    this.place += this.speed * seconds;
    const drag = 2 * this.mode.damping * omega;
    this.acceleration = (omega * omega * (push - this.place) - drag * this.speed) / (1 + (drag * seconds) / 2);
    this.speed += (this.acceleration * seconds) / 2;
  }
}

interface Blow {
  /** From now, s. */
  start: number;
  /** N. */
  peak: number;
  /** No two blows land on one spot, and the tool yields more to one that is nearer its tip. */
  leverage: number;
  /** The tool's direction, or the workpiece's axis. */
  on: "x" | "y" | number;
}

/** The simulated rig with a hammer, an accelerometer on the tool, and a dynamometer that rings. Its cuts never chatter. */
export class TappedRig extends SimulatedRig {
  protected override readonly noise = 0;
  private readonly dynamometer = SIMULATED_TAPS.dynamometer.map((mode) => ({ ...mode, motion: new Oscillator(mode) }));
  private readonly tool = (["x", "y"] as const).flatMap((axis) =>
    SIMULATED_TAPS.toolTip[axis].map(({ stiffness, ...mode }) => ({ axis, stiffness, motion: new Oscillator(mode) })),
  );
  private blows: Blow[] = [];
  private tapped?: () => void;
  private before: PerAxis<number> = [0, 0, 0];

  /** Five hits on the tool, or three along each axis of the workpiece. The third bounces. Resolves after the last. */
  tap(target: TapTarget): Promise<void> {
    this.retract();
    const places = target === "workpiece" ? [0, 0, 0, 1, 1, 1, 2, 2, 2] : Array<"x" | "y">(5).fill(target);
    this.blows = places.map((on, i) => ({
      on,
      leverage: 1 + 0.02 * Math.sin(2.4 * i),
      start: PAUSE * (i + 1),
      peak: (target === "workpiece" ? 900 : 300) * (1 + 0.1 * this.gaussian()),
    }));
    this.blows.splice(3, 0, { ...this.blows[2], start: this.blows[2].start + 0.004, peak: 0.4 * this.blows[2].peak });
    return new Promise((done) => (this.tapped = done));
  }

  override retract(): void {
    super.retract();
    this.blows = [];
    this.tapped?.();
  }

  override sample(count: number, rate: number): RigOutput {
    const { newtonsPerVolt, adc } = SIMULATED;
    const { forces, tach } = super.sample(count, rate);
    const [hammer, acceleration] = [new Float64Array(count), new Float64Array(count)];
    const seconds = 1 / rate / SUBSTEPS;
    for (let i = 0; i < count; i++) {
      const blow = this.blows.findLast(({ start }) => start < 1 / rate);
      let push = 0;
      for (let step = 1; step <= SUBSTEPS; step++) {
        const phase = blow ? (step * seconds - blow.start) / CONTACT : 0;
        push = blow && phase > 0 && phase < 1 ? blow.peak * Math.sin(Math.PI * phase) ** 2 : 0;
        for (const { shape, motion } of this.dynamometer) {
          let along = typeof blow?.on === "number" ? (shape[blow.on] * push) / newtonsPerVolt : 0;
          for (let axis = 0; axis < 3; axis++)
            along += shape[axis] * (this.before[axis] + ((forces[axis][i] - this.before[axis]) * step) / SUBSTEPS);
          motion.step(along, seconds);
        }
        for (const { axis, motion } of this.tool) motion.step(blow?.on === axis ? blow.leverage * push : 0, seconds);
      }
      const read = (volts: number): number =>
        Math.max(-adc.range, Math.min(adc.range, volts + SIMULATED_TAPS.noise * this.gaussian()));
      for (let axis = 0; axis < 3; axis++) {
        this.before[axis] = forces[axis][i];
        forces[axis][i] = read(
          this.dynamometer.reduce((sum, { shape, motion }) => sum + shape[axis] * motion.place, 0),
        );
      }
      hammer[i] = read(push / newtonsPerVolt);
      acceleration[i] = read(
        this.tool.reduce((sum, { stiffness, motion }) => sum + motion.acceleration / (1e6 * stiffness), 0) /
          SIMULATED_TAPS.accelerationPerVolt,
      );
      for (const each of this.blows) each.start -= 1 / rate;
    }
    if (this.blows.length > 0 && this.blows[this.blows.length - 1].start < -PAUSE) this.retract();
    return { forces, tach, others: [hammer, acceleration] };
  }
}
