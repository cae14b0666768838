// The command line in the test's own process, which saves starting one and loading its modules each time.
// What needs a process of its own (signals, ports, limits, another folder or environment) uses cli.ts.
import { AsyncLocalStorage } from "node:async_hooks";
import { expect, onTestFinished, vi } from "vitest";
import { runCommandLine } from "../../app/cli/program.js";
import { scratchFolder } from "./scratch.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What the running command has printed. Several may run at once. */
const printed = new AsyncLocalStorage<{ stdout: string; stderr: string }>();
for (const name of ["stdout", "stderr"] as const) {
  const write = process[name].write.bind(process[name]);
  process[name].write = (text: string, ...rest: never[]) => {
    const output = printed.getStore();
    if (!output) return write(text, ...rest);
    output[name] += text;
    return true;
  };
}

/** Runs a command with a user's folder of its own. */
export async function runCommand(...words: string[]) {
  const listeners = SIGNALS.flatMap((signal) => process.listeners(signal));
  vi.stubEnv("MILLFORCE_HOME", scratchFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  const output = { stdout: "", stderr: "" };
  const code = (await printed.run(output, () => runCommandLine(words))) ?? 0;
  // A command keeps its listeners to the end of the process, which could then not be stopped.
  for (const signal of SIGNALS) {
    for (const listener of process.listeners(signal)) if (!listeners.includes(listener)) process.off(signal, listener);
  }
  return { code, ...output };
}

/** Runs a command that must succeed, with --json. */
export async function commandJson(...words: string[]) {
  const { code, stdout, stderr } = await runCommand(...words, "--json");
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}
