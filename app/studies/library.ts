import type { ProjectReader } from "../../native-bridge/store/project-reader.js";
import type { CoefficientSet } from "../contract/studies.js";

const SETS = "coefficients";

export function listSets(project: ProjectReader): CoefficientSet[] {
  return project.documents<CoefficientSet>(SETS).map(({ name, savedAt, body }) => ({ ...body, name, savedAt }));
}
