// Tells a run that is still being written from one whose writer died. The writer holds an exclusive lock on an empty
// side file, which the system releases however the process ends. Unlike a process id, that cannot be stale or reused.
import { randomBytes } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { openSqlite, sqliteCode } from "./sqlite.js";

export interface RunLock {
  token: string;
  release(): void;
}

function lockPath(projectPath: string, token: string): string {
  // The token comes from the file, so it must not be able to name another path.
  return `${projectPath}-lock-${token.replace(/[^0-9a-f]/g, "")}`;
}

export function removeLockFile(projectPath: string, token: string): void {
  try {
    rmSync(lockPath(projectPath, token), { force: true });
  } catch {
    // On Windows a reader may be probing it just now. An empty file left behind does no harm.
  }
}

export function takeRunLock(projectPath: string): RunLock {
  const token = randomBytes(6).toString("hex");
  const file = openSqlite(lockPath(projectPath, token));
  file.pragma("journal_mode = MEMORY");
  file.exec("BEGIN EXCLUSIVE");
  return {
    token,
    release() {
      file.close();
      removeLockFile(projectPath, token);
    },
  };
}

export function isRunLockHeld(projectPath: string, token: string): boolean {
  const path = lockPath(projectPath, token);
  if (!existsSync(path)) return false;
  let file;
  try {
    file = openSqlite(path, { readonly: true, timeout: 0 });
    file.pragma("schema_version");
    return false;
  } catch (error) {
    return sqliteCode(error).startsWith("SQLITE_BUSY");
  } finally {
    file?.close();
  }
}
