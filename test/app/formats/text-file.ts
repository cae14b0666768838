import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ReadOptions } from "../../../calibration/read-options.js";
import { readSignalFile } from "../../../app/formats/reading/signal-file.js";
import { scratchFolder } from "../../support/scratch.js";

export function saved(content: string | Uint8Array, name = "cut.csv", folder = scratchFolder()): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** What a study would get from a file with this content. */
export function read(content: string | Uint8Array, options?: ReadOptions) {
  const { signal, warnings } = readSignalFile(saved(content), options);
  const [x, y, z] = signal.forces.map((force) => force && [...force]);
  return { rate: signal.rate, x, y, z, codes: warnings.map(({ code }) => code), said: JSON.stringify(warnings) };
}

export const lines = (count: number, row: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => `${row(i)}\n`).join("");
