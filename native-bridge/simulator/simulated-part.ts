// The simulated mill running a program. It shares the stock and the force model with the analysis, so it proves neither.
import type { PerAxis } from "../../calibration/model/axes.js";
import { linearLaw } from "../../calibration/model/force-law.js";
import { revolutionOf } from "../../calibration/model/forces.js";
import { type Contact, cutStock, inMachineAxes } from "../../calibration/part/cut-stock.js";
import { Timeline } from "../../calibration/part/overlay/timeline.js";
import { type Part, stepsOf } from "../../calibration/part/steps.js";
import { SimulatedRig } from "./simulated-rig.js";
import { SIMULATED } from "./truth.js";

/** Seconds: before the program starts and after it ends, and for a stop or a change of tool. */
const [AIR, WAIT] = [1.5, 1];
const MACHINE = { acceleration: 500, cornerSpeed: 2 };
const ANGLES = 360;
const BLOCK = 1 << 15;

export interface PartSimulation {
  /** The feed knob; default 1. */
  override?: number;
  /** Hz; default that of the simulated rig. */
  rate?: number;
  progress?(fraction: number): void;
}

/** Hands `write` what the simulated rig's x, y and z give while a part is cut, in volts and in blocks. */
export function simulatePart(
  part: Part,
  write: (volts: PerAxis<Float64Array>) => void,
  options: PartSimulation = {},
): void {
  const { override = 1, rate = SIMULATED.rate, progress } = options;
  const steps = stepsOf(part);
  const { starts, nominal } = new Timeline(part, steps, { ...MACHINE, override });
  const [rig, law] = [new SimulatedRig(), linearLaw(SIMULATED.coefficients)];
  let [block, filled, samples] = [rig.sample(BLOCK, rate).forces, 0, 0];
  let [clock, turn, next] = [0, 0, 0];

  /** `forceAt` takes the spindle's angle as an index into a revolution. */
  const pass = (seconds: number, rpm: number, forceAt?: (angle: number) => number[]): void => {
    for (clock += seconds; samples < clock * rate; samples++) {
      forceAt?.(Math.floor(turn * ANGLES)).forEach((force, axis) => {
        const volts = block[axis][filled] + force / SIMULATED.newtonsPerVolt;
        block[axis][filled] = Math.max(-SIMULATED.adc.range, Math.min(SIMULATED.adc.range, volts));
      });
      turn = (turn + (Math.abs(rpm) * SIMULATED.speedRatio) / 60 / rate) % 1;
      if (++filled < BLOCK) continue;
      write(block);
      progress?.(next / steps.count);
      [block, filled] = [rig.sample(BLOCK, rate).forces, 0];
    }
  };
  const take = (contact?: Contact): void => {
    const step = next++;
    const { kind, seconds, feed, rpm } = part.moves[steps.move[step]];
    const fed = starts[step + 1] - starts[step];
    const time = { feed: fed, rapid: (60 * steps.length[step]) / feed, wait: seconds || WAIT }[kind];
    if (!contact?.engagement) return pass(time, rpm);
    const { engagement, pose } = contact;
    const pace = nominal[step] / fed / SIMULATED.speedRatio;
    const tool = { runout: { eccentricity: SIMULATED.eccentricity, angle: 20 }, ...engagement.tool };
    const made = { ...engagement, tool, feed: engagement.feed * pace, axialFeed: (engagement.axialFeed ?? 0) * pace };
    // A revolution counts its angle from the feed's left, which turns with the path.
    const phase = (Math.atan2(pose.sin, pose.cos) * 180) / Math.PI + 180 / ANGLES;
    const { forces } = revolutionOf(made, law, { angles: ANGLES, phase, smoothEdges: true });
    pass(time, rpm, (angle) => inMachineAxes(pose, [forces[0][angle], forces[1][angle], forces[2][angle]]));
  };

  pass(AIR, 0);
  cutStock(part, steps, (contact) => {
    while (next < contact.step) take();
    take(contact);
  });
  while (next < steps.count) take();
  pass(AIR, 0);
  write(block.map((volts) => volts.subarray(0, filled)) as PerAxis<Float64Array>);
}
