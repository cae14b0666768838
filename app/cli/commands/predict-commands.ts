import type { Command } from "commander";

export function addPredictCommands(_program: Command): void {}
