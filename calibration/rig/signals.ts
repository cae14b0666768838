import { AXIS_NAMES } from "../model/axes.js";

/** Kistler's eight channels, in their order. The digits name the sensors that a channel sums. */
export const EIGHT_CHANNELS = ["x12", "x34", "y14", "y23", "z1", "z2", "z3", "z4"] as const;
/** For a tap test. An input's scale is in this unit for each volt. */
export const TAP_SIGNALS = {
  hammer: { name: "Hammer", unit: "N" },
  acceleration: { name: "Accelerometer", unit: "m/s²" },
};
/** An `extra` input has a name and a unit of its own, and takes no part in any fit. */
export const SIGNALS = [...AXIS_NAMES, "tach", ...EIGHT_CHANNELS, "hammer", "acceleration", "torque", "extra"] as const;
export type SignalName = (typeof SIGNALS)[number];

/** 0, 1 or 2 for a signal that adds to Fx, Fy or Fz; −1 for any other. */
export function axisOfSignal(signal: SignalName): number {
  return "xyz".indexOf(signal[0]);
}

export const isTapSignal = (signal: string): signal is keyof typeof TAP_SIGNALS => Object.hasOwn(TAP_SIGNALS, signal);

const LABELS: Partial<Record<SignalName, string>> = { tach: "Tachometer", torque: "Torque", extra: "Other channel" };

export function signalLabel(signal: SignalName): string {
  return isTapSignal(signal) ? TAP_SIGNALS[signal].name : (LABELS[signal] ?? `F${signal}`);
}

interface Input {
  signal: SignalName;
  name?: string;
  unit?: string;
}

export const inputLabel = ({ signal, name }: Input): string => name ?? signalLabel(signal);

/** The unit of an input once it is scaled. */
export function inputUnit({ signal, unit = "" }: Input): string {
  if (isTapSignal(signal)) return TAP_SIGNALS[signal].unit;
  return signal === "extra" ? unit : signal === "torque" ? "N·m" : signal === "tach" ? "V" : "N";
}

/** Whether an input has a level of its own, which is no load: it is never zeroed, and never counts as overloaded. */
export const isFreeInput = ({ signal }: Input): boolean => signal === "tach" || signal === "extra";
