import { checkCut } from "../../calibration/model/conditions.js";
import type { Cut, Tool } from "../../calibration/model/tool-and-cut.js";
import { type Coefficients, linearLaw, predictRevolution } from "../../calibration/model/index.js";
import type { PerAxis } from "../../calibration/model/axes.js";
import { SIMULATED } from "./truth.js";

/** Seconds. A slow spindle stretches the cut, so that it still holds enough revolutions to average. */
const AIR = 0.5;
const RAMP = 0.15;
const STEADY = 1;
const STEADY_REVOLUTIONS = 16;
const ANGLES = 1440;
const TACH = { volts: 5, share: 0.1 };

interface Pass {
  /** Fx, Fy, Fz and the torque. */
  revolution: Float64Array[];
  /** Seconds. */
  elapsed: number;
  steady: number;
  done(): void;
}

/** Volts. */
export interface RigOutput {
  forces: PerAxis<Float64Array>;
  tach: Float64Array;
  /** Further inputs, such as a hammer and an accelerometer. */
  others?: Float64Array[];
}

/** A machine, a dynamometer and a charge amplifier. Its time passes only as it is sampled. */
export class SimulatedRig {
  protected readonly noise: number = SIMULATED.noise;
  private pass?: Pass;
  private revolutionsPerSecond = (SIMULATED.cut.rpm * SIMULATED.speedRatio) / 60;
  /** The share of a revolution that the spindle has turned. */
  private turn = 0;
  private weight: PerAxis<number> = [0, 0, 0];
  private zero = [...SIMULATED.offset];
  private readonly operating = [true, true, true];
  private readonly overloaded = [false, false, false];
  private random = 0x2545f491;

  /** Plays air, entry, steady cut, exit and air, in place of any cut under way. Resolves when the last air is over. */
  cut(tool: Tool, cut: Cut, coefficients: Coefficients = SIMULATED.coefficients): Promise<void> {
    const mounted = { runout: { eccentricity: SIMULATED.eccentricity, angle: 20 }, ...tool };
    const law = linearLaw(coefficients);
    const { forces, torque } = predictRevolution(mounted, checkCut(tool, cut), law, { angles: ANGLES });
    this.retract();
    this.revolutionsPerSecond = (cut.rpm * SIMULATED.speedRatio) / 60;
    const steady = Math.max(STEADY, STEADY_REVOLUTIONS / this.revolutionsPerSecond);
    return new Promise((done) => (this.pass = { revolution: [...forces, torque], elapsed: 0, steady, done }));
  }

  /** Cuts the five feeds of its own test plan, round and round. */
  async cutForEver(onCut?: (cut: Cut) => void): Promise<never> {
    for (;;) {
      for (const feed of SIMULATED.feeds) {
        onCut?.({ ...SIMULATED.cut, feed });
        await this.cut(SIMULATED.tool, { ...SIMULATED.cut, feed });
      }
    }
  }

  /** Ends the cut under way at once. */
  retract(): void {
    this.pass?.done();
    this.pass = undefined;
  }

  /** Hangs a weight on the dynamometer, N. */
  load(weight: PerAxis<number>): void {
    this.weight = weight;
  }

  /** In reset the amplifier gives nothing; the load that is present on its return to operate becomes the zero. */
  setOperating(operating: boolean, axes = [0, 1, 2]): void {
    for (const axis of axes) {
      if (operating && !this.operating[axis]) this.zero[axis] = -this.weight[axis];
      this.operating[axis] = operating;
    }
  }

  /** Whether the amplifier has saturated since this was last asked. */
  takeOverload(axes = [0, 1, 2]): boolean {
    const overloaded = axes.some((axis) => this.overloaded[axis]);
    for (const axis of axes) this.overloaded[axis] = false;
    return overloaded;
  }

  sample(count: number, rate: number): RigOutput {
    const { adc, drift, newtonsPerVolt } = SIMULATED;
    const forces: PerAxis<Float64Array> = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
    const tach = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      const engaged = this.engagement(1 / rate);
      const position = this.turn * ANGLES;
      const angle = Math.floor(position);
      const [x = 0, y = 0, z = 0, torque = 0] = (this.pass?.revolution ?? []).map(
        (table) => engaged * (table[angle] + (position - angle) * (table[(angle + 1) % ANGLES] - table[angle])),
      );
      const sensed = this.sense([x, y, z], torque, this.turn);
      for (let axis = 0; axis < 3; axis++) {
        const force = this.weight[axis] + (this.zero[axis] += drift[axis] / rate) + sensed[axis];
        const volts = ((this.operating[axis] ? force : 0) + this.noise * this.gaussian()) / newtonsPerVolt;
        if (Math.abs(volts) >= adc.range) this.overloaded[axis] = true;
        forces[axis][i] = Math.max(-adc.range, Math.min(adc.range, volts));
      }
      tach[i] = this.turn < TACH.share ? TACH.volts : 0;
      this.turn = (this.turn + this.revolutionsPerSecond / rate) % 1;
    }
    return { forces, tach };
  }

  /** What the dynamometer feels of the force on the tool, once the spindle has turned by this share of a revolution. */
  protected sense(force: PerAxis<number>, _torque: number, _turn: number): PerAxis<number> {
    return force;
  }

  /** Moves the cut on, and gives the share of the full force that the tool now takes. */
  private engagement(seconds: number): number {
    const { pass } = this;
    if (!pass) return 0;
    const length = 2 * (AIR + RAMP) + pass.steady;
    pass.elapsed += seconds;
    if (pass.elapsed >= length) this.retract();
    return Math.max(0, Math.min(1, (Math.min(pass.elapsed, length - pass.elapsed) - AIR) / RAMP));
  }

  /** Near enough normal, with unit variance: the sum of the four bytes of a xorshift generator. */
  protected gaussian(): number {
    let bits = this.random;
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    this.random = bits;
    return ((bits & 255) + ((bits >>> 8) & 255) + ((bits >>> 16) & 255) + (bits >>> 24) - 510) / 147.8;
  }
}

/** The volts on a device's inputs: x, y, z, the tachometer and any others; or, if eight are used, Kistler's wiring with a central load. */
export function wireInputs({ forces, tach, others = [] }: RigOutput, inputsUsed: number): Float64Array[] {
  if (inputsUsed !== 8)
    return [
      ...forces,
      tach,
      ...others,
      ...new Array<Float64Array>(4 - others.length).fill(new Float64Array(tach.length)),
    ];
  const [x, y, z] = forces.map((volts, axis) => volts.map((value) => value / (axis === 2 ? 4 : 2)));
  return [x, x, y, y, z, z, z, z];
}

/** The count of a signed converter of `bits` bits whose full scale is `range`. */
export function quantise(volts: number, range: number, bits: number): number {
  const half = 1 << (bits - 1);
  return Math.max(-half, Math.min(half - 1, Math.round((volts / range) * half))) | 0;
}
