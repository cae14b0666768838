import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { rename, rm } from "node:fs/promises";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { startProcess } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

export const CHECKOUT = join(import.meta.dirname, "../..");

/** Runs a program as from a new terminal: without the settings that `npm run` hands down. */
export async function run(cwd: string, command: string, ...parameters: string[]) {
  const handedDown = /^npm_(package|lifecycle|command|config_(local_prefix|allow_scripts))/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !handedDown.test(name)));
  return (await promisify(execFile)(command, parameters, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

export function emptyPackage(folder = scratchFolder()) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  return folder;
}

/** The path of that Node. It is not a dev dependency, because npm's scripts would then all run on it. */
export async function nodeVersion(major: number) {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath;
  const folder = join(CHECKOUT, `node_modules/.cache/node-${major}`);
  const node = join(folder, "node_modules/node/bin/node");
  if (!existsSync(node)) {
    // Several test files ask at once. Each installs by itself, and the first to finish moves its folder into place.
    const own = emptyPackage(`${folder}-${randomUUID()}`);
    await run(own, "npm", "install", `node@${major}`);
    await rename(own, folder).catch(() => rm(own, { recursive: true }));
  }
  expect(await run(folder, node, "--version")).toMatch(`v${major}.`);
  return node;
}

/** Records from a pseudo-terminal, calibrates the example, and serves the page and a view from a job thread. */
export async function exercise(node: string, cli: string) {
  const cwd = scratchFolder();
  const start = (...words: string[]) => startProcess(node, [cli, ...words], { cwd });
  const json = async (...words: string[]) => {
    const { code, stdout, stderr } = await start(...words, "--json").ended;
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  };

  const simulator = start("simulate");
  const [, flags] = await simulator.printed(/millforce record (.*) --seconds/);
  const recorded = await json("record", ...flags.split(" "), "--project", "lab.millforce", "--samples", "20000");
  expect(recorded).toMatchObject({ samples: 20_000, status: "complete", lost: 0 });
  simulator.child.kill();

  const example = ["calibrate", join(CHECKOUT, "examples/simulated-slot/study.json")];
  const here = JSON.parse(
    await run(cwd, process.execPath, join(CHECKOUT, "dist/app/cli/millforce.js"), ...example, "--json"),
  );
  expect((await json(...example)).coefficients.Ktc).toBeCloseTo(here.coefficients.Ktc, 3);

  const server = start("serve", "--no-open", "--project", "lab.millforce");
  const url = new URL((await server.printed(/http:\S+/))[0]);
  for (const file of ["/", "/index.js", "/index.css"]) expect((await fetch(new URL(file, url))).status).toBe(200);
  const body = JSON.stringify({ id: recorded.id, from: 0, to: 20_000, width: 100 });
  const view = await fetch(new URL(`/api/runs.view${url.search}`, url), { method: "POST", body });
  expect(await view.json()).toHaveProperty("result.max.length", 3);
  server.child.kill("SIGINT");
  expect((await server.ended).code).toBe(0);
}
