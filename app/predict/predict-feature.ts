import type { MeasuredRa, predictCalls } from "../contract/predict.js";
import type { EngineContext, Handlers } from "../runtime/feature.js";
import { MATERIAL, savedMaterials } from "../runtime/materials.js";
import type * as predictJobs from "./predict-jobs.js";

const ROUGHNESS = "roughness";
const FORM = "form";
const nameOf = ({ edgeRadius, feed, ra }: MeasuredRa): string => `${edgeRadius} ${feed} ${ra}`;

export function predictFeature({ project, jobs }: EngineContext): Handlers<typeof predictCalls> {
  const worker = jobs.of<typeof predictJobs>("app/predict/predict-jobs.js");
  return {
    "forms.read": () => Object.fromEntries(project.read.documents(FORM).map(({ name, body }) => [name, body])),
    "forms.save": ({ name, values }) => project.write.saveDocument(FORM, name, values ?? null),
    "roughness.list": () =>
      project.read
        .documents<MeasuredRa>(ROUGHNESS)
        .map(({ body }) => body)
        .sort((a, b) => a.edgeRadius - b.edgeRadius || a.feed - b.feed),
    "roughness.add": (point) => project.write.saveDocument(ROUGHNESS, nameOf(point), point),
    "roughness.remove": (point) => project.write.deleteDocument(ROUGHNESS, nameOf(point)),
    "materials.list": () => savedMaterials(project.read),
    "materials.save": worker.saveMaterial,
    "materials.delete": ({ name }) => project.write.deleteDocument(MATERIAL, name),
    "materials.readTests": worker.readTests,
  };
}
