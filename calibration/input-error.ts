/**
 * Something the user gave cannot be used. The message names the cause and, where there is one, the cure.
 * The command line exits 2 for these and 1 for every other error.
 */
export class InputError extends Error {
  override readonly name = "InputError";
}
