import type { FileColumn, FileTable } from "./table-reader.js";
import { isNumber, parseNumber } from "./text/cells.js";
import { isKnownUnit } from "./units.js";

export type Header = Pick<FileTable, "columns" | "rate" | "statedSamples">;

const BRACKETED = /^[[({](.*)[\])}]$/;

/** Splits `Fx [N]`, `Fx (N)`, `Fx/N`, `Fx_kN`, `Fx in N` and the like. */
export function nameAndUnit(label: string): FileColumn {
  const text = label.trim().slice(0, 200);
  const bracketed = /^(.*?)\s*[[({]([^[({]*)[\])}]$/.exec(text);
  // In "Force (X)" the brackets hold part of the name.
  if (bracketed && !/^f?[xyz]$/i.test(bracketed[2])) return { name: bracketed[1], unit: bracketed[2].trim() };
  const suffixed = /^(.+?)(?: in |[\s_/,-]+)([^\s_/,-]+)$/.exec(text);
  return suffixed && isKnownUnit(suffixed[2]) ? { name: suffixed[1], unit: suffixed[2] } : { name: text, unit: "" };
}

/** A line such as `Cycles:,1` or `rate = 1000`, which describes the file and not a column. */
export function isSetting(cells: string[]): boolean {
  return /[:=]$/.test(cells[0] ?? "") || (cells.length === 1 && /[:=]\s*\S/.test(cells[0]));
}

function isUnitsRow(cells: string[]): boolean {
  const filled = cells.filter(Boolean);
  return filled.filter((cell) => BRACKETED.test(cell) || isKnownUnit(cell)).length * 2 >= filled.length;
}

function stated(rows: string[][], label: RegExp): { value: number; kilo: boolean } | undefined {
  for (const cells of rows) {
    const match = /^([^\d]*)(\d[\d.,]*(?:e[+-]?\d+)?)\s*(k?hz|k?s\/s)?$/i.exec(cells.join(" ").trim());
    const value = match && (parseNumber(match[2], ".") ?? parseNumber(match[2], ","));
    // "10,000" may be ten or ten thousand, so it states nothing.
    if (value && label.test(match[1]) && !/^\d{1,3}[.,]\d{3}$/.test(match[2])) {
      return { value, kilo: /k(hz|s\/s)/i.test(match[0]) };
    }
  }
  return undefined;
}

/** Whether a row of cells holds samples and not a title, a setting or names. */
export function isDataRow(cells: string[]): boolean {
  const filled = cells.filter(Boolean);
  return !isSetting(cells) && filled.filter(isNumber).length * 2 > filled.length;
}

/**
 * Finds the names, units and stated rate in the rows of cells above a table that is `width` columns wide. Titles,
 * settings and empty rows may stand anywhere among them. Names and units are empty where there are none.
 */
export function recogniseHeader(rows: string[][], width: number): Header {
  const labels = rows.filter((cells) => {
    const filled = cells.filter(Boolean);
    return filled.length * 2 > width && !isSetting(cells) && !filled.every(isNumber);
  });
  const units = labels.slice(-3).findLast(isUnitsRow);
  const others = labels.filter((cells) => cells !== units);
  // Below the names there may be a row of ranges or gains, so prefer a row that names a force.
  const names = others.findLast((cells) => cells.some((cell) => /^f[_ ]?[xyz]\b/i.test(cell))) ?? others.at(-1);
  const columns = Array.from({ length: width }, (_, i) => {
    const column = nameAndUnit(names?.[i] ?? "");
    const unit = (units?.[i] ?? "").replace(BRACKETED, "$1").trim();
    return unit && unit !== "-" ? { name: column.name, unit } : column;
  });
  const rate = stated(rows, /^\W*(sampl(e|ing)[ _]?(rate|freq)|scan rate|rate\b|fs\b|abtast(rate|frequenz))/i);
  return {
    columns,
    rate: rate && rate.value * (rate.kilo ? 1000 : 1),
    statedSamples: stated(rows, /^samples per channel/i)?.value,
  };
}
