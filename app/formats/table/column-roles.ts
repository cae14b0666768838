import { InputError } from "../../../calibration/input-error.js";
import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { COLUMN_ROLES, type ColumnRole } from "../../../calibration/read-options.js";
import type { FileColumn } from "./table-reader.js";
import { newtonsPer, secondsPer, voltsPer } from "./units.js";

export const isForce = (role: ColumnRole | undefined): role is "x" | "y" | "z" =>
  AXIS_NAMES.some((axis) => axis === role);

const FORCE_WORD = "(?:f|(?:cutting)?force|kraft|fuerza|forza|força|сила)";
const FORCE = new RegExp(`^(?:${FORCE_WORD}([xyz])|([xyz])(?:axis)?${FORCE_WORD})$`);
const TIME =
  /^(t|(elapsed|relative)?time(stamp)?|elapsed|zeit|tiempo|temps|tempo|tijd|tid|czas|čas|zaman|время|时间|時間|xvalue)$/;
const COUNTER = /^(n|i|no|nr|idx|index|sample|samples|sample(no|number|index)|scan|counter|row)$/;

const mayBeForce = (unit: string): boolean => unit === "" || (newtonsPer(unit) ?? voltsPer(unit)) !== undefined;

/** The role that a column's name and unit give it beyond doubt. */
export function roleFromName({ name, unit }: FileColumn): ColumnRole | undefined {
  const key = name
    .normalize("NFKC")
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]/gu, "");
  // A word of its own, as in "Dyno Fx" or "Dev1/Fx".
  const word = /(?:^|[\s/:._-])f_?([xyz])(?:$|[\s/:_(])/i.exec(name);
  const force = FORCE.exec(key) ?? word;
  if (force) return (force[1] ?? force[2]).toLowerCase() as ColumnRole;
  if (isForce(key as ColumnRole) && mayBeForce(unit)) return key as ColumnRole;
  // "T" with some other unit is a torque or a temperature.
  if ((TIME.test(key) && (key !== "t" || unit === "")) || secondsPer(unit) !== undefined) return "t";
  if (COUNTER.test(key) && newtonsPer(unit) === undefined) return "n";
  return /^(tach|taco|keyphasor)/.test(key) ? "tach" : undefined;
}

/** Checks a list such as `t,x,y,z`. */
export function parseRoles(columns: string | string[]): ColumnRole[] {
  const words = (typeof columns === "string" ? columns.split(",") : columns).map((word) => word.trim().toLowerCase());
  return words.map((word, i) => {
    const role = COLUMN_ROLES.find((known) => known === word);
    if (!role) throw new InputError(`columns: "${word}" is not one of ${COLUMN_ROLES.join(", ")}.`);
    if (role !== "-" && role !== "keep" && words.indexOf(word) < i) {
      throw new InputError(`columns: "${word}" is named twice.`);
    }
    return role;
  });
}

const isEmpty = (values: Float64Array): boolean => values.length > 0 && values.every(Number.isNaN);
const label = (columns: FileColumn[], i: number): string => columns[i].name || `column ${i + 1}`;

/** Time, or a counter: never falling, and nowhere far from a straight line. */
function risesEvenly(values: Float64Array): boolean {
  const span = values[values.length - 1] - values[0];
  const onLine = (value: number, i: number): boolean =>
    Math.abs(value - values[0] - (span * i) / (values.length - 1)) < span / 4 && !(value < values[i - 1]);
  return span > 0 && values.every(onLine);
}

