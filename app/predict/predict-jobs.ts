import { InputError } from "../../calibration/input-error.js";
import { findBuiltInMaterial } from "../../calibration/oblique/material.js";
import {
  type OrthogonalData,
  type OrthogonalTest,
  reduceOrthogonalTests,
} from "../../calibration/oblique/orthogonal-tests.js";
import type { Job } from "../runtime/job.js";
import { parseSmallTable, readSmallTable } from "../formats/text/small-table.js";
import { MATERIAL } from "../runtime/materials.js";
import { testsFromTable } from "./test-table.js";

export function readTests(source: { text: string } | { path: string }): OrthogonalTest[] {
  return testsFromTable("text" in source ? parseSmallTable(source.text) : readSmallTable(source.path));
}

/** Refuses what could be saved but never used. */
export function saveMaterial(data: OrthogonalData, job: Job, replace = true): void {
  const { name } = data;
  if (findBuiltInMaterial(name))
    throw new InputError(`"${name}" is the name of a built-in material. Give yours another.`);
  reduceOrthogonalTests(data);
  if (!replace && job.writer().document(MATERIAL, name)) {
    throw new InputError(`There is already a material named "${name}". Add --replace, or use another name.`);
  }
  job.writer().saveDocument(MATERIAL, name, data);
}
