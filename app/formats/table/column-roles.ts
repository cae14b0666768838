import { InputError } from "../../../calibration/input-error.js";
import { AXIS_NAMES } from "../../../calibration/model/axes.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { COLUMN_ROLES, type ColumnRole } from "../../../calibration/read-options.js";
import type { FileColumn } from "./table-reader.js";
import { isForce, mayBeCounter, mayBeForce, mayBeTime, roleFromName } from "../../../native-bridge/samples/headings.js";
import { advances, countsByOne, stampKind } from "../../../native-bridge/samples/pace.js";
import { newtonsPer, weightPer } from "../../../native-bridge/samples/units.js";

/** In g. A reading beyond it is a weight, since no accelerometer on a machine tool stays there. */
const LARGEST_ACCELERATION = 500;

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

const isEmpty = (values: Float64Array): boolean => values.length > 0 && !values.some(Number.isFinite);
const label = (columns: FileColumn[], i: number): string => columns[i].name || `column ${i + 1}`;

/** Time, or a counter: never falling, and nowhere far from a straight line. */
function risesEvenly(column: Float64Array): boolean {
  const values = column.filter(Number.isFinite);
  const span = values[values.length - 1] - values[0];
  const onLine = (value: number, i: number): boolean =>
    Math.abs(value - values[0] - (span * i) / (values.length - 1)) < span / 4 && !(value < values[i - 1]);
  return span > 0 && values.every(onLine);
}

/** It rises by much the same step from row to row, as no force does for long. */
const isRamp = (column: Float64Array): boolean =>
  risesEvenly(column) && stampKind([...column.filter(Number.isFinite)]) !== undefined;

/** What a column with no telling name is by its values alone. It may wrap or restart, which a force would do sooner. */
function stampRole(column: Float64Array): "n" | "t" | undefined {
  const values = [...column.filter(Number.isFinite)];
  const kind = stampKind(values);
  if (!risesEvenly(column)) return values.length >= 50 && values.every(Number.isInteger) ? kind : undefined;
  return (
    kind ??
    (values.every(Number.isInteger) && values[1] - values[0] === 1 && new Set(values).size === values.length
      ? "n"
      : "t")
  );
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

/**
 * The roles that the names give, as far as the values bear them out: `n` may be a speed, `I` a current, `T` a temperature
 * and `Dwell [s]` a setting. A column that is called the time stays so, even if it does not advance.
 */
function namedRoles(columns: FileColumn[], head: Float64Array[]): (ColumnRole | undefined)[] {
  const mayBeStamp = (column: FileColumn): boolean =>
    mayBeTime(column) || mayBeCounter(column) || /^[tn]$/.test(roleFromName(column) ?? "");
  const stamps = head.map((values, i) => (mayBeStamp(columns[i]) ? Array.from(values.filter(Number.isFinite)) : []));
  const named = columns.map((column, i) => {
    if (mayBeTime(column) && stampKind(stamps[i])) return "t";
    return roleFromName(column) ?? (mayBeCounter(column) && stampRole(head[i]) === "n" ? "n" : undefined);
  });
  const timed = named.some((role, i) => role === "t" && advances(stamps[i]));
  return named.map((role, i) => {
    const { name } = columns[i];
    if (stamps[i].length < 2 || (role !== "t" && role !== "n")) return role;
    if (role === "n") return countsByOne(stamps[i]) || (!timed && stampKind(stamps[i])) ? role : undefined;
    if (name === "T") return named.filter((it) => it === "t").length === 1 && stampRole(head[i]) ? role : undefined;
    return advances(stamps[i]) || ((!timed || name.length > 1) && roleFromName({ name, unit: "" }) === "t")
      ? role
      : undefined;
  });
}

/**
 * Roles from the names, or failing those from the order and the first values. Says so where it has to assume. `rated`
 * says that the rate is known without a time column.
 */
export function proposeRoles(
  columns: FileColumn[],
  head: Float64Array[],
  rated: boolean,
  warn: (warning: Warning) => void,
): ColumnRole[] {
  const named = namedRoles(columns, head);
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
    if (filled.length > 0 && /^[-−–]/.test(columns[filled[0]].name)) {
      const message = `${label(columns, filled[0])} was taken as F${role}, and its numbers keep their signs.`;
      warn(warning("assumed-columns", message, { cure: `To reverse them, put -${role} in the axes.` }));
    }
    if (filled.length > 1) {
      const rivals = filled.map((i) => label(columns, i)).join(" and ");
      warn(warning("assumed-columns", `${rivals} may each be F${role}; the first was taken.`));
    } else if (filled.length < all.length) {
      warn(warning("empty-column", `${label(columns, all[0])} holds no numbers, and was skipped.`));
    }
  }

  if (columns[0].name !== "" && columns.at(-1)?.name === "" && roles.at(-1) !== "-") {
    const message = "The rows have more fields than the header has names.";
    // With a leading time or row number that has no name, every name would be one column out.
    if (risesEvenly(head[roles[0] === "t" ? 1 : 0]) && roles[0] !== "n") {
      throw new InputError(`${message} Name the columns in order, such as n,t,x,y,z.`, { remedy: "name-columns" });
    }
    warn(warning("assumed-columns", `${message} The names were matched from the left.`));
  }
  const first = roles.findIndex((role) => role !== "-");
  const spare = roles.filter((role) => role !== "-").length > AXIS_NAMES.length;
  // Where the forces have no names, a time among them must not be taken for one, wherever it stands.
  const isStamp = (i: number): boolean =>
    i === first ? spare || risesEvenly(head[i]) : !roles.some(isForce) && head[i].length >= 50 && isRamp(head[i]);
  for (const i of roles.keys()) {
    const { name, unit } = columns[i];
    const stamp = roles[i] === "keep" && unit === "" && isStamp(i) ? stampRole(head[i]) : undefined;
    // A wear or a position rises too, and is a channel unless a time is wanted.
    if (!stamp || (name && roles.some(isForce) && (rated || roles.includes("t")))) continue;
    roles[i] = roles.includes("t") || roles.includes(stamp) ? "-" : stamp;
    if (!name || roles[i] === "-") continue;
    warn(
      warning("assumed-columns", `${name} rises evenly, and was taken as the ${stamp === "t" ? "time" : "counter"}.`),
    );
  }
  if (roles.some(isForce)) {
    const unused = roles.findIndex((role, i) => role === "keep" && newtonsPer(columns[i].unit) !== undefined);
    if (unused >= 0 && !AXIS_NAMES.every((axis) => roles.includes(axis))) {
      warn(warning("assumed-columns", `${label(columns, unused)} is a force, but was given no axis.`));
    }
    return roles;
  }

  const kept = roles.flatMap((role, i) => (role === "keep" ? [i] : []));
  const heavy = kept.some(
    (i) => columns[i].unit === "g" && head[i].some((value) => Math.abs(value) > LARGEST_ACCELERATION),
  );
  const weights = kept.filter((i) => weightPer(columns[i].unit) && (heavy || columns[i].unit !== "g"));
  const forces = kept.filter((i) => mayBeForce(columns[i].unit) && !weights.includes(i));
  const open = weights.length === 3 && forces.length !== 3 ? weights : forces;
  const nameless = open.every((i) => columns[i].name === "");
  if (open.length !== 3 && !(open.length === 2 && nameless)) return roles;
  open.forEach((i, axis) => (roles[i] = AXIS_NAMES[axis]));
  const taken = open.map((i) => `${label(columns, i)} as F${roles[i]}`).join(", ");
  warn(warning("assumed-columns", `No column is named as a force, so they were taken in order: ${taken}.`));
  return roles;
}
