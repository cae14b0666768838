import { hasQuantity, type Phrase, textOf, type Words } from "./phrase.js";

/** A cure that a screen can offer as a field or a button. */
export type Remedy = "name-columns" | "waveform-method";

/**
 * Something the user gave cannot be used. The message names the cause and, where there is one, the cure.
 * The command line exits 2 for these and 1 for every other error.
 */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The message with its quantities as values, where it has any. */
  declare readonly wording?: Phrase;
  declare readonly remedy?: Remedy;

  constructor(message: Words = "", options: ErrorOptions & { remedy?: Remedy } = {}) {
    super(textOf(message), options);
    if (hasQuantity(message)) this.wording = message;
    if (options.remedy) this.remedy = options.remedy;
  }
}

/** What was thrown, with its quantities as values where it has them. */
export function wordsOfError(error: unknown): Words {
  if (error instanceof InputError) return error.wording ?? error.message;
  return error instanceof Error ? error.message : String(error);
}

export const remedyOf = (error: unknown): Remedy | undefined =>
  error instanceof InputError ? error.remedy : undefined;
