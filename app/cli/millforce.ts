#!/usr/bin/env node
import { runCommandLine } from "./program.js";

// Whoever reads our output may leave (`| head`, a closed terminal). That must not end a recording.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

process.exitCode = (await runCommandLine(process.argv.slice(2))) ?? process.exitCode;
