import type { FileColumn, FileTable } from "./table-reader.js";
import { isNumber, parseNumber } from "./cells.js";
import { isKnownUnit, newtonsPer, voltsPer } from "./units.js";

export type Header = Pick<FileTable, "columns" | "rate" | "statedSamples">;

const BRACKETED = /^[[({](.*)[\])}]$/;

const FORCE_NAME = /^(f|force)[_ ]?[xyz](?![a-z])/i;
/** In `Force (X)` and `Fx (feed)` the brackets hold part of the name. */
const NO_UNIT = /^(f?[xyz]|feed|cross.*|normal|axial|radial|tangential|passive|thrust|cutting|raw|filtered)$/i;

/** Splits `Fx [N]`, `Fx (N)`, `Fx/N`, `Fx_kN`, `Fx in N`, `FxKN` and the like. */
export function nameAndUnit(label: string): FileColumn {
  const text = label.trim().slice(0, 200);
  const brackets = [...text.matchAll(/\s*[[({]\s*([^[({]*?)\s*[\])}]/g)];
  const bracket =
    brackets.find(([, unit]) => isKnownUnit(unit)) ??
    brackets.find(([whole, unit]) => text.endsWith(whole) && !NO_UNIT.test(unit));
  if (bracket) return { name: text.replace(bracket[0], ""), unit: bracket[1] };
  const suffixed = /^(.+?)(?:[ _]in[ _]|[\s_/,-]+)([^\s_/,-]+)$/.exec(text) ?? /^(f[xyz]|time)(\D+)$/i.exec(text);
  return suffixed && isKnownUnit(suffixed[2]) ? { name: suffixed[1], unit: suffixed[2] } : { name: text, unit: "" };
}

/** A line such as `Cycles:,1` or `rate = 1000`, which describes the file and not a column. */
export function isSetting(cells: string[]): boolean {
  return /[:=]$/.test(cells[0] ?? "") || (cells.length === 1 && /[:=]\s*\S/.test(cells[0]));
}

const isUnit = (cell: string): boolean => BRACKETED.test(cell) || isKnownUnit(cell);
const namesForce = (cell: string): boolean => FORCE_NAME.test(nameAndUnit(cell).name);

/** The rows of names and of units, either of which may be absent. */
function findLabels(rows: string[][], width: number): { names?: string[]; units?: string[] } {
  const worded = rows.filter((cells) => cells.some((cell) => cell !== "" && !isNumber(cell)));
  const labels = worded.filter((cells) => cells.filter(Boolean).length * 2 > width);
  const mostlyUnits = (cells: string[]): boolean => cells.filter(isUnit).length * 2 >= cells.filter(Boolean).length;
  const plain = labels.filter((cells) => !isSetting(cells) && !mostlyUnits(cells));
  // Below the names there may be a row of ranges or gains, or of units that are mostly not ours.
  const names =
    labels.findLast((cells) => cells.filter(namesForce).length > (isSetting(cells) ? 1 : 0)) ??
    (plain.length > 1 && plain[plain.length - 1].some(isUnit) && plain[plain.length - 2].length >= width
      ? plain.at(-2)
      : plain.at(-1));
  const below = names ? worded.slice(worded.indexOf(names) + 1) : [];
  const units =
    below.find((cells) => cells.some(isUnit) && (!isSetting(cells) || /^units?\W/i.test(cells[0]))) ??
    labels.slice(-3).findLast((cells) => cells !== names && !isSetting(cells) && mostlyUnits(cells));
  return { names, units };
}

/** The unit that a title such as `Forces in kN` gives. */
function titleUnit(rows: string[][]): string {
  const named = rows.map(
    (cells) => /\b(?:forces?|units?|values)(?: in |\s*[:=[(]\s*)(\w+)/i.exec(cells.join(" "))?.[1] ?? "",
  );
  return named.find((unit) => (newtonsPer(unit) ?? voltsPer(unit)) !== undefined) ?? "";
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

/**
 * Finds the names, units and stated rate in the rows of cells above a table that is `width` columns wide. Titles,
 * settings and empty rows may stand anywhere among them. Names and units are empty where there are none.
 */
export function recogniseHeader(rows: string[][], width: number): Header {
  const { names, units } = findLabels(rows, width);
  const forceUnit = titleUnit(rows.filter((cells) => cells !== names && cells !== units));
  const columns = Array.from({ length: width }, (_, i) => {
    const { name, unit } = nameAndUnit(names?.[i] ?? "");
    const inRow = (units?.[i] ?? "")
      .replace(BRACKETED, "$1")
      .replace(/^(-|units?:?)$/i, "")
      .trim();
    return { name, unit: inRow || unit || (namesForce(name) ? forceUnit : "") };
  });
  const rate = stated(rows, /^\W*(sampl(e|ing)[ _]?(rate|freq)|scan rate|rate\b|fs\b|abtast(rate|frequenz))/i);
  return {
    columns,
    rate: rate && rate.value * (rate.kilo ? 1000 : 1),
    statedSamples: stated(rows, /^samples per channel/i)?.value,
  };
}
