import type { z } from "zod";
import type { Warning } from "../../calibration/warnings.js";
import type { TapeEntry } from "../serial/tape.js";
import type { Transport } from "../serial/transport.js";
import type { DeviceSimulator } from "../simulator/device-simulator.js";
import type { SimulatedRig } from "../simulator/simulated-rig.js";
import type { ChannelRole } from "../store/run.js";
import type { Amplifier } from "./amplifier/amplifier.js";
import type { Decoder, LinkMemory } from "./decoder.js";
import type { Dialogue } from "./dialogue.js";

/** A raw reading at or beyond either value is an overload. */
export type Limits = [low: number, high: number];

/** The stream that a device gives with certain settings. */
export interface DeviceDescription {
  /** Samples per second: the nearest to the wanted rate that the device can make. Store this one. */
  rate: number;
  /** One for each array of a RawBlock: what it measures, where the settings say so. */
  inputs: (ChannelRole | undefined)[];
  /** Given where the raw readings are the counts of a known ADC; otherwise they are the numbers the device sends. */
  adc?: { voltsPerCount: number; limits: Limits };
  /** For each input, where the settings give it a range of its own. */
  limits?: (Limits | undefined)[];
  /** The baud rate to open the port with. */
  baudRate: number;
  /** The least that a sample takes on the wire; absent where the baud rate has no effect. */
  bytesPerSample?: number;
  /** A crystal paces the samples but nothing counts them, so only the computer's clock can show that some are missing. */
  uncounted?: boolean;
  /** Its own clock stamps the samples, so the computer's has nothing to add about their rate. */
  stamped?: boolean;
}

/** A stream that a network device holds ready. */
export interface Reservation {
  /** The TCP port to read it from. */
  port: number;
  warnings: Warning[];
  start(): Promise<void>;
  /** Stops it, and gives it back. Never rejects. */
  release(): Promise<void>;
}

/** Both ends of a device's protocol. Neither does any I/O but through what it is handed. */
export interface Driver<Settings> {
  /** Sets a network device up by calls, before there is a stream to open. */
  reserve?(transport: Transport, settings: Settings, memory: LinkMemory): Promise<Reservation>;
  /** The settings that it has now, for the rig form. It changes none. */
  readSettings?(transport: Transport, settings: Settings): Promise<Partial<Settings>>;
  /** Of a device that is a charge amplifier itself. */
  createAmplifier?(transport: Transport, settings: Settings): Amplifier;
  /** Brings the device, in whatever state it is found, to where `start` begins a stream that the decoder can read. */
  prepare?(dialogue: Dialogue, settings: Settings): Promise<void>;
  commands?(settings: Settings): { start?: Uint8Array; stop?: Uint8Array; startDelay?: number };
  /** Turns a dialogue that an earlier release saved into the one that this driver would have had. */
  renewTape?(entries: TapeEntry[]): TapeEntry[];
  createDecoder(settings: Settings, memory?: LinkMemory): Decoder;
  createSimulator(settings: Settings, rig: SimulatedRig): DeviceSimulator;
}

/** A device's one declaration. The page bundles it, so it reaches Node and native code only through `load`. */
export interface Device<Schema extends z.ZodObject, Settings = z.output<Schema>> {
  label: string;
  /** What to check when the device does not answer. */
  hint: string;
  /** It is reached at a network address, which takes the place of the port. */
  network?: boolean;
  /** Its bytes may come from a TCP address as well as from a port. */
  alsoOverTcp?: boolean;
  /** Its readings are newtons, so the rig form asks for no converter. */
  sendsForces?: boolean;
  /** Lower-case hexadecimal, as a port listing gives them. */
  usb?: { vendorId: string; productId: string };
  /** All but its port: `driver`, which is its name, `rate`, `channels` or `columns`, and any of its own. */
  settings: Schema;
  /** The rig form folds its own settings away under this heading. */
  foldedUnder?: string;
  /** Hz: what the rig form starts with. */
  usualRate: number;
  /** What `simulate` sets, and the volts of a simulated reading where that is not 1 and the ADC is not known. */
  simulated?: { settings?: Partial<Settings>; voltsPerReading?: number };
  /** Where its stream differs from what its `rate`, `channels` and `baudRate` say. */
  describe?(settings: Settings): Partial<DeviceDescription>;
  /** Why it cannot run with settings that are each allowed. A rig that was saved with them still opens. */
  fault?(settings: Settings): string | undefined;
  load(): Promise<{ driver: Driver<Settings> }>;
}
