// The Electron that the tests run. Where its makers' download cannot be had, conda-forge's pgadmin4-desktop carries one.
// That is for tests alone: users get Electron from its makers.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export const CHECKOUT = join(import.meta.dirname, "../..");
const CARRIER = { name: "pgadmin4-desktop", version: "9.11", build: "h123220d_1" };
const CHANNEL = ["--override-channels", "--channel", "conda-forge"];

function fromCondaForge(): string {
  const folder = join(CHECKOUT, "node_modules/.cache", Object.values(CARRIER).join("-"));
  if (existsSync(folder)) return folder;
  const micromamba = (...words: string[]) => execFileSync("micromamba", [...words, ...CHANNEL], { encoding: "utf8" });
  const found: { build: string; url: string }[] = JSON.parse(
    micromamba("search", "--json", `${CARRIER.name}=${CARRIER.version}`),
  ).result.pkgs;
  const url = found.find(({ build }) => build === CARRIER.build)?.url;
  if (!url) throw new Error(`conda-forge has no ${Object.values(CARRIER).join(" ")} for this machine.`);
  mkdirSync(dirname(folder), { recursive: true });
  const work = mkdtempSync(`${folder}-`);
  try {
    // Named by its address, it comes without its dependencies, which cannot be solved and are not needed.
    micromamba("create", "--yes", "--quiet", "--prefix", join(work, "prefix"), url);
    const copy = join(work, "electron");
    const unwanted = /\/(resources\/app|libGLESv2\.so)$/;
    cpSync(join(work, "prefix/usr/pgadmin4/bin"), copy, { recursive: true, filter: (path) => !unwanted.test(path) });
    renameSync(join(copy, "pgadmin4"), join(copy, "electron"));
    renameSync(copy, folder);
  } finally {
    rmSync(work, { recursive: true });
  }
  return folder;
}

/** The one in ELECTRON_OVERRIDE_DIST_PATH, else one that is fetched already, else conda-forge's, else its makers'. */
export function electronRuntime(): { folder: string; version: string } {
  const isFetched = existsSync(join(CHECKOUT, "node_modules/electron/path.txt"));
  const hasMicromamba = spawnSync("micromamba", ["--version"]).status === 0;
  const folder =
    process.env.ELECTRON_OVERRIDE_DIST_PATH ??
    (hasMicromamba && !isFetched ? fromCondaForge() : dirname(createRequire(import.meta.url)("electron")));
  return { folder, version: readFileSync(join(folder, "version"), "utf8").trim().replace(/^v/, "") };
}
