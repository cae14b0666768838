import type { Command } from "commander";
import { portFlag, projectOption } from "../flags.js";
import { serve } from "../launch.js";

export function serveCommand(command: Command): void {
  command
    .addOption(projectOption())
    .option("--listen <port>", "port on 127.0.0.1; 0 picks a free one", portFlag, 0)
    .option("--no-open", "only print the address")
    .action(serve);
}
