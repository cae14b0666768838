import { describeDevice } from "../../../native-bridge/devices/descriptors.js";
import type { DeviceSettings, DriverName } from "../../../native-bridge/devices/settings.js";
import { simulatePort } from "../../../native-bridge/simulator/simulated-port.js";
import { SimulatedRig } from "../../../native-bridge/simulator/simulated-rig.js";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";
import { deviceFromFlags } from "./flag-source.js";
import { printResult } from "../output.js";
import { untilStopped } from "../signals.js";

/** The flags with which `record` reads this simulated device in newtons. */
function recordFlags(device: DeviceSettings): string {
  const { adc, newtonsPerVolt } = SIMULATED;
  const { baudRate, bytesPerSample } = describeDevice(device);
  const format =
    device.driver === "text"
      ? `--columns ${device.columns.join(",")} --scale ${(newtonsPerVolt * adc.range) / 2 ** (adc.bits - 1)}`
      : `--scale ${newtonsPerVolt}`;
  return `--driver ${device.driver} --rate ${device.rate}${bytesPerSample ? ` --baud ${baudRate}` : ""} ${format} --simulated`;
}

export async function simulate(flags: { driver?: DriverName; rate?: number; json?: boolean }): Promise<void> {
  const { driver = "text", rate = SIMULATED.device.rate, json } = flags;
  const { baudRate, columns } = SIMULATED.device;
  const wire = driver === "text" ? { baud: baudRate, columns } : driver.startsWith("gsv") ? { baud: baudRate } : {};
  const settings = { driver, rate, ...wire };
  const device = deviceFromFlags(settings);
  const stopped = untilStopped();
  const rig = new SimulatedRig();
  const port = await simulatePort(device, rig);
  const command = `millforce record --port ${port.path} ${recordFlags(device)} --seconds 5`;
  const { tool, cut, feeds, coefficients } = SIMULATED;
  printResult(json, { port: port.path, command, device, tool, cut, feeds, coefficients }, () =>
    [port.path, "Record from it in another terminal, and end this one with Ctrl-C:", `  ${command}`].join("\n"),
  );
  void rig.cutForEver(({ feed, depth, rpm }) => {
    process.stderr.write(`Next cut: a slot ${depth} mm deep, ${rpm} rpm, ${feed} mm per tooth\n`);
  });
  await stopped;
  port.close();
}
