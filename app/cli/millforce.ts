#!/usr/bin/env node
import { CommanderError } from "commander";
import { InputError } from "../../calibration/input-error.js";
import { createProgram } from "./program.js";

// Whoever reads our output may leave (`| head`, a closed terminal). That must not end a recording.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    process.stderr.write(`error: ${process.env.MILLFORCE_DEBUG ? stack : message}\n`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
