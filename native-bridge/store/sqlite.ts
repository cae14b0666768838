import { createRequire } from "node:module";
import type BetterSqlite3 from "better-sqlite3";

export type Database = BetterSqlite3.Database;

// Read once, when the addon loads. URIs are the only way to open a WAL database on read-only media (`immutable=1`).
process.env.SQLITE_USE_URI = "1";

/**
 * Version 13 ships Node-API 10 binaries that serve Electron and Node 22+ with no rebuild, but it crashes Node 20.
 * Version 12 compiles for Node 20 but has no build for current Electron.
 */
const PACKAGE = Number(process.versions.napi) >= 10 ? "better-sqlite3" : "better-sqlite3-node20";

function load(): typeof BetterSqlite3 {
  try {
    return createRequire(import.meta.url)(PACKAGE) as typeof BetterSqlite3;
  } catch (cause) {
    const fault =
      PACKAGE === "better-sqlite3"
        ? `does not load (${(cause as Error).message.split("\n")[0]}). Install millforce again.`
        : "is not installed. Node 20 compiles it, which needs Python and a C++ compiler: " +
          "install those and then millforce again, or use Node 22 or later.";
    throw new Error(`SQLite (${PACKAGE}) ${fault}`, { cause });
  }
}

export function openSqlite(pathOrUri: string, options?: BetterSqlite3.Options): Database {
  return new (load())(pathOrUri, options);
}

/** SQLite's extended result code, such as `SQLITE_IOERR_WRITE`; empty for any other error. */
export function sqliteCode(error: unknown): string {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === "string" && code.startsWith("SQLITE_") ? code : "";
}
