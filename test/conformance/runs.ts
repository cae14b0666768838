import { join } from "node:path";
import { vi } from "vitest";
import { openProject } from "../../app/io.js";
import { openDevice, until } from "../app/recording/recording.js";
import { commandJson, runCommand } from "../support/command-here.js";
import { scratchFolder } from "../support/scratch.js";

function onlyRun(path: string) {
  const project = openProject(path);
  try {
    const [run, ...others] = project.runs();
    if (others.length > 0) throw new Error(`There are ${others.length + 1} runs.`);
    const { x, y, z } = project.samples(run);
    return { ...run, forces: [x, y, z], codes: run.warnings.map(({ code }) => code) };
  } finally {
    project.close();
  }
}

/** The run that `millforce import` makes of a file or folder. */
export async function imported(path: string, flags: string[]) {
  const project = join(scratchFolder(), "lab.millforce");
  await commandJson("import", path, "--project", project, ...flags);
  return onlyRun(project);
}

/** The run that `millforce record` makes of these bytes on a pseudo-terminal, with its exit code and what it printed. */
export async function recorded(bytes: Buffer, flags: string[]) {
  const project = join(scratchFolder(), "lab.millforce");
  const device = await openDevice();
  const said = vi.spyOn(process.stderr, "write");
  const ended = runCommand("record", "--port", device.path, "--project", project, ...flags);
  await until(() => said.mock.calls.some(([text]) => String(text).startsWith("Recording")));
  said.mockRestore();
  await device.send(bytes.toString("latin1"));
  const outcome = await ended;
  return { ...onlyRun(project), ...outcome };
}
