import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { CHECKOUT, emptyPackage, exercise, nodeVersion, run } from "./exercise.js";

const LIBRARY_USER = `
  import { linearLaw, predictMean, type Tool } from "millforce";
  const tool: Tool = { shape: "flat", diameter: 12, flutes: 4, helix: 30 };
  const law = linearLaw({ Ktc: 800, Krc: 250, Kac: 150, Kte: 25, Kre: 30, Kae: 5 });
  // @ts-expect-error Were the types missing, this would pass.
  export const wrong: Tool = { ...tool, shape: "round" };
  console.log(JSON.stringify(predictMean(tool, { rpm: 1000, feed: 0.1, depth: 4 }, law)));
`;

const FILE_USER = `
  import { analyseRun } from "millforce";
  import { calibrateFile, openProject, type Project, readRecording } from "millforce/io";
  const example = "node_modules/millforce/examples/simulated-slot/";
  const recording = await readRecording(example + "feed-0.04.csv", { rate: 2500 });
  const { rpm } = analyseRun(recording, { rpm: 1200, flutes: 2 });
  const { coefficients } = await calibrateFile(example + "study.json", { save: "Example", project: "io.millforce" });
  const project: Project = openProject("io.millforce");
  // @ts-expect-error Were the types missing, this would pass.
  export const wrong = () => calibrateFile("study.json", { method: "best" });
  console.log(JSON.stringify({ rpm, Ktc: coefficients.Ktc, set: project.sets()[0].name }));
  project.close();
`;

async function checkLibrary(folder: string) {
  writeFileSync(join(folder, "user.ts"), LIBRARY_USER);
  writeFileSync(join(folder, "file-user.ts"), FILE_USER);
  const tsc = join(CHECKOUT, "node_modules/typescript/bin/tsc");
  await run(
    folder,
    process.execPath,
    tsc,
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "user.ts",
    "file-user.ts",
  );
  const printed = await run(folder, process.execPath, "--no-addons", "user.js");
  expect(printed).toMatch(/-252\.\d+,447\.\d+,-116\.\d+/);
  const fromFiles = JSON.parse(await run(folder, process.execPath, "file-user.js"));
  expect(fromFiles).toEqual({ rpm: expect.closeTo(1200, -2), Ktc: expect.closeTo(800, -2), set: "Example" });
}

/** The working tree as a repository of its own, so that changes not yet committed are checked too. */
async function gitUrl() {
  const folder = scratchFolder();
  const files = await run(CHECKOUT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  const deleted = (await run(CHECKOUT, "git", "ls-files", "-z", "--deleted")).split("\0");
  for (const file of files.split("\0").filter((each) => !deleted.includes(each))) {
    cpSync(join(CHECKOUT, file), join(folder, file));
  }
  await run(folder, "git", "init");
  await run(folder, "git", "add", ".");
  await run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Test");
  return `git+${pathToFileURL(folder)}`;
}

async function tarball() {
  const folder = scratchFolder();
  await run(CHECKOUT, "npm", "pack", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

it.for([
  ["npm pack", tarball],
  ["a git URL", gitUrl],
] as const)(
  "installed from %s, it records, calibrates and serves on Node 20 and 24, and is a library",
  async ([, make]) => {
    const folder = emptyPackage();
    const [node20, node24] = [await nodeVersion(20), await nodeVersion(24)];
    await run(folder, "npm", "install", await make());
    const cli = join(folder, "node_modules/.bin/millforce");
    expect(await run(folder, cli, "--version")).toMatch(/^\d+\.\d+\.\d+/);
    await checkLibrary(folder);
    await exercise(node20, cli);
    rmSync(join(folder, "node_modules/better-sqlite3-node20"), { recursive: true });
    await exercise(node24, cli);
  },
);
