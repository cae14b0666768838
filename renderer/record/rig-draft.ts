import {
  DEVICES,
  type DeviceSettings,
  deviceSettingsSchema,
  describeDevice,
  type DriverName,
  isInputColumn,
  type Rig,
  settingsOf,
  type TextColumn,
} from "../../app/rig/rig.js";
import { NO_CROSSTALK } from "../../calibration/rig/wiring.js";
import { EIGHT_CHANNELS, type SignalName } from "../../calibration/rig/signals.js";

/** A field of a text line, or a numbered input of any other device, and what it carries. */
export interface Slot {
  meaning: SignalName | "t" | "n" | "-";
  /** Never guessed: a wrong scale gives wrong coefficients that look right. */
  scale?: number;
}

/** A rig while it is being set up. Its slots stand for both its inputs and the device's columns or channels. */
export interface RigDraft extends Omit<Rig, "inputs" | "sensorOffsets"> {
  slots: Slot[];
  sensorOffsets?: Partial<Rig["sensorOffsets"]>;
}

/** Undefined for a device that sends lines of any length. */
export function inputCount(driver: DriverName): number | undefined {
  const channels = settingsOf(DEVICES[driver].settings).find(({ key }) => key === "channels");
  return (channels?.items as { maximum: number } | undefined)?.maximum;
}

export function isSignal(meaning: Slot["meaning"]): meaning is SignalName {
  return meaning !== "t" && meaning !== "n" && meaning !== "-";
}

/** Keeps the scale of each signal that stays. */
export function withMeanings(draft: RigDraft, meanings: readonly Slot["meaning"][]): RigDraft {
  const slots = Array.from({ length: inputCount(draft.device.driver) ?? meanings.length }, (_, i): Slot => {
    const meaning = meanings[i] ?? "-";
    const scale = draft.slots.find((slot) => slot.meaning === meaning)?.scale;
    return { meaning, scale: scale ?? (draft.converter?.readings === "scaled" ? 1 : undefined) };
  });
  return { ...draft, slots };
}

/** Inputs with no role of their own are taken for Kistler's eight channels. */
export function meaningsOf(columns: TextColumn[]): Slot["meaning"][] {
  const sensors = [...EIGHT_CHANNELS];
  return columns.map((column) => (column === "in" ? (sensors.shift() ?? "-") : column));
}

export function withDriver(draft: RigDraft, driver: DriverName): RigDraft {
  const device = deviceSettingsSchema.parse({ driver, rate: DEVICES[driver].usualRate });
  const usual: Rig["converter"] = driver === "text" ? { readings: "volts", range: 10 } : { readings: "scaled" };
  const converter = describeDevice(device).adc ? undefined : usual;
  return withMeanings({ ...draft, device, converter, slots: [] }, ["x", "y", "z"]);
}

export function newDraft(): RigDraft {
  const device = deviceSettingsSchema.parse({ driver: "text", rate: 1000 });
  return withDriver({ name: "", port: "", simulated: false, device, crosstalk: NO_CROSSTALK, slots: [] }, "text");
}

export function draftOf({ inputs, ...rig }: Rig): RigDraft {
  const { device } = rig;
  const slots = inputs.map(({ signal, scale }): Slot => ({ meaning: signal, scale }));
  if ("columns" in device) {
    return {
      ...rig,
      slots: device.columns.map((column) => (isInputColumn(column) && slots.shift()) || { meaning: column as "-" }),
    };
  }
  const length = inputCount(device.driver) ?? 0;
  return { ...rig, slots: Array.from({ length }, (_, i) => slots[device.channels.indexOf(i + 1)] ?? { meaning: "-" }) };
}

export function deviceOf({ device, slots }: RigDraft): DeviceSettings {
  if ("channels" in device)
    return { ...device, channels: slots.flatMap(({ meaning }, i) => (isSignal(meaning) ? i + 1 : [])) };
  const isSensor = (meaning: string): boolean => EIGHT_CHANNELS.some((name) => name === meaning);
  return { ...device, columns: slots.map(({ meaning }) => (isSensor(meaning) ? "in" : (meaning as TextColumn))) };
}

export const hasEightChannels = ({ slots }: RigDraft): boolean => slots.some(({ meaning }) => meaning === "x12");

/** Still to be checked against the schema. */
export function rigOf(draft: RigDraft): unknown {
  const { slots, sensorOffsets = {}, ...rig } = draft;
  const given = hasEightChannels(draft) && Object.values(sensorOffsets).some((offset) => offset !== undefined);
  return {
    ...rig,
    device: deviceOf(draft),
    inputs: slots.flatMap(({ meaning, scale }) =>
      isSignal(meaning) ? { signal: meaning, scale: meaning === "tach" ? 1 : scale } : [],
    ),
    sensorOffsets: given ? sensorOffsets : undefined,
  };
}

/** What each part of the set-up form is given. */
export interface DraftProps {
  draft: RigDraft;
  onChange(draft: RigDraft): void;
  /** By dotted path in the rig. */
  faults: Partial<Record<string, string>>;
}
