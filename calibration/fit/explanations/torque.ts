import { sum } from "../../numbers.js";
import { rounded, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { torqueIn, withTorque } from "../harmonics.js";
import { mountingBlock } from "../mounting.js";
import type { Explanation, Now } from "./declaration.js";

/** No calibrated channel is off by this share. */
const WRONG_SCALE = 0.1;

/** Whether the torque has to tell a rotating dynamometer's mounting angle. */
const seeksMounting = ({ runs, problem }: Now): boolean =>
  runs.some(({ reading }) => reading.sensor.rotating) && problem.unknowns.setup.mounting === undefined;

/** Every effect that is allowed for moves the angle a little. */
export const mounting: Explanation = {
  title: "the dynamometer's mounting angle",
  whose: "rig",
  assumed: true,
  decides: "Measure the angle from the tip of a flute to the dynamometer's y.",
  trials: (now) => {
    const found = now.runs.find(({ reading }) => reading.sensor.rotating)?.reading.sensor.rotating;
    return found && seeksMounting(now) ? [{ ...mountingBlock(found.mounting), warn: () => [] }] : [];
  },
};

export const torqueScale: Explanation = {
  title: "a torque that does not match the forces",
  whose: "rig",
  decides: "Hang a known weight on a lever at the spindle, and read the torque.",
  trials(now) {
    const ratio =
      sum(now.runs.map(({ measured }) => torqueIn(measured))) / sum(now.runs.map(({ model }) => torqueIn(model)));
    if (!(ratio > 0)) return [];
    return [
      {
        // The logarithm of the torque that is read, over the one that the forces give.
        values: [Math.log(ratio)],
        ranges: [[-10, 10, 1]],
        read: ({ measured }, [log]) => ({ measured: withTorque(measured, torqueIn(measured) / Math.exp(log)) }),
        spread: ([log]) => Math.abs(Math.expm1(log)),
        warn: ({ values: [log], evidence }) => [
          warning(
            "torque",
            say`The torque is ${rounded(Math.exp(log), 3)} times the one that the forces give. ${seeksMounting(now) ? "So the mounting angle is wrong, and Krc with it." : evidence}`,
            // Nothing but the torque tells that angle.
            seeksMounting(now) && Math.abs(log) > WRONG_SCALE ? { severity: "fault" } : {},
          ),
        ],
      },
    ];
  },
};