/** The user's roles, checked against the file. `head` holds each column's first values. */
export function givenRoles(
  given: ColumnRole[],
  columns: FileColumn[],
  head: Float64Array[],
  warn: (warning: Warning) => void,
): ColumnRole[] {
  const unnamed = columns.flatMap((_, i) => (i >= given.length && !isEmpty(head[i]) ? [i] : []));
  const tooMany = given.slice(columns.length).some((role) => role !== "-");
  if (tooMany || (unnamed.length > 0 && columns[0].name === "")) {
    throw new InputError(
      `columns names ${given.length} fields, but the file has ${columns.length}. Name each in order, with - to skip one.`,
    );
  }
  const time = columns.findIndex((column, i) => isForce(given[i]) && roleFromName(column) === "t");
  if (time >= 0) {
    throw new InputError(`columns takes ${label(columns, time)} as a force, but it is time. Put t in its place.`);
  }
  if (unnamed.length > 0) {
    const skipped = unnamed.map((i) => label(columns, i)).join(", ");
    warn(warning("skipped-columns", `These columns were given no role and were skipped: ${skipped}.`));
  }
  return columns.map((_, i) => given[i] ?? "-");
}

/** Roles from the names, or failing those from the order and the first values. Says so where it has to assume. */
export function proposeRoles(
  columns: FileColumn[],
  head: Float64Array[],
  warn: (warning: Warning) => void,
): ColumnRole[] {
  const named = columns.map(roleFromName);
  const roles = columns.map((_, i): ColumnRole => (isEmpty(head[i]) ? "-" : "keep"));
  const distinct = (i: number): number => new Set(head[i]).size;

  for (const role of COLUMN_ROLES) {
    const all = named.flatMap((name, i) => (name === role ? [i] : []));
    const filled = all.filter((i) => roles[i] !== "-");
    if (role === "t" || role === "n") {
      for (const i of filled) roles[i] = "-";
      // Of a coarse time of day and a fine elapsed time, the finer.
      filled.sort((a, b) => distinct(b) - distinct(a));
    } else {
      // "Fx" is surer than a bare "X", which may be a position.
      filled.sort((a, b) => Number(columns[a].name.length === 1) - Number(columns[b].name.length === 1));
    }
    if (filled.length > 0) roles[filled[0]] = role;
    if (!isForce(role)) continue;
    if (filled.length > 1) {
      const rivals = filled.map((i) => label(columns, i)).join(" and ");
      warn(warning("assumed-columns", `${rivals} may each be F${role}; the first was taken.`));
    } else if (filled.length < all.length) {
      warn(warning("empty-column", `${label(columns, all[0])} starts with no numbers, and was skipped.`));
    }
  }

  if (columns[0].name !== "" && columns.at(-1)?.name === "" && roles.at(-1) !== "-") {
    const message = "The rows have more fields than the header has names.";
    // With a leading time or row number that has no name, every name would be one column out.
    if (risesEvenly(head[roles[0] === "t" ? 1 : 0]) && roles[0] !== "n") {
      throw new InputError(`${message} Name the columns in order, such as n,t,x,y,z.`);
    }
    warn(warning("assumed-columns", `${message} The names were matched from the left.`));
  }
  const first = roles.findIndex((role) => role !== "-");
  if (roles[first] === "keep" && columns[first].unit === "" && risesEvenly(head[first])) {
    const counts = head[first].every(Number.isInteger) && head[first][1] - head[first][0] === 1;
    if (!roles.includes("t")) roles[first] = counts ? "n" : "t";
    else if (counts) roles[first] = "-";
  }
  if (roles.some(isForce)) {
    const spare = roles.findIndex((role, i) => role === "keep" && newtonsPer(columns[i].unit) !== undefined);
    if (spare >= 0 && !AXIS_NAMES.every((axis) => roles.includes(axis))) {
      warn(warning("assumed-columns", `${label(columns, spare)} is a force, but was given no axis.`));
    }
    return roles;
  }

  const open = roles.flatMap((role, i) => (role === "keep" && mayBeForce(columns[i].unit) ? [i] : []));
  const nameless = open.every((i) => columns[i].name === "");
  if (open.length !== 3 && !(open.length === 2 && nameless)) return roles;
  open.forEach((i, axis) => (roles[i] = AXIS_NAMES[axis]));
  const taken = open.map((i) => `${label(columns, i)} as F${roles[i]}`).join(", ");
  warn(warning("assumed-columns", `No column is named as a force, so they were taken in order: ${taken}.`));
  return roles;
}
