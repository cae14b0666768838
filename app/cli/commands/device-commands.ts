import { type Command, Option } from "commander";
import { DEVICES, type DriverName, ownSettings } from "../../../native-bridge/devices/devices.js";
import type { Setting } from "../../../native-bridge/devices/settings.js";
import { countFlag, jsonOption, numberFlag, positiveFlag, projectOption, settingFlag } from "../flags.js";
import { formatTable, printResult } from "../output.js";

const words = (text: string): string[] => text.split(",").map((word) => word.trim());
const numbers = (text: string): number[] => words(text).map(numberFlag);

function driverOption(): Option {
  return new Option("--driver <name>", "the kind of device (default: text)").choices(Object.keys(DEVICES));
}

/** It has no default of its own: the device's schema gives that, and checks the value. */
function settingOption({ key, type, title = "", description, unit, enum: choices, default: usual }: Setting): Option {
  const help = description ?? title.toLowerCase();
  if (type === "boolean") return new Option(settingFlag(key, !usual), help);
  const flag = settingFlag(key, `<${unit ?? (choices ? "name" : type === "string" ? "text" : "n")}>`);
  const values = `${choices ? `: ${choices.join(", ")}` : ""}${usual === undefined ? "" : ` (default: ${usual})`}`;
  const option = new Option(flag, help + values);
  return type === "string" ? option : option.argParser(numberFlag);
}

/** A flag for each device's own settings, under the drivers that take it. */
function addSettingOptions(record: Command): void {
  const all = Object.keys(DEVICES).flatMap((driver) =>
    ownSettings(driver as DriverName).map((setting) => ({ driver, setting })),
  );
  for (const key of new Set(all.map(({ setting }) => setting.key))) {
    const takers = all.filter(({ setting }) => setting.key === key);
    const heading = `With --driver ${takers.map(({ driver }) => driver).join(", ")}:`;
    record.addOption(settingOption(takers[0].setting).helpGroup(heading));
  }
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

  const record = program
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
    .option("--channels <list>", "for all but text: the inputs to record, from 1 (default: 1,2,3)", numbers)
    .option("--scale <list>", "N per unit sent (DATAQ: per volt); one, or one per force column (default: 1)", numbers)
    .option("--limits <low,high>", "the raw readings at which the ADC is overloaded", numbers)
    .option("--amplifier <path>", "the port of a Kistler 5015, to zero first and to watch for overload")
    .action(async (flags) => {
      // A `--no-` flag that was not given still has a value, which no other device would know.
      const implied = (key: string): boolean => flags[key] === true && record.getOptionValueSource(key) === "default";
      const given = Object.fromEntries(Object.entries(flags).filter(([key]) => !implied(key)));
      await (await import("../actions/record.js")).record({ ...given, project: flags.project });
    });
  addSettingOptions(record);
}
