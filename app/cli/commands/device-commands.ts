import { type Command, Option } from "commander";
import { DESCRIPTORS } from "../../../native-bridge/devices/descriptors.js";
import { countFlag, jsonOption, numberFlag, positiveFlag, projectOption } from "../flags.js";
import { formatTable, printResult } from "../output.js";

const words = (text: string): string[] => text.split(",").map((word) => word.trim());
const numbers = (text: string): number[] => words(text).map(numberFlag);

function driverOption(): Option {
  return new Option("--driver <name>", "the kind of device (default: text)").choices(Object.keys(DESCRIPTORS));
}

async function printPorts({ json }: { json?: boolean }): Promise<void> {
  const { listPorts } = await import("../../../native-bridge/devices/list-ports.js");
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

export function addDeviceCommands(program: Command): void {
  program.command("ports").description("list the serial ports").addOption(jsonOption()).action(printPorts);

  program
    .command("simulate")
    .description("put a simulated device on a pseudo-terminal, cutting five feeds in turn until Ctrl-C")
    .addOption(driverOption())
    .option("--rate <hz>", "samples per second (default: 10000)", positiveFlag)
    .addOption(jsonOption())
    .action(async (flags) => (await import("../actions/simulate.js")).simulate(flags));

  program
    .command("record")
    .description("record one run, until its length is reached or Ctrl-C")
    .addOption(projectOption())
    .option("--name <name>", "the run's name (default: Run, numbered)")
    .addOption(new Option("--seconds <s>", "the run's length in time").argParser(positiveFlag).conflicts("samples"))
    .option("--samples <n>", "the run's length in samples", countFlag)
    .option("--wait <s>", "how long to wait for the first sample (default: 8)", positiveFlag)
    .option("--simulated", "mark the run as simulated")
    .addOption(jsonOption())
    .optionsGroup("The rig:")
    .option("--rig <name>", "a rig saved in the project, in place of the flags below but for --port")
    .option("--port <path>", "the serial port")
    .addOption(driverOption())
    .option("--rate <hz>", "samples per second", positiveFlag)
    .option("--baud <n>", "the baud rate (default: 115200; GSV-6: 230400)", countFlag)
    .option("--columns <list>", "the fields in order: t, n, x, y, z, tach, or - to skip (default: x,y,z)", words)
    .option("--scale <list>", "N per unit sent (DATAQ: per volt); one, or one per force column (default: 1)", numbers)
    .option("--limits <low,high>", "the raw readings at which the ADC is overloaded", numbers)
    .option("--amplifier <path>", "the port of a Kistler 5015, to zero first and to watch for overload")
    .optionsGroup("Text devices:")
    .option("--delimiter <name>", "comma, semicolon, tab or space (default: found from the lines)")
    .option("--counter-wrap <n>", "the value at which n returns to 0 (default: a power of 2 or 10)", countFlag)
    .option("--end-marker <text>", "text that follows the last value of a line")
    .option("--start-command <text>", "sent to begin the stream")
    .option("--stop-command <text>", "sent to end it")
    .option("--command-end <name>", "CR, LF or CRLF (default: LF)")
    .option("--start-delay <s>", "time before the start command, for a board that reboots", numberFlag)
    .optionsGroup("DATAQ and GSV devices:")
    .option("--channels <list>", "the inputs to record, from 1 (default: 1,2,3)", numbers)
    .option("--range <volts>", "DI-4108: 10, 5, 2, 1, 0.5 or 0.2 (default: 10)", positiveFlag)
    .option("--shared-rate", "DATAQ: the unit divides its rate among the channels")
    .option("--no-set-rate", "GSV: check the device's own rate, and do not change it")
    .option("--input-range <value>", "GSV: the full scale of integer values (default: 10)", positiveFlag)
    .option("--integers <coding>", "GSV: offset or signed (default: offset)")
    .action(async ({ setRate, ...flags }) =>
      (await import("../actions/record.js")).record(setRate ? flags : { ...flags, setRate }),
    );
}
