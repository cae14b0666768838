// A MAT-file is a bag of arrays. This decides which of them make a recording together.
import { significant } from "../../../calibration/numbers.js";
import { stampKind } from "../../../native-bridge/samples/pace.js";
import { groupBy } from "../../../calibration/group-by.js";
import { readNumbers, type StoredNumbers } from "../binary/stored-numbers.js";
import { checkColumnCount, checkTableCount } from "../table/limits.js";
import type { FileColumn } from "../table/table-reader.js";
import { type MatArray, type MatContents, pathOf } from "./arrays.js";

export interface MatRecording {
  name: string;
  samples: number;
  rate?: number;
  columns: (FileColumn & { values: StoredNumbers; imaginary?: StoredNumbers })[];
}

/** Beside a longer array, a shorter one is taken for settings or results: feeds, coefficients, a crosstalk matrix. */
const SHORTEST_SIGNAL = 32;
/** A force's name with a label before or after it: `Fx_300`, `run2_Fy`, `ForceZ3`. */
const FORCE = /^(?:(.*?)_)?(?:f|force)_?([xyz])(?:_(.*)|(\d.*))?$/i;
const TIME = /^(t|tout|time|zeit|tiempo|temps)(_?(s|ms|us))?$/i;
/** What a channel's own time adds to its name, as in `Data1_time_Fx`, `Fx_t` and `tFx`. */
const TIME_PART = /(?<=^|_)(t|time(stamps?)?|zeit)_|_(t|time(stamps?)?|zeit)$|^(t|time)(?=f)|time$/i;
const RATE = /^(fs|rate|sampl(e|ing)_?(rate|freq|frequency))(_?hz)?$/i;

const lengthOf = ({ rows, columns }: MatArray): number => Math.max(rows, columns);

/** The rate that each scope states; NaN where its scalars disagree. */
function ratesIn(arrays: MatArray[]): Map<string, number> {
  const rates = new Map<string, number>();
  for (const { scope, name, values } of arrays) {
    if (values.count !== 1 || !(RATE.test(name) || name === "dt")) continue;
    const value = new Float64Array(1);
    readNumbers(values, 0, value);
    const rate = name === "dt" ? significant(1 / value[0], 14) : value[0];
    rates.set(scope, Math.abs((rates.get(scope) ?? rate) / rate - 1) < 1e-6 ? rate : NaN);
  }
  return rates;
}

/** Time runs along a matrix's longer side. */
function matrixColumns({ rows, columns, values, imaginary }: MatArray): MatRecording["columns"] {
  const [count, channels] = rows >= columns ? [rows, columns] : [columns, rows];
  const [sampleStep, channelStep] = rows >= columns ? [1, rows] : [rows, 1];
  checkColumnCount(channels);
  const columnOf = (stored: StoredNumbers, channel: number): StoredNumbers => ({
    ...stored,
    count,
    start: stored.start + channel * channelStep * stored.stride,
    stride: sampleStep * stored.stride,
  });
  return Array.from({ length: channels }, (_, channel) => ({
    name: "",
    unit: "",
    values: columnOf(values, channel),
    imaginary: imaginary && columnOf(imaginary, channel),
  }));
}

function labelOf({ name, values }: MatArray): string | undefined {
  // `time_Fx` may be Fx over time, or the time of Fx.
  const head = new Float64Array(TIME_PART.test(name) ? Math.min(values.count, 256) : 0);
  readNumbers(values, 0, head);
  if (stampKind([...head])) return undefined;
  const [force, before, , after, number] = FORCE.exec(name) ?? [];
  return force && [before, after, number].filter(Boolean).join("_");
}

