// A model's curve of force against angle or time, from a file of any format that holds tables.
import { InputError } from "../../../calibration/input-error.js";
import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import type { Curve, CurveUnit } from "../../../calibration/validation/curve.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { forcePer } from "../../../native-bridge/samples/forces.js";
import { roleFromName } from "../../../native-bridge/samples/headings.js";
import { secondsPer } from "../../../native-bridge/samples/units.js";
import type { CurveReading } from "../../contract/validation.js";
import { detectFormat } from "../reading/detect-format.js";
import { aboutFile } from "../table/about-file.js";
import { checkColumnCount } from "../table/limits.js";
import type { FileColumn, FileTable } from "../table/table-reader.js";

const MOST_ROWS = 2_000_000;
const ROLES = ["angle", "t", "x", "y", "z", "-"] as const;
type Role = (typeof ROLES)[number];
const NAME_THEM = "Name its columns in order, such as angle,x,y,z or t,x,y,z, with - to skip one.";

const ANGLE = /angle|winkel|ángulo|rotation|immersion|^(theta|phi|[θφϕ])(?![a-z])|^(deg|rad)/i;
const ANGLE_UNITS: [RegExp, CurveUnit][] = [
  [/^(°|º|Â°|deg\.?|degrees?|grad)$/i, "degrees"],
  [/^rad(ians?)?$/i, "radians"],
  [/^(rev|revolutions?|turns?)$/i, "revolutions"],
];
const angleUnit = (unit: string): CurveUnit | undefined => ANGLE_UNITS.find(([pattern]) => pattern.test(unit))?.[1];
const TIME_UNITS = new Map<number | undefined, CurveUnit>([
  [1, "seconds"],
  [1e-3, "milliseconds"],
  [1e-6, "microseconds"],
]);
/** As finite-element programs head them: "RF2" and "Y Load". */
const REACTION = /^rf ?([123])(?!\d)|^([xyz])[ _-]?load|^load[ _-]?([xyz])(?![a-z])/i;

function roleOf(column: FileColumn): Role {
  if (angleUnit(column.unit) || (ANGLE.test(column.name) && !forcePer(column.unit))) return "angle";
  const [, number, before, after] = REACTION.exec(column.name) ?? [];
  const role = number ? AXIS_NAMES[Number(number) - 1] : ((before ?? after)?.toLowerCase() ?? roleFromName(column));
  return ROLES.find((known) => known === role) ?? "-";
}

function givenRoles(text: string, columns: FileColumn[]): Role[] {
  const roles = text.split(",").map((word) => word.trim().toLowerCase());
  const stray = roles.find(
    (role, i) => !ROLES.some((known) => known === role) || (role !== "-" && roles.indexOf(role) < i),
  );
  if (stray !== undefined)
    throw new InputError(`columns: "${stray}" is named twice, or is not one of ${ROLES.join(", ")}.`);
  if (roles.length > columns.length)
    throw new InputError(`columns names ${roles.length} fields, but the file has ${columns.length}.`);
  return roles as Role[];
}

function valuesOf({ columns, chunks }: FileTable): number[][] {
  const values = columns.map((): number[] => []);
  for (const chunk of chunks) {
    if (values[0].length + chunk[0].length > MOST_ROWS)
      throw new InputError(`It has more than ${MOST_ROWS} rows. Keep a few revolutions of the steady cut.`);
    chunk.forEach((column, i) => column.forEach((value) => values[i].push(value)));
  }
  return values;
}

