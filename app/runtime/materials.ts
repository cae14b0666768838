import { existsSync } from "node:fs";
import { InputError } from "../../calibration/input-error.js";
import { BUILT_IN_MATERIALS, type CuttingMaterial, findBuiltInMaterial } from "../../calibration/oblique/material.js";
import { type OrthogonalData, reduceOrthogonalTests } from "../../calibration/oblique/orthogonal-tests.js";
import type { ProjectReader } from "../../native-bridge/store/project-reader.js";
import type { Job } from "./job.js";

export const MATERIAL = "material";

export function savedMaterials(project: ProjectReader | undefined): OrthogonalData[] {
  return project?.documents<OrthogonalData>(MATERIAL).map(({ body }) => body) ?? [];
}

/** A built-in material, or one saved in the project. */
export function materialNamed(project: ProjectReader | undefined, name: string): CuttingMaterial {
  const builtIn = findBuiltInMaterial(name);
  if (builtIn) return builtIn;
  const saved = savedMaterials(project);
  const data = saved.find((material) => material.name === name);
  if (data) return reduceOrthogonalTests(data).material;
  const known = [...BUILT_IN_MATERIALS, ...saved].map((material) => material.name).join(", ");
  throw new InputError(
    `There are no cutting data for the material "${name}". Use one of ${known}, ` +
      "or save your own orthogonal tests under that name in this project.",
  );
}

/** A built-in material needs no project. */
export function materialOfProject(name: string, project: string, job: Job): CuttingMaterial {
  return findBuiltInMaterial(name) ?? materialNamed(existsSync(project) ? job.reader() : undefined, name);
}
