import type { NotedCut } from "../../calibration/model/noted-cut.js";
import { parseDecimal, parseLength } from "../../app/presentation/numbers.js";

/** The columns of the conditions table, in order. The last is shown only while a run has an offset. */
export const CUT_COLUMNS = [
  { key: "rpm", header: "Speed", unit: "rpm", names: /^(n|s|rpm|(spindle )?speed)$/ },
  { key: "feed", header: "Feed", unit: "mm/tooth", names: /^(f_?[zt]|feed( per tooth)?|chip ?load)$/ },
  { key: "depth", header: "Depth", unit: "mm", names: /^(a_?p|(axial )?depth( of cut)?)$/ },
  { key: "width", header: "Width", unit: "mm", names: /^(a_?e|(radial )?width( of cut)?|radial depth)$/ },
  { key: "direction", header: "Direction", unit: undefined, names: /^direction$/ },
  { key: "tableFeed", header: "Table feed", unit: "mm/min", names: /^(v_?f|f|table feed|feed ?rate)$/ },
  { key: "offset", header: "Offset", unit: "mm", names: /^((radial|lateral|cutter) )?offset$/ },
] as const;
export type CutKey = (typeof CUT_COLUMNS)[number]["key"];

interface PastedColumn {
  key: CutKey | "name" | undefined;
  lengthUnit: string;
}

function columnNamed(heading: string, shownUnit: string): PastedColumn {
  const [, name, unit = ""] = /^(.*?)\s*(?:[[(](.*)[\])])?$/s.exec(heading.toLowerCase()) ?? [];
  const lengthUnit = /^(mm|[uµμ]m|in)\b/.exec(unit.replace("inch", "in"))?.[1] ?? shownUnit;
  if (/^(run|name|file( ?name)?)$/.test(name)) return { key: "name", lengthUnit };
  const key = CUT_COLUMNS.find(({ names }) => names.test(name))?.key;
  if (key !== "feed" && key !== "tableFeed") return { key, lengthUnit };
  if (unit.includes("rev")) throw new Error(`"${heading}" is per revolution. Paste the feed per tooth or per minute.`);
  return { key: unit.includes("min") ? "tableFeed" : /\/ ?[tz]/.test(unit) ? "feed" : key, lengthUnit };
}

function valueOf(cell: string, { key, lengthUnit }: PastedColumn, row: number): NotedCut[CutKey] {
  if (/^(slot|-|–|)$/i.test(cell) || (key === "direction" && /^(offset|face)/i.test(cell))) return undefined;
  if (key === "direction" && /^(up|conv|down|climb)/i.test(cell)) return /^(up|conv)/i.test(cell) ? "up" : "down";
  // No speed is given to a thousandth, so in "6,000" and "6.000" the mark groups thousands.
  const grouped = /^[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
  const value = key === "rpm" ? parseDecimal(grouped ? cell.replace(/\D/, "") : cell) : parseLength(cell, lengthUnit);
  if (key === "offset" && Number.isFinite(value)) return value;
  if (key !== "direction" && value > 0 && !(grouped && key === "tableFeed")) return value;
  const wanted =
    key === "direction" ? "up or down" : key === "offset" ? "a length" : "a number above 0 with no thousands separator";
  throw new Error(`Nothing was pasted: "${cell}" in its row ${row + 1} is not ${wanted}.`);
}

/**
 * The change that cells copied from a spreadsheet make to each run. They fill the table from the cell `at`; with a
 * row of headings the columns go by those, and with a column of names the rows do too.
 */
export function pastedCuts(
  text: string,
  runNames: string[],
  at: { row: number; column: number; withOffset?: boolean },
  shownUnit: string,
): NotedCut[] {
  const lines = text.replace(/(\r?\n)+$/, "").split(/\r?\n/);
  const grid = lines.map((line) => line.split("\t").map((cell) => cell.trim()));
  const headings = grid[0].map((heading) => columnNamed(heading, shownUnit));
  const headed = headings.some(({ key }) => key !== undefined);
  const columns = headed
    ? headings
    : CUT_COLUMNS.slice(at.column, at.withOffset ? undefined : -1).map(({ key }) => ({ key, lengthUnit: shownUnit }));
  const nameColumn = columns.findIndex(({ key }) => key === "name");
  const rows = grid.slice(headed ? 1 : 0);
  if (grid[0].length > columns.length || (nameColumn < 0 && at.row + rows.length > runNames.length)) {
    throw new Error(
      `Nothing was pasted: ${rows.length} rows of ${grid[0].length} cells do not fit the table from there.`,
    );
  }

  const changes = runNames.map((): NotedCut => ({}));
  let matched = false;
  rows.forEach((cells, i) => {
    const name = cells[nameColumn] ?? "";
    const run =
      nameColumn < 0 ? at.row + i : runNames.findIndex((own) => [name, name.replace(/\.\w+$/, "")].includes(own));
    if (run < 0) return;
    matched = true;
    cells.forEach((cell, j) => {
      const column = columns.at(j);
      if (column?.key && column.key !== "name") Object.assign(changes[run], { [column.key]: valueOf(cell, column, i) });
    });
  });
  if (!matched) throw new Error("Nothing was pasted: none of its rows names one of these runs.");
  return changes;
}
