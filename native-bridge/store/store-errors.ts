import { InputError } from "../../calibration/input-error.js";
import { sqliteCode } from "./sqlite.js";

export function notAProject(path: string): InputError {
  return new InputError(
    `${path} is not a millforce project, and was left as it is. Choose a .millforce file, or a new name for a new one.`,
  );
}

export function readOnlyProject(path: string): Error {
  return new Error(`The project ${path} is read-only. Allow writing to it and its folder, or work on a copy.`);
}

/** Restates an SQLite failure as its cause and cure. Other errors pass through. */
export function explainStoreError(error: unknown, path: string): unknown {
  const kept = "What was stored before is kept.";
  switch (sqliteCode(error).split("_")[1]) {
    case "NOTADB":
      return notAProject(path);
    case "READONLY":
      return readOnlyProject(path);
    case "FULL":
      return new Error(`The disk that holds ${path} is full. ${kept} Free some space and try again.`);
    case "IOERR":
      return new Error(`Cannot read or write ${path}: the disk is full, failing or unplugged. ${kept} Check the disk.`);
    case "BUSY":
      return new Error(`Another program keeps ${path} locked. ${kept} Close that program and try again.`);
    case "CANTOPEN":
      return new Error(
        `Cannot open ${path}. Check that you may read and write it, and that its folder is not read-only.`,
      );
    case "CORRUPT":
      return new Error(`The project ${path} is damaged. Export the runs that still open, or go back to a backup.`);
    default:
      return error;
  }
}
