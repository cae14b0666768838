import { InputError } from "../../calibration/input-error.js";
import { parseInput } from "../../calibration/parse-input.js";
import type { ProjectReader } from "../../native-bridge/store/project-reader.js";
import { type Rig, rigSchema, SIMULATED_RIG } from "../rig/rig.js";

export const RIG_KIND = "rig";

/** The project's rigs by name, then the simulated one. A damaged rig is left out; `rigNamed` says what is wrong with it. */
export function listRigs(project: ProjectReader): Rig[] {
  return [...project.documents(RIG_KIND).flatMap(({ body }) => rigSchema.safeParse(body).data ?? []), SIMULATED_RIG];
}

export function rigNamed(project: ProjectReader, name: string): Rig {
  if (name === SIMULATED_RIG.name) return SIMULATED_RIG;
  const saved = project.document(RIG_KIND, name);
  if (saved !== undefined) return parseInput(rigSchema, saved, `The rig "${name}"`);
  const names = listRigs(project).map((rig) => `"${rig.name}"`);
  throw new InputError(
    `There is no rig named "${name}" in ${project.path}. Choose from ${names.join(", ")}, or set one up on the Record screen.`,
  );
}