/** Splits arrays of one length and one scope. `Fx_300`, `Fy_300` and `t_300` make the recording `300`. */
function split(arrays: MatArray[], unitOf: (array: MatArray) => string): Pick<MatRecording, "name" | "columns">[] {
  const { scope } = arrays[0];
  const all = arrays.filter(({ columns }) => columns === 1);
  const names = new Set(all.map(({ name }) => name));
  const ownerOf = ({ name }: MatArray): string => (TIME_PART.test(name) ? name.replace(TIME_PART, "") : "");
  const ownTimes = new Map(all.filter((vector) => names.has(ownerOf(vector))).map((time) => [ownerOf(time), time]));
  const vectors = all.filter((vector) => ownTimes.get(ownerOf(vector)) !== vector);
  /** With its own time before it, if it has one. */
  const column = (array: MatArray, name = array.name): MatRecording["columns"] => {
    const time = ownTimes.get(array.name);
    const { values, imaginary } = array;
    return [...(time ? column(time, "Time") : []), { name, unit: unitOf(array), values, imaginary }];
  };
  const forces = vectors.filter((vector) => labelOf(vector) !== undefined);
  // One force alone is no set: Kistler's eight channels are Fx12, Fx34, Fy14, Fy23, Fz1 to Fz4.
  const sets = [...groupBy(forces, (force) => labelOf(force) ?? "")].filter(([, set]) => set.length > 1);
  checkTableCount(sets.length);
  const rest = new Set(vectors);
  const recordings = sets.map(([label, set]) => {
    for (const force of set) rest.delete(force);
    const nameOf = (force: MatArray): string => `F${FORCE.exec(force.name)?.[2].toLowerCase()}`;
    set.sort((a, b) => nameOf(a).localeCompare(nameOf(b)));
    return { label, columns: set.flatMap((force) => column(force, nameOf(force))) };
  });
  for (const vector of rest) {
    const affix = (label: string): RegExp => new RegExp(`_${label}$|^${label}_`);
    const own = recordings.find(({ label }) => /^\w+$/.test(label) && affix(label).test(vector.name));
    own?.columns.push(...column(vector, vector.name.replace(affix(own.label), "")));
    if (own) rest.delete(vector);
  }

  // Beside another time, T is a temperature or a torque.
  const isTime = ({ name }: { name: string }): boolean => TIME.test(name) && name !== "T";
  const time = [...rest].find(isTime) ?? [...rest].find(({ name }) => name === "T");
  if (time) rest.delete(time);
  const others = [...rest].flatMap((vector) => column(vector));
  const home = recordings.length === 1 ? recordings[0] : recordings.find(({ label }) => label === "");
  if (home) home.columns.push(...others);
  else if (others.length > 0) recordings.push({ label: rest.size === 1 ? [...rest][0].name : "", columns: others });
  for (const matrix of arrays.filter(({ columns }) => columns > 1)) {
    recordings.push({ label: matrix.name, columns: matrixColumns(matrix) });
  }
  return recordings.map(({ label, columns }) => ({
    name: pathOf({ scope, name: label }),
    columns: time && !columns.some(isTime) ? [...column(time), ...columns] : columns,
  }));
}

export function recordingsIn({ arrays, texts }: MatContents): MatRecording[] {
  const shortest = arrays.some((array) => lengthOf(array) >= SHORTEST_SIGNAL) ? SHORTEST_SIGNAL : 2;
  const signals = arrays.filter((array) => lengthOf(array) >= shortest);
  const rates = ratesIn(arrays);
  const unitOf = ({ scope, name }: MatArray): string => texts.get(pathOf({ scope, name: `units.${name}` })) ?? "";
  const recordings = [...groupBy(signals, (array) => `${lengthOf(array)} ${array.scope}`).values()].flatMap((group) => {
    const stated = rates.get(group[0].scope) ?? rates.get("") ?? NaN;
    const rate = stated > 0 && stated < Infinity ? stated : undefined;
    return split(group, unitOf).map((recording) => ({ ...recording, rate, samples: lengthOf(group[0]) }));
  });
  checkTableCount(recordings.length);
  for (const { columns } of recordings) checkColumnCount(columns.length);
  for (const namesakes of groupBy(recordings, ({ name }) => name).values()) {
    if (namesakes.length > 1)
      namesakes.forEach((recording, i) => (recording.name = `${recording.name} ${i + 1}`.trim()));
  }
  return recordings.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}
