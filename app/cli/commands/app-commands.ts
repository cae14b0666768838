import type { Command } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import { jsonOption, portFlag, projectOption } from "../flags.js";
import type { ServeOptions } from "../launch.js";

export function addAppCommands(program: Command): void {
  program
    .addOption(projectOption())
    .helpCommand(true)
    .action(async ({ project }: { project: string }) => {
      const [word] = program.args;
      if (word !== undefined) throw new InputError(`Unknown command "${word}". \`millforce --help\` lists them.`);
      await (await import("../launch.js")).openApp(project);
    })
    // A command would otherwise use its own default in place of a project that is named before it.
    .hook("preAction", (_, command) => {
      if (program.getOptionValueSource("project") === "cli" && command.getOptionValueSource("project") !== "cli") {
        command.setOptionValueWithSource("project", program.getOptionValue("project"), "cli");
      }
    });

  program
    .command("serve")
    .description("serve the app to a browser on this machine")
    .addOption(projectOption())
    .option("--listen <port>", "port on 127.0.0.1; 0 picks a free one", portFlag, 0)
    .option("--no-open", "only print the address")
    .addOption(jsonOption())
    .action(async (options: ServeOptions) => (await import("../launch.js")).serve(options));
}
