import { InputError } from "../../../calibration/input-error.js";

export const PROGRAM_LIMITS = {
  bytes: 16 << 20,
  /** Characters in one line. */
  line: 2000,
  moves: 500_000,
  /** Lines that loops and calls may run, beyond the program's own number of lines. */
  repeats: 1_000_000,
  /** Calls within calls, and brackets within brackets. */
  nesting: 32,
  /** mm from the origin. */
  reach: 100_000,
};

/** What is wrong with one line. The reader adds the program's name, and the number and text of the line. */
export class LineFault extends InputError {
  constructor(
    message: string,
    /** Where it is not the line that is being run. */
    readonly line?: number,
  ) {
    super(message);
  }
}
