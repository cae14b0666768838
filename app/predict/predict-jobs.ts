import type { OrthogonalData, OrthogonalTest } from "../../calibration/oblique/orthogonal-tests.js";
import type { Job } from "../runtime/job.js";
import { parseSmallTable, readSmallTable } from "../formats/text/small-table.js";
import { checkMaterial, MATERIAL } from "../runtime/materials.js";
import { testsFromTable } from "./test-table.js";

export function readTests(source: { text: string } | { path: string }): OrthogonalTest[] {
  return testsFromTable("text" in source ? parseSmallTable(source.text) : readSmallTable(source.path));
}

export function saveMaterial(data: OrthogonalData, job: Job): void {
  checkMaterial(data);
  job.writer().saveDocument(MATERIAL, data.name, data);
}
