// Hits, or a finished response, from a file of any format that holds tables.
import { basename } from "node:path";
import { InputError } from "../../../calibration/input-error.js";
import { type Warning, warningAbout } from "../../../calibration/warnings.js";
import { groupBy } from "../../../calibration/group-by.js";
import type { TapReading } from "../../contract/dynamics.js";
import { DELIMITED_TEXT } from "../csv/index.js";
import { detectFormat } from "../reading/detect-format.js";
import { aboutFile } from "../table/about-file.js";
import type { FileTable, ReadContext } from "../table/table-reader.js";
import { readUff } from "../uff/index.js";
import { readAnalyserText } from "./analyser-text.js";
import { withComplexParts } from "./columns.js";
import { tableOfFunctions } from "./dynamometer-table.js";
import { atTheTip, type Places } from "./places.js";
import { roleOf, type TapColumn } from "./tap-columns.js";
import { checkTapSize, contentsOfTable, type TapContents, type TapTable } from "./tap-table.js";
import { hitsInUff, responseInUff, withUffFunctions } from "./uff-taps.js";

export function joinContents(parts: TapContents[]): TapContents {
  return {
    records: parts.flatMap(({ records }) => records),
    responses: parts.flatMap(({ responses }) => responses),
    table: parts.some(({ table }) => table) ? Object.assign({}, ...parts.map(({ table }) => table)) : undefined,
    warnings: [...new Map(parts.flatMap(({ warnings }) => warnings).map((each) => [each.message, each])).values()],
  };
}

/** `shareRead` tells how long the columns will be. Room that is never written to takes no memory. */
function wholeTable(
  { name, columns, chunks, rate, forceUnit, blockSamples }: FileTable,
  shareRead: () => number,
): TapTable {
  let [rows, kept] = [0, columns.map(() => new Float64Array())];
  for (const chunk of chunks) {
    const end = rows + (chunk[0]?.length ?? 0);
    checkTapSize(end * columns.length);
    kept = kept.map((before, i) => {
      const values =
        end > before.length ? new Float64Array(Math.ceil((1.25 * end) / Math.max(shareRead(), 0.01))) : before;
      if (values !== before) values.set(before.subarray(0, rows));
      for (let row = rows; row < end; row++)
        values[row] = Number.isFinite(chunk[i][row - rows]) ? chunk[i][row - rows] : NaN;
      return values;
    });
    rows = end;
  }
  const whole = columns.map(({ name: heading, unit, part }, i): TapColumn => ({
    ...{ name: heading, role: part, values: kept[i].subarray(0, rows) },
    unit: unit || (/^(f[xyz]?|force|hammer)$/i.test(heading) && forceUnit) || "",
  }));
  return { name, columns: withComplexParts(whole), rate, blockSamples };
}

/** MATLAB keeps each quantity in a matrix of its own, with a column for each hit or response. Those make one table. */
function withMatricesJoined(tables: TapTable[]): TapTable[] {
  return [...groupBy(tables, ({ columns }) => columns[0].values.length).values()].flatMap((group) => {
    const roles = group.map(
      ({ name, columns }) => columns.find(({ role }) => role)?.role ?? roleOf({ name, unit: "" }),
    );
    if (new Set(roles.filter(Boolean)).size < 2) return group;
    const columns = group.flatMap(({ name, columns: own }) =>
      own.map((column) => ({ ...column, name: column.name || name })),
    );
    return { name: "", columns, rate: group[0].rate };
  });
}

/** The tables of any file but a Universal File. */
export function tablesIn(path: string, { progress, warn }: ReadContext): TapTable[] {
  const [name, format] = [basename(path), detectFormat(path)];
  const special = format.name === DELIMITED_TEXT ? readAnalyserText(path, name, warn) : undefined;
  if (special) return special;
  let share = 0;
  const context = { progress: (fraction: number) => progress((share = fraction)), warn };
  const tables = Array.from(format.read(path, context, { complex: true }), (table) => wholeTable(table, () => share));
  const filled = tables.filter(({ columns }) => columns[0]?.values.length > 1);
  if (filled.length === 0) throw new InputError("It holds no table of numbers.");
  return withMatricesJoined(filled).map((table) => ({ ...table, name: table.name ? `${name}, ${table.name}` : name }));
}

export function readTapFile(
  path: string,
  reading: TapReading = {},
  progress: ReadContext["progress"] = () => {},
): TapContents {
  const name = basename(path);
  const warnings: Warning[] = [];
  const warn: ReadContext["warn"] = (raised) => void warnings.push(warningAbout(name, raised));
  const choose = <Measured extends { places?: Places }>(all: Measured[], areHits: boolean): Measured[] => {
    const placed = all.filter((each): each is Measured & { places: Places } => each.places !== undefined);
    if (placed.length < all.length || reading.of === "dynamometer") return all;
    const choice = atTheTip(name, placed, { axis: reading.axis, areHits });
    warnings.unshift(...choice.warnings);
    return choice.chosen;
  };
  const contents = aboutFile(path, () => {
    if (detectFormat(path).read !== readUff)
      return choose(tablesIn(path, { progress, warn }), false).map((table) => contentsOfTable(table, reading));
    return withUffFunctions(path, (responses, histories) => {
      if (responses.length === 0)
        return choose(hitsInUff(name, histories, reading, warn), true).map((table) => contentsOfTable(table, reading));
      if (reading.of === "dynamometer")
        return [{ records: [], responses: [], table: tableOfFunctions(responses), warnings: [] }];
      const all = responses.map((source) => ({
        source,
        places: { sensor: source.response, hammer: source.reference },
      }));
      return choose(all, false).map(({ source, places }) =>
        contentsOfTable({ ...responseInUff(name, source, reading, warn), places }, { ...reading, columns: undefined }),
      );
    });
  });
  return joinContents([...contents, { records: [], responses: [], warnings }]);
}
