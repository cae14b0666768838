import type { PerAxis } from "../../calibration/model/axes.js";
import { DEGREE } from "../../calibration/model/profile.js";
import { type RigOutput, SimulatedRig } from "./simulated-rig.js";
import { SIMULATED_ROTATING } from "./truth.js";

/** The same mill with a dynamometer in its spindle, and a meter on the spindle's current. */
export class RotatingRig extends SimulatedRig {
  private torques: number[] = [];

  protected override sense([x, y, z]: PerAxis<number>, torque: number, turn: number): PerAxis<number> {
    this.torques.push(torque);
    const angle = 2 * Math.PI * turn + SIMULATED_ROTATING.mounting * DEGREE;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [x * cos - y * sin, x * sin + y * cos, z];
  }

  override sample(count: number, rate: number): RigOutput {
    const { torquePerVolt, torqueNoise, current } = SIMULATED_ROTATING;
    this.torques = [];
    const output = super.sample(count, rate);
    const others = [
      Float64Array.from(this.torques, (torque) => (torque + torqueNoise * this.gaussian()) / torquePerVolt),
      Float64Array.from(this.torques, (torque) => (current.idle + current.perTorque * torque) / current.perVolt),
    ];
    return { ...output, others };
  }
}
