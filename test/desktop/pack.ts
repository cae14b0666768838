import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdtempSync, readdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { openToAll, USER } from "./desk.js";
import { CHECKOUT, electronRuntime } from "./runtime.js";

/** Builds and packs the app as an installer would hold it, fuses and all. Gives its folder, which stands alone in a temporary one. */
export function packApp(): string {
  const { folder, version } = electronRuntime();
  // Not in TMPDIR, which another user may not be able to enter.
  const output = mkdtempSync("/tmp/millforce-packed-");
  const settings = [`electronDist=${folder}`, `electronVersion=${version}`, `directories.output=${output}`];
  const builder = join(CHECKOUT, "node_modules/electron-builder/cli.js");
  const words = [builder, "--linux", "dir", "--publish", "never", ...settings.map((setting) => `-c.${setting}`)];
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: CHECKOUT });
  execFileSync(process.execPath, words, { cwd: CHECKOUT, encoding: "utf8" });
  const packed = join(output, "Lab programs");
  renameSync(
    join(
      output,
      readdirSync(output).find((name) => name.endsWith("-unpacked"))!,
    ),
    packed,
  );
  return withSandbox(packed);
}

/** Copies Electron itself to beside the packed app, where any user can run it. Gives its folder. */
export function bareElectron(packed: string): string {
  const bare = join(dirname(packed), "electron");
  cpSync(electronRuntime().folder, bare, { recursive: true, force: false });
  return withSandbox(bare);
}

/** As the installer leaves it. Chromium needs this where a user may not make namespaces. */
function withSandbox(folder: string): string {
  openToAll(dirname(folder));
  if (USER) chmodSync(join(folder, "chrome-sandbox"), 0o4755);
  return folder;
}
