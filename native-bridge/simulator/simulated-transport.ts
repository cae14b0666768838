import type { DeviceSettings } from "../devices/settings.js";
import type { Transport } from "../serial/transport.js";
import { AmplifierSimulator } from "./amplifier-simulator.js";
import type { DeviceSimulator } from "./device-simulator.js";
import type { SimulatedRig } from "./simulated-rig.js";
import { createSimulator } from "./simulators.js";

const TICK_MS = 10;

function inProcess(name: string, powerOn: () => DeviceSimulator, powerOff?: () => void): Transport {
  return {
    name,
    async open(_baudRate, listener) {
      const device = powerOn();
      const timer = setInterval(() => {
        const bytes = device.advance(performance.now() / 1000);
        if (bytes.length > 0) listener.data(bytes);
      }, TICK_MS);
      return {
        write: (bytes) => device.receive(bytes),
        async close() {
          clearInterval(timer);
          powerOff?.();
        },
      };
    },
  };
}

/** A simulated device in this process, on any system. Its bytes go through the same decoder as a real one's. */
export function simulatedTransport(settings: DeviceSettings, rig: SimulatedRig): Transport {
  return inProcess(
    "Simulated rig",
    () => createSimulator(settings, rig),
    () => rig.retract(),
  );
}

export function simulatedAmplifier(rig: SimulatedRig): Transport {
  return inProcess("Simulated amplifier", () => new AmplifierSimulator(rig));
}
