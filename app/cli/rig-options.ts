import { type Command, Option } from "commander";
import { DEVICES, type DriverName, ownSettings, type Setting } from "../rig/rig.js";
import { choice, countFlag, frameOption, numberFlag, positiveFlag, settingFlag } from "./flags.js";

const words = (text: string): string[] => text.split(",").map((word) => word.trim());
const numbers = (text: string): number[] => words(text).map(numberFlag);

export function driverOption(): Option {
  return choice("--driver <name>", "the kind of device (default: text)", Object.keys(DEVICES));
}

/** It has no default of its own: the device's schema gives that, and checks the value. */
function settingOption({ key, type, title = "", description, unit, enum: choices, default: usual }: Setting): Option {
  const help = description ?? title.toLowerCase();
  if (type === "boolean") return new Option(settingFlag(key, !usual), help);
  const flag = settingFlag(key, `<${unit ?? (choices ? "name" : type === "string" ? "text" : "n")}>`);
  const values = `${choices ? `: ${choices.join(", ")}` : ""}${usual === undefined ? "" : ` (default: ${usual as string | number})`}`;
  const option = new Option(flag, help + values);
  if (type === "array") return option.argParser(numbers);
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

/** Gives a command the flags that name or describe a rig, and its action. */
export function addRigOptions<Flags>(command: Command, action: (flags: Flags) => Promise<void>): void {
  command
    .option("--wait <s>", "how long to wait for the first sample (default: 8)", positiveFlag)
    .option("--simulated", "mark the run as simulated")
    .optionsGroup("The rig:")
    .option("--rig <name>", "a rig saved in the project, in place of the flags below but for --port")
    .option("--port <path>", "the serial port, host:port for text over TCP, or a LabAmp's address")
    .addOption(driverOption())
    .option("--rate <hz>", "samples per second", positiveFlag)
    .option("--baud <n>", "the baud rate (default: 115200; GSV-6: 230400)", countFlag)
    .option(
      "--columns <list>",
      "the fields in order: t, n, x, y, z, tach, torque, another such as Current[A], or - to skip (default: x,y,z)",
      words,
    )
    .option("--channels <list>", "for all but text: the inputs to record, from 1 (default: 1,2,3)", numbers)
    .option("--scale <list>", "N per unit sent (DATAQ: per volt); one, or one per force column (default: 1)", numbers)
    .option("--torque-scale <n>", "N·m per unit sent (DATAQ: per volt) (default: 1)", numberFlag)
    .addOption(frameOption())
    .option("--limits <low,high>", "the raw readings at which the ADC is overloaded", numbers)
    .option(
      "--amplifier <ports>",
      "the ports of a Kistler 5015 for each force, to zero first and to watch for overload",
    )
    .action(async (flags) => {
      // A `--no-` flag that was not given still has a value, which no other device would know.
      const implied = (key: string): boolean => flags[key] === true && command.getOptionValueSource(key) === "default";
      await action(Object.fromEntries(Object.entries(flags).filter(([key]) => !implied(key))) as Flags);
    });
  addSettingOptions(command);
}
