import { randomBytes } from "node:crypto";
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../calibration/input-error.js";

function explain(error: unknown, output: string): unknown {
  const fault = (cause: string): string => `Cannot write ${output}: ${cause}`;
  switch ((error as NodeJS.ErrnoException).code) {
    case "ENOENT":
    case "ENOTDIR":
      return new InputError(fault("its folder does not exist. Make it, or choose another."));
    case "EACCES":
    case "EPERM":
    case "EROFS":
    case "EBUSY":
      return new InputError(fault("it is read-only, or open in another program. Close it, or choose another place."));
    case "ENAMETOOLONG":
      return new InputError(fault("the name is too long. Choose a shorter one."));
    case "ENOSPC":
    case "EDQUOT":
    case "EFBIG":
      return new Error(
        fault("the disk is full, or cannot hold so large a file. Free some space, or choose another disk."),
      );
    default:
      return error;
  }
}

/** The file must be new, unless `flags` say otherwise. */
export function withFile(path: string, write: (descriptor: number) => void, flags = "wx"): void {
  const descriptor = openSync(path, flags);
  try {
    write(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function syncToDisk(path: string): void {
  if (statSync(path).isDirectory()) return readdirSync(path).forEach((name) => syncToDisk(join(path, name)));
  withFile(path, fsyncSync, "r+");
}

/** Only a file may replace a file, and only a folder an empty folder. The project may be reached by any link or name. */
function checkReplaceable(target: string, isFolder: boolean, projectPath: string): void {
  const found = statSync(target, { throwIfNoEntry: false, bigint: true });
  if (!found) return;
  const project = statSync(projectPath, { throwIfNoEntry: false, bigint: true });
  if (found.dev === project?.dev && found.ino === project.ino) {
    throw new InputError(`${target} is the project itself. Choose another name.`);
  }
  if (isFolder ? found.isDirectory() && readdirSync(target).length === 0 : found.isFile()) return;
  throw new InputError(
    `${target} already exists and is ${isFolder ? "not an empty folder" : "no file"}. Choose another name.`,
  );
}

/**
 * Has `write` make the output under its own name in a hidden folder beside its place, and moves it there only once it
 * is whole and on the disk. So a failure leaves nothing, and an older file as it was. The files whose names are the
 * output's with one of `suffixes` added move with it.
 */
export function writeWhole(
  { output, projectPath, isFolder = false, suffixes = [] }: OutputPlan,
  write: (draft: string) => void,
): void {
  const target = resolve(output);
  const drafts = join(dirname(target), `.millforce-${randomBytes(4).toString("hex")}.part`);
  const draft = join(drafts, basename(target));
  const endings = ["", ...suffixes];
  let started = false;
  try {
    for (const ending of endings) checkReplaceable(target + ending, isFolder, projectPath);
    mkdirSync(drafts);
    started = true;
    write(draft);
    for (const ending of endings) syncToDisk(draft + ending);
    // Windows does not rename onto a folder, even an empty one.
    if (isFolder && statSync(target, { throwIfNoEntry: false })) rmdirSync(target);
    for (const ending of endings) renameSync(draft + ending, target + ending);
  } catch (error) {
    throw explain(error, output);
  } finally {
    if (started) rmSync(drafts, { recursive: true, force: true });
  }
}

interface OutputPlan {
  output: string;
  projectPath: string;
  isFolder?: boolean;
  suffixes?: string[];
}
