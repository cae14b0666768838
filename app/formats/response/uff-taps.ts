// The hits or the finished responses of a Universal File, as tables.
import { MOTIONS } from "../../../calibration/dynamics/taps/hits.js";
import { InputError } from "../../../calibration/input-error.js";
import { warning } from "../../../calibration/warnings.js";
import { newtonsPer } from "../../../native-bridge/samples/units.js";
import type { TapReading } from "../../contract/dynamics.js";
import { BinaryFile } from "../binary/binary-file.js";
import type { ReadContext } from "../table/table-reader.js";
import { channelOf } from "../uff/channels.js";
import { FUNCTION, type NodalFunction, QUANTITY, readUniversalFile } from "../uff/datasets.js";
import { isTimeHistory } from "../uff/index.js";
import { valuesOfFunction } from "./columns.js";
import { motionUnit, responseUnit, SI_UNITS } from "./motion-units.js";
import { axisOf, describePoint, type Point } from "./places.js";
import type { TapColumn } from "./tap-columns.js";
import { checkTapSize, type TapTable, unitAssumed } from "./tap-table.js";

type Warn = ReadContext["warn"];
type Channel = TapColumn & { source: NodalFunction; rate?: number };

const isFrequencyResponse = ({ functionType, isComplex, abscissa }: NodalFunction): boolean =>
  isComplex &&
  (functionType === FUNCTION.frequencyResponse ||
    (functionType === FUNCTION.unknown && abscissa.quantity === QUANTITY.frequency));

/** Does `work` with the file's finished responses and its time histories. */
export function withUffFunctions<Result>(
  path: string,
  work: (responses: NodalFunction[], histories: NodalFunction[]) => Result,
): Result {
  const file = BinaryFile.open(path);
  try {
    const { functions, cutShort } = readUniversalFile(file, () => {});
    if (cutShort) throw new InputError("The file ends in the middle of a dataset. Export or copy it again.");
    return work(functions.filter(isFrequencyResponse), functions.filter(isTimeHistory));
  } finally {
    file.close();
  }
}

/** The unit of a motion, and what its values are multiplied by. The user wins over a label, and that over the units dataset. */
function motionOf({ ordinate, factors }: NodalFunction, stated: string | undefined, warn: Warn): [string, number] {
  const motion = MOTIONS.find((each) => QUANTITY[each] === ordinate.quantity);
  if (stated || !motion) return [ordinate.unit, 1];
  const labelled = (motionUnit(ordinate.unit) ?? responseUnit(ordinate.unit))?.motion ?? motion;
  if (labelled !== motion)
    warn(warning("tap-unit", `Its ${motion} is labelled ${ordinate.unit}, a unit of ${labelled}. The label was used.`));
  if (ordinate.unit) return [ordinate.unit, 1];
  if (!factors) warn(unitAssumed(`the sensor was read in ${SI_UNITS[motion]}`));
  return [SI_UNITS[motion], 1 / (factors?.length ?? 1)];
}

export function responseInUff(name: string, source: NodalFunction, reading: TapReading, warn: Warn): TapTable {
  const { abscissa, denominator, factors } = source;
  checkTapSize(3 * source.points);
  const [above, perLength] = motionOf(source, reading.unit, warn);
  if (!above && !reading.unit)
    throw new InputError(
      "It does not say whether the response is a displacement or an acceleration. State its unit, such as m/N or g/N.",
    );
  const isWhole = responseUnit(above) !== undefined;
  const scale = perLength * (reading.unit || isWhole || denominator.unit ? 1 : (factors?.force ?? 1));
  const unit = isWhole ? above : `${above}/${denominator.unit || "N"}`;
  const parts = (["real", "imaginary"] as const).map((role) => ({
    ...{ name: "", role, unit },
    values: valuesOfFunction(source, role, scale),
  }));
  const frequency = { name: "", unit: abscissa.unit, values: valuesOfFunction(source, "abscissa") };
  return { name, columns: [{ ...frequency, role: "frequency" }, ...parts] };
}

