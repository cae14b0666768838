import { basename } from "node:path";
import { InputError, remedyOf, wordsOfError } from "../../../calibration/input-error.js";
import { say } from "../../../calibration/phrase.js";

const SYSTEM_FAULTS: Record<string, string | undefined> = {
  ENOENT: "There is no such file. Check its name and folder.",
  ENOTDIR: "There is no such file. Check its name and folder.",
  EACCES: "You have no permission to read this file.",
  EPERM: "You have no permission to read this file.",
  EBUSY: "Another program has locked this file. Close it there.",
};

/** Does `work`, and puts the file's name in front of an error that is about the file. */
export function aboutFile<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const message =
      error instanceof InputError ? wordsOfError(error) : SYSTEM_FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
    throw message ? new InputError(say`${basename(path)}: ${message}`, { remedy: remedyOf(error) }) : error;
  }
}
