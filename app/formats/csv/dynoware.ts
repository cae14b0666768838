import { statSync } from "node:fs";
import { format, parse } from "node:path";
import { type Header, recogniseHeader } from "../table/header.js";
import { LIMITS } from "../table/limits.js";
import { LineReader } from "../text/line-reader.js";

export const DYNOWARE_TEXT = "DynoWare text";

/** `Cycle 2`, where these header lines begin one of DynoWare's cycles. */
export function cycleName(lines: string[]): string | undefined {
  const number = lines.map((line) => /^\W*cycle[ _]no\W*(\d+)/i.exec(line)?.[1]).findLast(Boolean);
  return number && `Cycle ${number}`;
}

/** The settings that DynoWare's short export keeps in `NAME_hdr.csv` beside `NAME.csv`. */
export function readSettingsFile(path: string): Omit<Header, "columns"> {
  const { dir, name, ext } = parse(path);
  const beside = [`${name}_hdr${ext}`, `${name}_hdr.csv`, `${name}_HDR${ext}`]
    .map((base) => format({ dir, base }))
    .find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  if (!beside) return {};
  const lines = new LineReader(beside);
  try {
    const rows: string[][] = [];
    while (rows.length < LIMITS.headerLines && lines.next()) rows.push([lines.text()]);
    return recogniseHeader(rows, 0);
  } finally {
    lines.close();
  }
}
