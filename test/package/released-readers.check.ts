// What a release read right, this commit reads the same. Each release is built from the history, by its own script.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { readSignalFile } from "../../app/formats/reading/signal-file.js";
import { saved } from "../app/formats/text-file.js";
import { sheetXml, workbook } from "../app/formats/workbook-bytes.js";
import { exportedTables } from "../conformance/exported-tables.js";
import { type Contents, isExact, labTables } from "../conformance/lab-tables.js";
import { scratchFolder } from "../support/scratch.js";

const ROOT = join(import.meta.dirname, "../..");
/** Each released commit, and where its build has `readSignalFile`. */
const RELEASES = [
  ["7998542", "dist/app/formats/signal-file.js"],
  ["a9b4475", "dist/app/formats/reading/signal-file.js"],
];

const lockedIn = (folder: string): Record<string, { version: string }> =>
  JSON.parse(readFileSync(join(folder, "package-lock.json"), "utf8")).packages;

function build(commit: string): string {
  const folder = join(scratchFolder(), commit);
  mkdirSync(folder);
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", commit], { cwd: ROOT, maxBuffer: 1e9 }),
  });
  const ours = lockedIn(ROOT);
  const same = Object.entries(lockedIn(folder)).every(
    ([path, { version }]) => !path || ours[path]?.version === version,
  );
  // Reading a table needs no native module, so none is compiled.
  if (same) symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  else execFileSync("npm", ["ci", "--ignore-scripts", "--loglevel=error"], { cwd: folder });
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: folder });
  return folder;
}

function readsRight(read: typeof readSignalFile, table: Contents & { path: string }): boolean {
  try {
    return isExact(table, read(table.path, table.options).signal);
  } catch {
    return false;
  }
}

it.each(RELEASES)("what %s read right is still read right", async (commit, reader) => {
  const released = await import(pathToFileURL(join(build(commit), reader)).href);
  const folder = scratchFolder();
  const tables = [
    ...labTables(600, 3).map((table, i) => ({ ...table, path: saved(table.text, `${i}.csv`, folder) })),
    ...labTables(200, 5).map((table, i) => ({
      ...table,
      path: saved(workbook(sheetXml(table.sheet)), `${i}.xlsx`, folder),
    })),
    ...(await exportedTables(30, folder)),
  ];
  const right = tables.filter((table) => readsRight(released.readSignalFile, table));
  console.log(`${commit} reads ${right.length} of ${tables.length} tables right`);
  expect(right.length).toBeGreaterThan(tables.length / 4);
  const lost = right.filter((table) => !readsRight(readSignalFile, table));
  expect(lost.map(({ path }) => basename(path))).toEqual([]);
});
