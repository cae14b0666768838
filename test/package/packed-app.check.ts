// electron-builder packs the app around an empty stand-in for Electron's binary. What it packed then runs on Node 24,
// the Node within Electron. `npm run test:desktop` tries Electron and the fuses.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { extractAll } from "@electron/asar";
import { build } from "electron-builder";
import { build as bundle } from "esbuild";
import { expect, it } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { CHECKOUT, exercise, nodeVersion } from "./exercise.js";

it("the files of the desktop app record, calibrate and serve on Node 24 with better-sqlite3 13", async () => {
  const [electronDist, output] = [scratchFolder(), scratchFolder()];
  mkdirSync(join(electronDist, "resources"));
  writeFileSync(join(electronDist, "electron"), "");
  await build({
    projectDir: CHECKOUT,
    linux: ["dir"],
    publish: "never",
    config: { electronDist, electronFuses: null, directories: { output } },
  });

  // Node cannot read the archive, so a folder of the same name stands in for it. Threads still load from beside it.
  const archive = join(output, `linux${process.arch === "x64" ? "" : `-${process.arch}`}-unpacked/resources/app.asar`);
  extractAll(archive, `${archive}.folder`);
  renameSync(archive, `${archive}.file`);
  renameSync(`${archive}.folder`, archive);
  const manifest = (folder: string) => JSON.parse(readFileSync(join(archive, folder, "package.json"), "utf8"));
  expect(manifest("node_modules/better-sqlite3").version).toMatch(/^13\./);
  expect(existsSync(join(archive, "node_modules/better-sqlite3-node20"))).toBe(false);

  // Bundling fails if anything that the main process, the engine or a job imports was left out.
  const { metafile } = await bundle({
    entryPoints: [
      join(archive, manifest(".").main),
      join(archive, "dist/main/engine-process.js"),
      join(archive, "dist/app/**/*.js"),
    ],
    outdir: output,
    splitting: true,
    external: ["electron", "@lydell/node-pty"],
    bundle: true,
    platform: "node",
    format: "esm",
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).join()).toContain("dist/chunks/");

  await exercise(await nodeVersion(24), join(archive, "dist/app/cli/millforce.js"));
});
