export { floorRoughness, roughnessSweep } from "./floor.js";
export type { FloorInput, FloorRoughness, FloorPoint, RoughnessSweepPoint } from "./floor.js";
export { MINIMUM_CHIP_RATIOS } from "./minimum-chip.js";
export { principalAxis } from "./principal-axis.js";
export type { MachineLayout, MachinePose, PrincipalAxisInput, PrincipalAxisPose } from "./principal-axis.js";
export { largestStepover, scallop } from "./scallop.js";
export type { LargestStepover, Scallop, ScallopInput, StepoverInput } from "./scallop.js";
export { toothPaths } from "./trochoid.js";
export type { TrochoidInput } from "./trochoid.js";