function curveOf(table: FileTable, reading: CurveReading, warnings: Warning[]): Curve {
  const { columns } = table;
  checkColumnCount(columns.length);
  const values = valuesOf(table);
  const filled = [...columns.keys()].filter((i) => values[i].some(Number.isFinite));
  const rate = reading.rate ?? table.rate;
  let roles = reading.columns
    ? givenRoles(reading.columns, columns)
    : columns.map((column, i) => (filled.includes(i) ? roleOf(column) : "-"));
  // The forces of a nameless table follow what they are against, which may be an angle or a time.
  const isNameless = !reading.columns && filled.every((i) => columns[i].name === "") && [3, 4].includes(filled.length);
  if (isNameless) {
    const order: Role[] = rate && filled.length === 3 ? ["x", "y", "z"] : ["angle", "x", "y", "z"];
    roles = columns.map((_, i) => order[filled.indexOf(i)] ?? "-");
    warnings.push(
      warning("assumed-columns", "Its columns have no names, so the forces were taken in order, as Fx, Fy and Fz.", {
        cure: NAME_THEM,
      }),
    );
  }
  const held = `Its columns are ${
    filled
      .slice(0, 12)
      .map((i) => `"${columns[i].name}"`)
      .join(", ") || "empty"
  }.`;
  const [angle, time, ...forces] = ROLES.slice(0, 5).map((role) => roles.indexOf(role));
  const twice = AXIS_NAMES.find((axis) => roles.indexOf(axis) !== roles.lastIndexOf(axis));
  if (twice) throw new InputError(`Several columns may be F${twice}. ${held} ${NAME_THEM}`);
  if (forces.every((i) => i < 0))
    throw new InputError(
      `No column is Fx, Fy or Fz, the force along the feed, across it and up the spindle. ${held} ${NAME_THEM}`,
    );
  if (angle < 0 && time < 0 && !rate) throw new InputError(`No column is an angle or a time. ${held} ${NAME_THEM}`);

  const scaled = (i: number, factor: number): number[] => values[i].map((value) => value * factor);
  const [x, y, z] = forces.map((i) => {
    if (i < 0) return null;
    const unit = columns[i].unit || (table.forceUnit ?? "N");
    const factor = reading.scale ?? forcePer(unit);
    if (factor) return scaled(i, factor);
    throw new InputError(
      `"${columns[i].name}" is in ${unit}, which is no force. Give its scale in N per ${unit}, such as the depth of cut for N/mm.`,
    );
  });
  const along = angle < 0 ? time : angle;
  const used = [along, ...forces].filter((i) => i >= 0);
  const lacking = values[used[0]].filter((_, row) => used.some((i) => !Number.isFinite(values[i][row]))).length;
  if (lacking > 0)
    warnings.push(
      warning("empty-cells", `Rows that lack a number: ${lacking}. A straight line joins their neighbours.`),
    );
  if (along < 0) return { time: values[Math.max(...forces)].map((_, i) => i / Number(rate)), x, y, z };
  const { name, unit } = columns[along];
  const seconds = angle < 0 ? secondsPer(unit) : undefined;
  const known = angle < 0 ? TIME_UNITS.get(seconds) : angleUnit(unit || (name.split(/[\s_]/).at(-1) ?? ""));
  if (seconds && !known) return { time: scaled(along, seconds), x, y, z };
  if (unit && !known)
    throw new InputError(`"${name}" is in ${unit}, which is no unit of ${angle < 0 ? "time" : "angle"}.`);
  const at = values[along];
  return {
    ...(angle >= 0 && { angle: at }),
    ...((angle < 0 || isNameless) && { time: at }),
    unit: known ?? "unknown",
    x,
    y,
    z,
  };
}

/** Of several tables, the one that `reading` names, or else the first that is a curve. */
export function readCurveFile(path: string, reading: CurveReading = {}): { curve: Curve; warnings: Warning[] } {
  return aboutFile(path, () => {
    const warnings: Warning[] = [];
    const context = { progress: (): void => undefined, warn: (raised: Warning): void => void warnings.push(raised) };
    const names: string[] = [];
    const found: { name: string; curve: Curve }[] = [];
    let refusal: InputError | undefined;
    // A solver's first row is often unlike the rest.
    for (const table of detectFormat(path).read(path, context, { separateRows: true })) {
      const name = table.name || String(names.length + 1);
      const place = names.push(name);
      if (table.columns.length === 0) continue;
      try {
        if ([undefined, name, String(place)].includes(reading.table?.toString()))
          found.push({ name, curve: curveOf(table, reading, warnings) });
        else valuesOf(table);
      } catch (error) {
        if (!(error instanceof InputError) || names.length > 100) throw error;
        refusal ??= error;
      }
    }
    if (found.length === 0)
      throw (
        refusal ??
        new InputError(
          names.length > 0
            ? `There is no table "${reading.table}". It holds ${names.join(", ")}.`
            : "It holds no table of numbers.",
        )
      );
    if (found.length > 1)
      warnings.push(
        warning(
          "several-recordings",
          `It holds several curves: ${found.map(({ name }) => name).join(", ")}. The first was used.`,
        ),
      );
    return { curve: found[0].curve, warnings };
  });
}
