import { vi } from "vitest";
import { createProgram } from "../../app/cli/program.js";

/** Like `cliJson`, but in this process, which saves starting one. Name the project: the default is the user's own. */
export async function commandJson(...parameters: string[]) {
  const [stdout, stderr] = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockReturnValue(true),
  );
  try {
    await createProgram().parseAsync([...parameters, "--json"], { from: "user" });
    return JSON.parse(stdout.mock.calls.map(([text]) => text).join(""));
  } finally {
    stdout.mockRestore();
    stderr.mockRestore();
  }
}
