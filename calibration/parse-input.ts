import type { z } from "zod";
import { InputError } from "./input-error.js";
import { hasQuantity, joined, type Phrase, say, textOf, type Words } from "./phrase.js";

export function fieldName(path: readonly PropertyKey[]): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : `${i ? "." : ""}${String(key)}`)).join("");
}

/** An issue for a schema to raise, which keeps its quantities as values. */
export function issueAt(path: PropertyKey[], words: Words): z.core.$ZodSuperRefineIssue {
  return { code: "custom", path, message: textOf(words), ...(hasQuantity(words) && { params: { wording: words } }) };
}

export function wordsOfIssue(issue: z.core.$ZodIssue): Words {
  return (issue.code === "custom" && (issue.params?.wording as Phrase | undefined)) || issue.message;
}

type FieldNamer = typeof fieldName;

function describeIssue(issue: z.core.$ZodIssue, nameOf: FieldNamer): Words {
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => `${nameOf([...issue.path, key])}: unknown key; check its spelling`).join("; ");
  }
  const missing = issue.code === "invalid_type" && issue.input === undefined;
  const message = issue.message.replace(/^(Invalid \w+|Too small|Too big): /, "");
  const problem = missing ? "is missing" : wordsOfIssue({ ...issue, message });
  return issue.path.length > 0 ? say`${nameOf(issue.path)}: ${problem}` : problem;
}

/** Checks `value`, or throws an InputError that starts with `what` and names each faulty field. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  what: string,
  nameOf: FieldNamer = fieldName,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  // Asking for the input slows every parse, so only a faulty value is read again with it.
  const { issues } = schema.safeParse(value, { reportInput: true }).error ?? result.error;
  const problems = issues.slice(0, 8).map((issue) => describeIssue(issue, nameOf));
  throw new InputError(say`${what} is not valid. ${joined(problems, "; ")}`);
}
