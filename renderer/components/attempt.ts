import { InputError } from "../../calibration/input-error.js";
import { shownError } from "./units.js";

export type Attempt<Value> = { value: Value; fault?: undefined } | { value?: undefined; fault: string };

/** A model's answer, or its reason for refusing the input, to be shown in the answer's place. */
export function attempt<Value>(compute: () => Value): Attempt<Value> {
  try {
    return { value: compute() };
  } catch (error) {
    if (error instanceof InputError) return { fault: shownError(error) };
    throw error;
  }
}
