import { serialTransport } from "../../native-bridge/serial/serial-transport.js";
import { SimulatedRig } from "../../native-bridge/simulator/simulated-rig.js";
import { simulatedAmplifier, simulatedTransport } from "../../native-bridge/simulator/simulated-transport.js";
import { limitsOf, type Rig, runSetupOf } from "../rig/rig.js";
import type { Source } from "./record-run.js";

/** A saved rig, on its own port or another. With none given, a simulated rig plays its cuts in this process. */
export function sourceFromRig(saved: Rig, port: string | undefined, simulated = false): Source {
  const rig = { ...saved, port: port ?? saved.port, simulated: saved.simulated || simulated };
  const machine = saved.simulated && !port ? new SimulatedRig() : undefined;
  void machine?.cutForEver();
  return {
    device: rig.device,
    transport: machine ? simulatedTransport(rig.device, machine) : serialTransport(rig.port),
    limits: limitsOf(rig),
    amplifier: rig.amplifier && {
      settings: rig.amplifier,
      transport: machine ? simulatedAmplifier(machine) : serialTransport(rig.amplifier.port),
    },
    setup: runSetupOf(rig),
  };
}