function channelIn(source: NodalFunction, reading: TapReading, warn: Warn): Channel {
  const { name, unit: label, rate } = channelOf(source, warn);
  const { quantity } = source.ordinate;
  const [unit, scale] = motionOf(source, reading.unit, warn);
  const axis = quantity === QUANTITY.reactionForce ? axisOf(source.response) : undefined;
  const isHammer = quantity === QUANTITY.excitationForce && !motionUnit(unit);
  const isSensor = motionUnit(unit) ?? MOTIONS.find((motion) => QUANTITY[motion] === quantity);
  const values = valuesOfFunction(source, "real", axis && source.response.direction < 0 ? -scale : scale);
  return { source, name, unit: label || unit, values, rate, role: isHammer ? "hammer" : isSensor ? "response" : axis };
}

/** Each hammer with the channels that were sampled with it. Files go hit by hit, or else channel by channel. */
function setsOf(channels: Channel[]): Channel[][] {
  const forces = channels.filter(({ role, unit }) => role === "hammer" || (role !== "response" && newtonsPer(unit)));
  const hammers = channels.length === 2 * forces.length ? forces : forces.filter(({ role }) => role === "hammer");
  const others = channels.filter((channel) => !hammers.includes(channel));
  const [count, width] = [hammers.length, others.length / hammers.length];
  if (!(Number.isInteger(width) && width > 0)) return [channels];
  for (const hammer of hammers) hammer.role = "hammer";
  const labelOf = ({ source, role }: Channel): string => role + describePoint(source.response);
  const areTogether = channels.indexOf(hammers[count - 1]) - channels.indexOf(hammers[0]) < count;
  const byChannel = areTogether && others.slice(0, count).every((other) => labelOf(other) === labelOf(others[0]));
  return hammers.map((hammer, i) => {
    const own = others.filter((_, j) => (byChannel ? j % count : Math.floor(j / width)) === i);
    return channels.filter((channel) => channel === hammer || own.includes(channel));
  });
}

/** A table for each hit, and for each of its sensors where their places tell them apart. */
export function hitsInUff(name: string, found: NodalFunction[], reading: TapReading, warn: Warn): TapTable[] {
  if (found.length < 2)
    throw new InputError(
      "It holds no frequency response, and no hit: that needs the time histories of both a hammer and a sensor.",
    );
  checkTapSize(found.reduce((sum, { points }) => sum + points, 0));
  return setsOf(found.map((source) => channelIn(source, reading, warn))).flatMap((columns, i, sets): TapTable[] => {
    const [{ rate, values }] = columns;
    if (columns.some((column) => column.rate !== rate || column.values.length !== values.length))
      throw new InputError("Its channels were not sampled together. Export them at one rate and length.");
    const table = { name: sets.length > 1 ? `${name}, part ${i + 1}` : name, columns, rate };
    const hammer = columns.find(({ role }) => role === "hammer");
    const sensors = columns.filter(({ role }) => role === "response" || (!role && columns.length === 2));
    if (!hammer || sensors.length === 0 || reading.of === "dynamometer") return [table];
    // A hammer's place is that of its own channel, or else what the sensor's gives as its reference.
    const [own, referred] = [hammer.source.response, sensors[0].source.reference];
    const struck: Point = { node: own.node || referred.node, direction: own.direction || referred.direction };
    const points = sensors.map(({ source }) => source.response);
    const isOneWay = new Set(points.map(axisOf)).size === 1;
    const areTold =
      new Set(points.map(describePoint)).size === points.length &&
      (isOneWay || struck.direction !== 0 || points.some((point) => axisOf(point) === reading.axis));
    if (sensors.length > 1 && (reading.columns || !areTold)) return [table];
    return sensors.map((sensor) => ({
      ...table,
      columns: columns.filter((column) => column === sensor || !sensors.includes(column)),
      places: { sensor: sensor.source.response, hammer: struck },
    }));
  });
}
