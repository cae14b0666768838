import { Command, CommanderError, Option } from "commander";
import { InputError } from "../../calibration/input-error.js";
import { VERSION } from "../runtime/version.js";
import { projectOption } from "./flags.js";

type Load = () => Promise<Record<string, unknown>>;

/** Each command's line in the help, and the file whose `<name>Command` gives it its flags and action. */
const COMMANDS: [usage: string, description: string, load: Load][] = [
  ["serve [options]", "serve the app to a browser on this machine", () => import("./commands/serve.js")],
  ["ports [options]", "list the serial ports", () => import("./commands/ports.js")],
  [
    "simulate [options]",
    "put a simulated device on a pseudo-terminal or on loopback, cutting five feeds in turn until Ctrl-C",
    () => import("./commands/record.js"),
  ],
  ["record [options]", "record one run, until its length is reached or Ctrl-C", () => import("./commands/record.js")],
  [
    "test-rig [options]",
    "listen to a rig in air, and report its rate, loss, noise, drift and hum",
    () => import("./commands/test-rig.js"),
  ],
  [
    "runs [options] [study]",
    "list a project's runs, or a study's with their forces",
    () => import("./commands/runs.js"),
  ],
  [
    "inspect [options] <file>",
    "show what a file holds, as an import would read it",
    () => import("./commands/inspect.js"),
  ],
  [
    "import [options] <file...>",
    "store files, or all those in a folder, as runs",
    () => import("./commands/import.js"),
  ],
  [
    "export [options] [name]",
    "save a run as a file, or the whole project as a folder of Parquet",
    () => import("./commands/export.js"),
  ],
  ["backup [options]", "copy a project safely, even while it records", () => import("./commands/export.js")],
  [
    "calibrate [options] <study>",
    "fit cutting coefficients to a study's runs",
    () => import("./commands/calibrate.js"),
  ],
  [
    "validate [options] <study>",
    "lay any models over a study's runs, and say which is best",
    () => import("./commands/validate.js"),
  ],
  ["sets", "list, compare, recompute and delete saved coefficient sets", () => import("./commands/calibrate.js")],
  [
    "predict [options] <study>",
    "forces, torque and power of a study's cuts, from its coefficients or its material",
    () => import("./commands/predict.js"),
  ],
  [
    "program [options] <study>",
    "forces, torque and power along a G-code program, and its recording laid over them",
    () => import("./commands/program.js"),
  ],
  ["plan", "write a test plan as a program, and make its runs from one recording", () => import("./commands/plan.js")],
  [
    "tap [options] [file...]",
    "a tool's modes, or a dynamometer's response, from a tap test",
    () => import("./commands/tap.js"),
  ],
  ["lobes [options] <study>", "the depth at which each speed starts to chatter", () => import("./commands/lobes.js")],
  ["material", "cutting data for the oblique model", () => import("./commands/material.js")],
  [
    "friction [options]",
    "shear and rake-face friction on a ball-end tooth, from a measured chip",
    () => import("./commands/friction.js"),
  ],
  ["surface", "predict the surface finish", () => import("./commands/surface.js")],
];

/** Given the `words` to parse, it loads only the commands among them: each starts quickly, with no needless native code. */
export async function createProgram(words?: readonly string[]): Promise<Command> {
  const program = new Command("millforce")
    .description("Record milling forces and fit cutting coefficients. With no command, opens the app.")
    .version(VERSION)
    .enablePositionalOptions()
    .showHelpAfterError("Add --help for the commands and their flags.")
    .exitOverride()
    .addOption(projectOption())
    .helpCommand(true)
    .action(async ({ project }: { project: string }) => {
      const [word] = program.args;
      if (word !== undefined) throw new InputError(`Unknown command "${word}". \`millforce --help\` lists them.`);
      await (
        await import("./launch.js")
      ).openApp(program.getOptionValueSource("project") === "cli" ? project : undefined);
    })
    // A command would otherwise use its own default in place of a project that is named before it.
    .hook("preAction", (_, command) => {
      if (program.getOptionValueSource("project") === "cli" && command.getOptionValueSource("project") !== "cli") {
        command.setOptionValueWithSource("project", program.getOptionValue("project"), "cli");
      }
    });
  for (const [usage, description, load] of COMMANDS) {
    const [name] = usage.split(" ");
    const isWanted = words?.includes(name) ?? true;
    const command = program.command(isWanted ? name : usage).description(description);
    if (!isWanted) continue;
    const declare = (await load())[`${name.replace(/-(.)/, (_, first: string) => first.toUpperCase())}Command`] as (
      command: Command,
    ) => unknown;
    await declare(command);
    for (const acting of command.commands.length > 0 ? command.commands : [command]) {
      acting.addOption(new Option("--json", "print one JSON value").helpGroup("Options:"));
    }
  }
  // Last, so that no command inherits it. It lets the default action name a mistyped command.
  return program.allowExcessArguments();
}

/** Gives the exit code, unless the command has succeeded. */
export async function runCommandLine(words: readonly string[]): Promise<number | undefined> {
  try {
    await (await createProgram(words)).parseAsync(words, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? undefined : 2;
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    process.stderr.write(`error: ${process.env.MILLFORCE_DEBUG ? stack : message}\n`);
    return error instanceof InputError ? 2 : 1;
  }
}
