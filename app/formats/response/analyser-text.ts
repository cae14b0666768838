// What an analyser's or a script's text may hold that no recording does: complex cells, and units in lines of key and value.
import { readFileSync, statSync } from "node:fs";
import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { warning } from "../../../calibration/warnings.js";
import { secondsPer } from "../../../native-bridge/samples/units.js";
import type { ReadContext } from "../table/table-reader.js";
import { decodeText } from "../text/encoding.js";
import { parseSmallTable } from "../text/small-table.js";
import { says, withComplexParts } from "./columns.js";
import { responseUnit } from "./motion-units.js";
import type { Point } from "./places.js";
import type { TapColumn } from "./tap-columns.js";
import type { TapTable } from "./tap-table.js";

/** A response has some thousand lines. A longer text holds hits, and is streamed. */
const LARGEST_BYTES = 8 << 20;
const HEADER_LINES = 500;

/** As NumPy, pandas, MATLAB, LabVIEW and spreadsheets write one, and then as Octave and C++ do. */
function complexCell(mark: string): RegExp {
  const size = String.raw`(?:(?:\d+(?:${mark}\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf)`;
  const sum = String.raw`(?:\( *)?(?:([+-]?${size})(?: *(\+-?|-) +| ?(\+-?|-)))?([+-]?${size}) ?\*?[ij](?: *\))?`;
  return new RegExp(String.raw`(?<![\w.])(?:${sum}|\( *([+-]?${size}), *([+-]?${size}) *\))(?![\w.])`, "gi");
}

/** The table is read once with each cell's real part and once with its imaginary part. Where they differ, it is complex. */
function columnsOf(text: string, cell?: RegExp): TapColumn[] {
  const read = (part: number): TapColumn[] =>
    parseSmallTable(
      cell
        ? text.replace(cell, (_, re = "0", spaced, close, im, ...pair) =>
            im ? [re, (spaced ?? close)?.endsWith("-") ? `-${im}` : im][part] : pair[part],
          )
        : text,
    ).map(({ name, unit, values }) => ({ name, unit, values: Float64Array.from(values) }));
  const [first, second] = [read(0), cell && read(1)];
  const parts = first.flatMap((column, i): TapColumn[] => {
    const values = second?.[i]?.values.map((value, k) => (Object.is(value, column.values[k]) ? 0 : value));
    if (!values) return [column];
    return [
      { ...column, role: "real" },
      { ...column, role: "imaginary", values },
    ];
  });
  return withComplexParts(parts);
}

/** "+X", "-Z" or "Y". */
const directionOf = (text = ""): number =>
  (text.startsWith("-") ? -1 : 1) * (AXIS_NAMES.findIndex((axis) => text.toLowerCase().endsWith(axis)) + 1);

/** A table for each response in it. Undefined for a text that any reader of recordings can take. */
export function readAnalyserText(path: string, name: string, warn: ReadContext["warn"]): TapTable[] | undefined {
  if (statSync(path).size > LARGEST_BYTES) return undefined;
  const text = decodeText(readFileSync(path));
  const tail = text.trimEnd().slice(-2000);
  const pattern = complexCell(/[;\t]/.test(tail) && !tail.includes(".") ? "[.,]" : "\\.");
  const cell = (tail.match(pattern)?.length ?? 0) > 2 ? pattern : undefined;

  const lines = text.split(/\r\n|\r|\n/, HEADER_LINES);
  const isRow = (line = ""): boolean => /\d/.test(line) && /^(?:[\s\d.,;"()*+eij-]|nan)+$/i.test(line);
  const start = lines.findIndex((_, i) => [0, 1, 2].every((ahead) => isRow(lines[i + ahead])));
  const header = lines
    .slice(0, Math.max(0, start))
    .map((line) => line.split(/[\t;,=]|: /).map((part) => part.replace(/^[\s#%"]+|[\s:"]+$/g, "")));
  /** One for each function. Test.Lab puts them side by side, each behind the key, and may put its group before that. */
  const stated = (key: string): string[] => {
    const [first, ...rest] = header.find(([word]) => new RegExp(String.raw`^(.*\\)?(${key})$`, "i").test(word)) ?? [];
    return rest.filter((value) => value && value !== first);
  };
  const [xUnits, ofAxis] = [stated("(x[ _-]?(axis)?|abscissa) ?units?"), stated("(y[ _-]?(axis)?|ordinate) ?units?")];
  const yUnits = ofAxis.length > 0 ? ofAxis : stated("((frf|response) )?units?").filter(responseUnit).slice(0, 1);
  if (yUnits.length === 0) return cell && [{ name, columns: columnsOf(text, cell) }];

  const isNamed = says({ name: lines[start - 1], unit: "" }, "real|re|imag|imaginary|phase|magnitude|amplitude");
  const hasNames = isNamed && header[start - 1].filter(Boolean).length > 2;
  const body = text.split(/\r\n|\r|\n/).slice(hasNames ? start - 1 : start);
  const [axis, ...columns] = columnsOf(body.join("\n"), cell).filter(({ values }) => values.some(Number.isFinite));
  if (stated("overload").some((value) => /^(1|yes|true)$/i.test(value)))
    warn(warning("overload", "The file says that a channel was overloaded.", { cure: "Tap again, more gently." }));
  // Each function repeats the abscissa, or else all share the first.
  const functions: TapColumn[][] = [[]];
  for (const column of columns) {
    if (column.values.every((value, k) => value === axis.values[k])) functions.push([]);
    else functions[functions.length - 1].push(column);
  }
  const width = columns.length / yUnits.length;
  const isShared = functions.length === 1 && yUnits.length > 1;
  const own = (isShared ? yUnits.map((_, i) => columns.slice(i * width, (i + 1) * width)) : functions).map((parts, i) =>
    parts.map((part, j) => (j > 0 ? part : { ...part, unit: part.unit || (yUnits[i] ?? yUnits[0]) })),
  );
  const abscissa = { ...axis, unit: axis.unit || (xUnits[0] ?? "") };
  if (secondsPer(abscissa.unit)) return [{ name, columns: [{ ...abscissa, role: "t" }, ...own.flat()] }];
  const pointOf = (prefix: string, i: number): Point => ({
    node: stated(`${prefix}point id`)[i] ?? stated(`${prefix}point id node`)[i] ?? "",
    direction: directionOf(stated(`${prefix}point direction`)[i]),
  });
  const tables = own.flatMap((parts, i): TapTable[] => {
    const [sensor, hammer] = [pointOf("", i), pointOf("reference ", i)];
    if (/^(0|no|false)$/i.test(stated("driving point")[i]) && !(hammer.node && sensor.node))
      [sensor.node, hammer.node] = [sensor.node || "unnamed", "elsewhere"];
    hammer.direction ||= sensor.direction;
    const table: TapTable = {
      name,
      columns: [{ ...abscissa, role: "frequency" }, ...parts],
      places: { sensor, hammer },
    };
    // A coherence or a spectrum has one column.
    return parts.length > 1 ? [table] : [];
  });
  return tables.length > 0 ? tables : undefined;
}
