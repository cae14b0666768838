// The models that Validate lays over the working study. The project keeps the list.
import { computed } from "@preact/signals";
import { z } from "zod";
import {
  FIT_NAME,
  type ListedModel,
  listedModelSchema,
  type ValidationQuestion,
} from "../../app/contract/validation.js";
import { freeName } from "../../app/presentation/file-names.js";
import { typedModel } from "../../calibration/fit/typed-law.js";
import { tickedStudy } from "../calibrate/study-result.js";
import { showFault, showToast } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { keptForm } from "../engine/kept-forms.js";

const listSchema = z.object({
  fit: z.boolean(),
  entries: z.array(z.object({ model: listedModelSchema, ticked: z.boolean() })),
});
export const modelList = keptForm("models", listSchema, { fit: true, entries: [] });
export const MOST_MODELS = 20;

export const comparison = computed((): ValidationQuestion => {
  const { fit, entries } = modelList.value;
  return { study: tickedStudy.value, fit, models: entries.flatMap(({ model, ticked }) => (ticked ? model : [])) };
});

/** Whether there is any model besides the study's own fit. */
export const isComparing = computed(
  () => comparison.value.models.length > 0 || typedModel(tickedStudy.value) !== undefined,
);

/** Adds a model, or puts it in the place of `old`. Results know a model by its name, so each has its own. */
export function putModel(model: ListedModel, old?: ListedModel): void {
  const { entries } = modelList.value;
  const others = entries.flatMap((entry) => (entry.model === old ? [] : entry.model.name));
  const taken = new Set([FIT_NAME, typedModel(tickedStudy.value)?.name ?? "", ...others]);
  const entry = { model: { ...model, name: freeName(taken, model.name.trim().slice(0, 190)) }, ticked: true };
  const place = entries.findIndex((each) => each.model === old);
  modelList.value = { ...modelList.value, entries: place < 0 ? [...entries, entry] : entries.with(place, entry) };
}

/** A curve leaves the project with its model. Its file can be added again. */
export function removeModel(model: ListedModel): void {
  modelList.value = { ...modelList.value, entries: modelList.value.entries.filter((entry) => entry.model !== model) };
  if (model.kind === "curves") callEngine("curves.delete", { ids: model.curves.map(({ id }) => id) }).catch(showFault);
  else showToast({ message: `Removed "${model.name}".`, action: { label: "Undo", run: () => putModel(model) } });
}
