// Builds dist/: the Node folders file for file (so threads and native modules need no bundler tricks), the renderer as
// one bundle and, with --types, the library's declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** @param {string} folder @returns {string[]} */
function sourcesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts"))
    .map((file) => join(folder, file));
}

const withTypes = process.argv.includes("--types");
if (withTypes) rmSync("dist", { recursive: true, force: true });

await build({
  entryPoints: ["calibration", "native-bridge", "app", "main"].flatMap(sourcesIn),
  outbase: ".",
  outdir: "dist",
  platform: "node",
  format: "esm",
  target: "node20",
});
await build({
  entryPoints: ["renderer/index.tsx"],
  outdir: "dist/renderer",
  bundle: true,
  // A device's declaration loads its driver on demand, which the page never does.
  external: ["*/driver.js"],
  minify: true,
  format: "esm",
});
cpSync("renderer/static", "dist/renderer", { recursive: true });
chmodSync("dist/app/cli/millforce.js", 0o755);

if (withTypes) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.library.json"], { stdio: "inherit" });
}
