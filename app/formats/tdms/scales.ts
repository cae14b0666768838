import type { Properties } from "./metadata.js";

/** Polynomials to apply in turn, each with its constant term first. */
export type Scales = number[][];

const RAW_VALUES = 0xffffffff;

function scaleCount(properties: Properties): number {
  const stated = properties.get("NI_Number_Of_Scales");
  if (stated !== undefined) return Number(stated);
  return [...properties.keys()].reduce(
    (count, name) => Math.max(count, Number(/^NI_Scale\[(\d+)\]_Scale_Type$/.exec(name)?.[1] ?? -1) + 1),
    0,
  );
}

/**
 * The scales that turn stored values into a channel's unit, or the reason why they cannot be applied.
 * `levels` are the properties of the channel, its group and the file: the first that has scales counts.
 */
export function scalesOf(levels: Properties[], isDaqmx: boolean): Scales | string {
  const properties = levels.find((level) => scaleCount(level) !== 0);
  if (!properties || [levels[0], properties].some((level) => level.get("NI_Scaling_Status") === "scaled")) return [];

  const scales: Scales = [];
  // The last scale gives the result, and each names the one that feeds it.
  for (let scale = scaleCount(properties) - 1; scale !== RAW_VALUES && scale !== -1;) {
    const kind = properties.get(`NI_Scale[${scale}]_Scale_Type`);
    // DAQmx counts the step that unpacks its raw buffer as a scale, and gives it no properties.
    if (kind === undefined && isDaqmx && (scales.length > 0 || scale === 0)) break;
    if (kind === undefined) return "its scale is incomplete";
    if (kind !== "Linear" && kind !== "Polynomial") return `its ${kind} scale cannot be applied`;
    const setting = (name: string, otherwise = NaN): number =>
      Number(properties.get(`NI_Scale[${scale}]_${kind}_${name}`) ?? otherwise);
    const terms = setting("Coefficients_Size", 4);
    if (!(terms >= 1 && terms <= 64) || scales.length > 64) return "its scale is incomplete";
    const coefficients =
      kind === "Linear"
        ? [setting("Y_Intercept"), setting("Slope")]
        : Array.from({ length: terms }, (_, power) => setting(`Coefficients[${power}]`));
    if (!coefficients.every(Number.isFinite)) return "its scale is incomplete";
    scales.unshift(coefficients);
    scale = setting("Input_Source", RAW_VALUES);
  }
  return scales;
}

export function scaled(scales: Scales, value: number): number {
  for (const coefficients of scales) {
    let sum = coefficients[coefficients.length - 1];
    for (let power = coefficients.length - 2; power >= 0; power--) sum = sum * value + coefficients[power];
    value = sum;
  }
  return value;
}
