import { AmplifierSimulator } from "../../native-bridge/devices/amplifier/simulator.js";
import { DEVICES, type DeviceSettings, isOverTcp, loadDriver } from "../../native-bridge/devices/devices.js";
import { networkTransport, streamTransport } from "../../native-bridge/serial/network-transport.js";
import { serialTransport } from "../../native-bridge/serial/serial-transport.js";
import type { Transport } from "../../native-bridge/serial/transport.js";
import type { SimulatedRig } from "../../native-bridge/simulator/simulated-rig.js";
import { simulatedTransport } from "../../native-bridge/simulator/simulated-transport.js";
import { amplifierPorts, type Rig } from "../rig/rig.js";

/** The ways to a rig's device, and to each amplifier that has a port of its own. */
export interface RigTransports {
  device: Transport;
  amplifiers: Transport[];
}

export function deviceTransport(port: string, device: DeviceSettings): Transport {
  if (isOverTcp({ port, device })) return streamTransport(port);
  return DEVICES[device.driver].network ? networkTransport(port) : serialTransport(port, "dtr" in device ? device : {});
}

/** With a `simulator`, all of them are played in this process. */
export function transportsOf(rig: Rig, simulator?: SimulatedRig): RigTransports {
  const { device, port } = rig;
  if (simulator) {
    return {
      device: simulatedTransport("Simulated rig", async () =>
        (await loadDriver(device)).createSimulator(device, simulator),
      ),
      amplifiers: (rig.amplifier ? [0, 1, 2] : []).map((axis) =>
        simulatedTransport(`Simulated amplifier ${axis + 1}`, async () => new AmplifierSimulator(simulator, axis)),
      ),
    };
  }
  return {
    device: deviceTransport(port, device),
    amplifiers: amplifierPorts(rig).map((path) => serialTransport(path)),
  };
}
