import { Command } from "commander";
import { VERSION } from "../runtime/version.js";
import { addAppCommands } from "./commands/app-commands.js";
import { addDeviceCommands } from "./commands/device-commands.js";
import { addExportCommands } from "./commands/export-commands.js";
import { addImportCommands } from "./commands/import-commands.js";
import { addPredictCommands } from "./commands/predict-commands.js";
import { addRunsCommand } from "./commands/runs-command.js";
import { addStudyCommands } from "./commands/study-commands.js";

/** Commands import their machinery only when they run, so that each starts quickly and loads no needless native code. */
export function createProgram(): Command {
  const program = new Command("millforce")
    .description("Record milling forces and fit cutting coefficients. With no command, opens the app.")
    .version(VERSION)
    .enablePositionalOptions()
    .showHelpAfterError("Add --help for the commands and their flags.")
    .exitOverride();
  addAppCommands(program);
  addDeviceCommands(program);
  addRunsCommand(program);
  addImportCommands(program);
  addExportCommands(program);
  addStudyCommands(program);
  addPredictCommands(program);
  // Last, so that no command inherits it. It lets the default action name a mistyped command.
  return program.allowExcessArguments();
}
