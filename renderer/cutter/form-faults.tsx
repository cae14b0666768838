import type { JSX } from "preact";

/** Messages by field. */
export type Faults = Partial<Record<string, string>>;

export function asFaults(found: [field: string, message: string][]): Faults {
  const sentence = (message: string): string =>
    message[0].toUpperCase() + message.slice(1).replace(/^s missing; .*/, "s needed");
  return Object.fromEntries(found.map(([field, message]) => [field.split(".")[0], sentence(message)]));
}

/** Stops the submission of a `<form>` around it while fields contradict each other. */
export function SubmitGuard({ faults }: { faults: Faults }): JSX.Element {
  const fault = Object.values(faults).length > 0 ? "Fill in or mend the marked fields first" : "";
  return <input class="unseen" tabIndex={-1} aria-hidden="true" ref={(input) => input?.setCustomValidity(fault)} />;
}

export function withoutBlanks<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as Value;
}
