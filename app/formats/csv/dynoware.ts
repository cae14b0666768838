import { statSync } from "node:fs";
import { format, parse } from "node:path";
import { type Stated, statedIn } from "../table/stated.js";
import { LIMITS } from "../table/limits.js";
import { LineReader } from "../text/line-reader.js";

export const DYNOWARE_TEXT = "DynoWare text";

/** `Cycle 2`, where these header lines begin one of DynoWare's cycles. */
export function cycleName(lines: string[]): string | undefined {
  const number = lines.map((line) => /^\W*cycle[ _]no\W*(\d+)/i.exec(line)?.[1]).findLast(Boolean);
  return number && `Cycle ${number}`;
}

/** The names that an export's measurement may have: DynoWare saves the cycles of `NAME` as `NAME_1`, `NAME_2` and so on. */
export function measurementNames(exportName: string): string[] {
  return [...new Set([exportName, exportName.replace(/_[1-9]\d*$/, "")])];
}

/** The settings that DynoWare's short export keeps in `NAME_hdr.csv`, beside `NAME.csv` or `NAME_1.csv`. */
export function readSettingsFile(path: string): Stated {
  const { dir, name, ext } = parse(path);
  const beside = measurementNames(name)
    .flatMap((each) => [`${each}_hdr${ext}`, `${each}_hdr.csv`, `${each}_HDR${ext}`])
    .map((base) => format({ dir, base }))
    .find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  if (!beside) return {};
  const lines = new LineReader(beside);
  try {
    const rows: string[][] = [];
    while (rows.length < LIMITS.headerLines && lines.next()) rows.push([lines.text().replace(/:[,;\t]/, ": ")]);
    return statedIn(rows);
  } finally {
    lines.close();
  }
}
