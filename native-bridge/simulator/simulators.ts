import type { DeviceSettings } from "../devices/settings.js";
import { DataqSimulator } from "./dataq-simulator.js";
import type { DeviceSimulator } from "./device-simulator.js";
import { GsvSimulator } from "./gsv-simulator.js";
import type { SimulatedRig } from "./simulated-rig.js";
import { TextSimulator } from "./text-simulator.js";

/** The device that these settings describe, wired to the rig. */
export function createSimulator(settings: DeviceSettings, rig: SimulatedRig): DeviceSimulator {
  switch (settings.driver) {
    case "text":
      return new TextSimulator(settings, rig);
    case "di-1100":
    case "di-1110":
    case "di-2108":
    case "di-4108":
      return new DataqSimulator(settings, rig);
    case "gsv-8":
    case "gsv-6":
      return new GsvSimulator(settings, rig);
  }
}
