import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { createProgram } from "../../app/cli/program.js";
import { CLI, cliJson, runCli, startCli, startProcess } from "../support/cli.js";
import { newRun, projectWith } from "../support/runs.js";
import { scratchFolder } from "../support/scratch.js";

const ADDRESS = /http:\/\/127\.0\.0\.1:(\d+)\/\?token=\S+/;

it("serves at the address it prints, names a port in use, and stops cleanly on Ctrl-C", async () => {
  const server = startCli("serve", "--listen", "0", "--no-open");
  const [url, port] = await server.printed(ADDRESS);
  expect(await (await fetch(url)).text()).toContain("<title>millforce</title>");
  const second = await runCli("serve", "--listen", port, "--no-open");
  expect(second).toMatchObject({ code: 1, stderr: expect.stringMatching(/^error: Port \d+ is in use.*\n$/) });
  server.child.kill("SIGINT");
  expect((await server.ended).code).toBe(0);
});

it.runIf(process.platform === "linux")("with no display, prints the address and uses the default project", async () => {
  const home = scratchFolder();
  const app = startProcess(process.execPath, [CLI], {
    env: { DISPLAY: "", WAYLAND_DISPLAY: "", MILLFORCE_HOME: home },
  });
  await app.printed(ADDRESS);
  expect(app.output.stderr).not.toMatch(/desktop window/);
  expect(existsSync(join(home, "default.millforce"))).toBe(true);
});

it("lists runs, with the project named before or after the command", async () => {
  const project = projectWith([newRun("cut"), [[1], [2], [3]]]);
  const listed = [{ name: "cut", samples: 1, rate: 10_000, status: "complete", lost: 0, rejected: 0 }];
  expect(await cliJson("runs", "--project", project)).toMatchObject(listed);
  expect(await cliJson("--project", project, "runs")).toMatchObject(listed);
});

it("lists the commands in its help just as it would with all of them loaded", async () => {
  expect((await createProgram([])).helpInformation()).toBe((await createProgram()).helpInformation());
});

it.for([
  [["calibrat"], /Unknown command "calibrat"/],
  [["runs", "--jsn"], /unknown option '--jsn'/],
  [["ports", "extra"], /too many arguments/],
  [["serve", "--listen", "70000"], /port from 0 to 65535/],
] as const)("exits 2 for %j", async ([words, message]) => {
  expect(await runCli(...words)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
});
