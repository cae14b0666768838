import {
  DEVICES,
  type DeviceSettings,
  deviceSettingsSchema,
  describeDevice,
  type DriverName,
  isInputColumn,
  isOverTcp,
  ownSettings,
  type Rig,
  type Setting,
  settingsOf,
  type TextColumn,
  valueAt,
} from "../../app/rig/rig.js";
import { NO_CROSSTALK } from "../../calibration/rig/wiring.js";
import { EIGHT_CHANNELS, isTapSignal, type SignalName } from "../../calibration/rig/signals.js";

/** A field of a text line, or a numbered input of any other device, and what it carries. */
export interface Slot {
  meaning: SignalName | "t" | "n" | "-";
  /** Never guessed: a wrong scale gives wrong coefficients that look right. */
  scale?: number;
  /** Of an extra input. */
  name?: string;
  unit?: string;
  /** Of the device's settings that each input has for itself. */
  own?: Partial<Record<string, number>>;
}

export const inputSettings = (driver: DriverName): Setting[] =>
  ownSettings(driver).filter(({ type }) => type === "array");

/** The slots with these settings' values, which are in the order of the `channels`. */
export function withInputSettings(slots: Slot[], device: DeviceSettings): Slot[] {
  const keys = inputSettings(device.driver).map(({ key }) => key);
  const lists = device as unknown as Record<string, (number | null)[] | undefined>;
  return slots.map((slot, i) => {
    const place = "channels" in device ? device.channels.indexOf(i + 1) : -1;
    return place < 0
      ? slot
      : { ...slot, own: Object.fromEntries(keys.map((key) => [key, valueAt(lists[key], place)])) };
  });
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
    const before = meaning === "extra" ? draft.slots[i] : draft.slots.find((slot) => slot.meaning === meaning);
    const { scale, name, unit } = before?.meaning === meaning ? before : ({} as Partial<Slot>);
    return {
      meaning,
      ...(meaning === "extra" && { name, unit }),
      own: draft.slots[i]?.own,
      scale: scale ?? (draft.converter?.readings === "scaled" ? 1 : undefined),
    };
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
  const { network } = DEVICES[driver];
  // A port is no address, and a device on a network is its own amplifier.
  const sameKind =
    network === DEVICES[draft.device.driver].network && isOverTcp(draft) === isOverTcp({ ...draft, device });
  const port = sameKind ? draft.port : "";
  const amplifier = network ? undefined : draft.amplifier;
  return withMeanings({ ...draft, port, amplifier, device, converter, slots: [] }, ["x", "y", "z"]);
}

export function newDraft(): RigDraft {
  const device = deviceSettingsSchema.parse({ driver: "text", rate: 1000 });
  return withDriver({ name: "", port: "", simulated: false, device, crosstalk: NO_CROSSTALK, slots: [] }, "text");
}

export function draftOf({ inputs, ...rig }: Rig): RigDraft {
  const { device } = rig;
  const slots = inputs.map(({ signal, ...input }): Slot => ({ meaning: signal, ...input }));
  if ("columns" in device) {
    return {
      ...rig,
      slots: device.columns.map((column) => (isInputColumn(column) && slots.shift()) || { meaning: column as "-" }),
    };
  }
  const length = inputCount(device.driver) ?? 0;
  const numbered = Array.from({ length }, (_, i): Slot => slots[device.channels.indexOf(i + 1)] ?? { meaning: "-" });
  return { ...rig, slots: withInputSettings(numbered, device) };
}

export function deviceOf({ device, slots }: RigDraft): DeviceSettings {
  if ("channels" in device) {
    const channels = slots.flatMap(({ meaning }, i) => (isSignal(meaning) ? i + 1 : []));
    const lists = inputSettings(device.driver).map(({ key }) => {
      const values = channels.map((channel) => slots[channel - 1].own?.[key] ?? null);
      return [key, values.some((value) => value !== null) ? values : undefined];
    });
    return { ...device, ...Object.fromEntries(lists), channels };
  }
  const isSensor = (meaning: string): boolean =>
    isTapSignal(meaning) || [...EIGHT_CHANNELS, "torque", "extra"].includes(meaning);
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
    inputs: slots.flatMap(({ meaning, scale, name, unit }) =>
      isSignal(meaning)
        ? {
            signal: meaning,
            scale: meaning === "tach" ? 1 : scale,
            ...(meaning === "extra" && { name: name?.trim() || undefined, unit }),
          }
        : [],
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
