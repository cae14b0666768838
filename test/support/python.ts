import { execFileSync, spawnSync } from "node:child_process";
import type { TestContext } from "vitest";
import { skipLoudly } from "./skip.js";

/** A Python that has these modules; without one, skip. */
export function findPython(context: Pick<TestContext, "skip">, modules: string[]): string {
  // Only looked for, because importing them takes longer than most scripts do.
  const probe = `from importlib.util import find_spec; assert all(map(find_spec, ${JSON.stringify(modules)}))`;
  const python = ["python3", "/usr/bin/python3", "python"].find(
    (command) => spawnSync(command, ["-c", probe]).status === 0,
  );
  return python ?? skipLoudly(context, `no Python 3 with ${modules.join(" and ")}; .ci/run installs them on Debian`);
}

/**
 * Runs a script that needs `modules`, and parses what it prints as JSON. Python's libraries are the readers and writers
 * that are not ours.
 */
export function runPython(context: Pick<TestContext, "skip">, modules: string[], script: string, ...args: string[]) {
  const python = findPython(context, modules);
  const printed = execFileSync(python, ["-X", "utf8", "-c", script, ...args], { encoding: "utf8", maxBuffer: 1 << 28 });
  return printed.trim() ? JSON.parse(printed) : undefined;
}
