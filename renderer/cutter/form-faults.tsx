import type { JSX } from "preact";
import type { Fault } from "../../calibration/model/conditions.js";
import { shownWords } from "../components/units.js";

/** Messages by field. */
export type Faults = Partial<Record<string, string>>;

/** Beside its field, a fault of one that `entered` leaves empty needs no more words than that. */
export function asFaults(found: Fault[], entered: Record<string, unknown>): Faults {
  return Object.fromEntries(
    found.map(([path, words]) => {
      const [field, message] = [path.split(".")[0], shownWords(words)];
      return [field, entered[field] === undefined ? "Is needed" : message[0].toUpperCase() + message.slice(1)];
    }),
  );
}

/** Stops the submission of a `<form>` around it while fields contradict each other. */
export function SubmitGuard({ faults }: { faults: Faults }): JSX.Element {
  const fault = Object.values(faults).length > 0 ? "Fill in or mend the marked fields first" : "";
  return <input class="unseen" tabIndex={-1} aria-hidden="true" ref={(input) => input?.setCustomValidity(fault)} />;
}

export function withoutBlanks<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as Value;
}
