import { type Frame, frameSchema } from "../../calibration/model/axes.js";
import type { Run } from "../contract/project.js";

export const FRAME_NAMES: Record<Frame, string> = {
  spindle: "Square to the spindle",
  surface: "Square to the surface",
  rotating: "Rotating with the tool",
};

/** As a run's conditions state it, or else as the rig did that recorded it. */
export function frameOfRun({ conditions, rig, provenance }: Pick<Run, "conditions" | "rig" | "provenance">): Frame {
  const recorder: object = rig ?? provenance?.rig ?? {};
  return conditions.frame ?? frameSchema.safeParse("frame" in recorder && recorder.frame).data ?? "spindle";
}
