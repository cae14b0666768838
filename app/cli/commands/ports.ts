import type { Command } from "commander";
import { listPorts } from "../../../native-bridge/devices/list-ports.js";
import { formatTable, printResult } from "../output.js";

async function printPorts({ json }: { json?: boolean }): Promise<void> {
  const ports = await listPorts();
  printResult(json, ports, () =>
    ports.length === 0
      ? "No serial ports were found. Plug the device in, or try `millforce simulate`."
      : formatTable([
          ["Port", "Device", "Driver"],
          ...ports.map(({ path, label = "", driver = "" }) => [path, label, driver]),
        ]),
  );
}

export function portsCommand(command: Command): void {
  command.action(printPorts);
}
