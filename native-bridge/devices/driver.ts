import type { Decoder } from "./decoder.js";
import type { Dialogue } from "./dialogue.js";
import type { DeviceSettings } from "./settings.js";

/** How to talk to a kind of device. What its stream holds is in its Descriptor. */
export interface Driver<Settings extends DeviceSettings> {
  /** Brings the device, in whatever state it is found, to where `start` begins a stream that the decoder can read. */
  prepare?(dialogue: Dialogue, settings: Settings): Promise<void>;
  commands(settings: Settings): { start?: Uint8Array; stop?: Uint8Array; startDelay?: number };
  createDecoder(settings: Settings): Decoder;
}
