import { parseInput } from "../../../calibration/parse-input.js";
import { servePort } from "../../../native-bridge/simulator/simulated-port.js";
import { SimulatedRig } from "../../../native-bridge/simulator/simulated-rig.js";
import { DEVICES, deviceSettingsSchema, type DriverName, loadDriver, SIMULATED } from "../../rig/rig.js";
import { settingFlag } from "../flags.js";
import { printResult } from "../output.js";
import { untilStopped } from "../signals.js";

export async function simulate(flags: { driver?: DriverName; rate?: number; json?: boolean }): Promise<void> {
  const { driver = "text", rate, json } = flags;
  const { settings: usual, voltsPerReading = 1 } = DEVICES[driver].simulated ?? {};
  const settings = { driver, rate: SIMULATED.rate, ...usual, ...(rate && { rate }) };
  const device = parseInput(deviceSettingsSchema, settings, `The ${driver} device`);
  const stopped = untilStopped();
  const rig = new SimulatedRig();
  const port = await servePort((await loadDriver(device)).createSimulator(device, rig));
  const given = Object.entries(settings).map(([key, value]) => settingFlag(key, value));
  const scale = SIMULATED.newtonsPerVolt * voltsPerReading;
  const command = `millforce record --port ${port.path} ${given.join(" ")} --scale ${scale} --simulated --seconds 5`;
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
