import { join, resolve } from "node:path";
import envPaths from "env-paths";

/** Holds the default project, the settings and the log. */
export function userFolder(): string {
  return resolve(process.env.MILLFORCE_HOME || envPaths("millforce", { suffix: "" }).data);
}

export function defaultProjectPath(): string {
  return join(userFolder(), "default.millforce");
}
