import { existsSync } from "node:fs";
import { InputError } from "../../../calibration/input-error.js";
import { obliqueCoefficients, type ObliqueElementInput } from "../../../calibration/oblique/coefficients.js";
import { BUILT_IN_MATERIALS } from "../../../calibration/oblique/material.js";
import { reduceOrthogonalTests } from "../../../calibration/oblique/orthogonal-tests.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";
import { tableText } from "../../presentation/calibration-tables.js";
import { formatNumber } from "../../presentation/numbers.js";
import { elementTable, reducedTestTable } from "../../presentation/oblique-tables.js";
import { checkMaterial, MATERIAL, materialOfProject, savedMaterials } from "../../runtime/materials.js";
import { readTests, saveMaterial } from "../../predict/predict-jobs.js";

export interface MaterialFlags {
  project: string;
  json?: boolean;
}

export async function listCommand({ project, json }: MaterialFlags): Promise<void> {
  const saved = existsSync(project) ? await runJob(project, (job) => savedMaterials(job.reader())) : [];
  const builtIn = BUILT_IN_MATERIALS.map(({ name }) => ({ name, builtIn: true }));
  printResult(json, [...builtIn, ...saved.map((data) => ({ ...data, builtIn: false }))], () =>
    formatTable([
      ["Material", "Tests"],
      ...builtIn.map(({ name }) => [name, "built in"]),
      ...saved.map(({ name, tests }) => [name, String(tests.length)]),
    ]),
  );
}

export interface ReduceFlags extends MaterialFlags {
  edgeForces?: boolean;
  save?: string;
  replace?: boolean;
}

export async function reduceCommand(path: string, flags: ReduceFlags): Promise<void> {
  const { project, json, edgeForces, save, replace } = flags;
  const data = { name: save?.trim() ?? "Unsaved", tests: readTests({ path }), edgeForces };
  const { material, tests, warnings } = reduceOrthogonalTests(data);
  const lines = [formatTable(tableText(reducedTestTable(tests)))];
  const { edgeCoefficients } = material;
  if (edgeForces)
    lines.push(`Kte ${formatNumber(edgeCoefficients.Kte)}, Kre ${formatNumber(edgeCoefficients.Kre)} N/mm`);
  if (save !== undefined) {
    checkMaterial(data);
    await runJob(project, (job) => {
      if (!replace && job.writer().document(MATERIAL, data.name)) {
        throw new InputError(`There is already a material named "${data.name}". Add --replace, or use another name.`);
      }
      saveMaterial(data, job);
    });
    lines.push(`Saved as "${data.name}".`);
  }
  const saved = save === undefined ? null : data.name;
  printResult(json, { tests, edgeCoefficients, saved, warnings }, () => lines.join("\n"));
  printWarnings(warnings);
}

export async function deleteCommand(name: string, { project, json }: MaterialFlags): Promise<void> {
  await runJob(project, (job) => {
    if (!job.reader().document(MATERIAL, name)) {
      throw new InputError(`The project has no saved material named "${name}". \`millforce material\` lists them.`);
    }
    job.writer().deleteDocument(MATERIAL, name);
  });
  printResult(json, { deleted: name }, () => `Deleted "${name}".`);
}

export async function elementCommand(name: string, flags: MaterialFlags & ObliqueElementInput): Promise<void> {
  const { project, json, ...input } = flags;
  const material = await runJob(project, (job) => materialOfProject(name, project, job));
  const element = obliqueCoefficients(material, input);
  printResult(json, { ...element, ...material.edgeCoefficients }, () => formatTable(tableText(elementTable(element))));
  printWarnings(element.warnings);
}
