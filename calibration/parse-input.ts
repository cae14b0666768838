import type { z } from "zod";
import { InputError } from "./input-error.js";

export function fieldName(path: readonly PropertyKey[]): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : `${i ? "." : ""}${String(key)}`)).join("");
}

function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => `${fieldName([...issue.path, key])}: unknown key; check its spelling`).join("; ");
  }
  const missing = issue.code === "invalid_type" && issue.input === undefined;
  const problem = missing ? "is missing" : issue.message.replace(/^(Invalid \w+|Too small|Too big): /, "");
  return issue.path.length > 0 ? `${fieldName(issue.path)}: ${problem}` : problem;
}

/** Checks `value`, or throws an InputError that starts with `what` and names each faulty field. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, value: unknown, what: string): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  // Asking for the input slows every parse, so only a faulty value is read again with it.
  const { issues } = schema.safeParse(value, { reportInput: true }).error ?? result.error;
  throw new InputError(`${what} is not valid. ${issues.slice(0, 8).map(describeIssue).join("; ")}`);
}
