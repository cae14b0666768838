import { AXIS_NAMES } from "../model/axes.js";

/** Kistler's eight channels, in their order. The digits name the sensors that a channel sums. */
export const EIGHT_CHANNELS = ["x12", "x34", "y14", "y23", "z1", "z2", "z3", "z4"] as const;
export const SIGNALS = [...AXIS_NAMES, "tach", ...EIGHT_CHANNELS] as const;
export type SignalName = (typeof SIGNALS)[number];

/** 0, 1 or 2 for a signal that adds to Fx, Fy or Fz; −1 for the tachometer. */
export function axisOfSignal(signal: SignalName): number {
  return "xyz".indexOf(signal[0]);
}

export function signalLabel(signal: SignalName): string {
  return signal === "tach" ? "Tachometer" : `F${signal}`;
}
