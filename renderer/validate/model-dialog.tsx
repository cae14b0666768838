import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { ListedModel } from "../../app/contract/validation.js";
import { unitOfCoefficient } from "../../app/presentation/calibration-tables.js";
import { AXIAL_SIGN_NAMES, EDGE_LENGTH_NAMES } from "../../app/presentation/calibration-text.js";
import { COEFFICIENT_NAMES, type Conventions } from "../../calibration/model/force-law.js";
import { termsOfLaw } from "../../calibration/model/laws/declaration.js";
import { LAW_KEYS, type LawKey, LAWS } from "../../calibration/model/laws/index.js";
import { bind } from "../components/binding.js";
import { Dialog } from "../components/dialog.js";
import { Checkbox, lengthFault, NumberField, type NumberLimits, SelectField, TextField } from "../components/fields.js";
import { useListing } from "../engine/use-call.js";
import { useMaterials } from "../predict/materials.js";
import { putModel } from "./model-list.js";

export type LawModel = Exclude<ListedModel, { kind: "curves" }>;

const KINDS = { typed: "Typed coefficients", set: "A saved coefficient set", material: "A material's cutting data" };

interface Draft {
  kind: LawModel["kind"];
  name: string;
  law: LawKey | "coefficients";
  set?: string;
  material?: string;
  values: Record<string, number | undefined>;
  conventions: Required<Conventions>;
  fittedHere: boolean;
}

function draftOf(model?: LawModel): Draft {
  const conventions = { edgeLength: "projected", axialSign: "standard" } as const;
  const blank: Draft = { kind: "typed", name: "", law: "coefficients", values: {}, conventions, fittedHere: false };
  if (model?.kind !== "typed") return { ...blank, ...model };
  const law = LAW_KEYS.find((key) => model[key]) ?? "coefficients";
  return { ...blank, ...model, law, values: { ...model[law] }, conventions: { ...conventions, ...model.conventions } };
}

function fieldsOf(law: Draft["law"]): ({ name: string; label: string; unit: string } & NumberLimits)[] {
  if (law === "coefficients")
    return COEFFICIENT_NAMES.map((name) => ({ name, label: name, unit: unitOfCoefficient(name) }));
  const { shape, label } = LAWS[law];
  return termsOfLaw(LAWS[law]).flatMap((term) =>
    term.names.map((name) => ({
      name,
      label: label?.(name) ?? name,
      unit: term.unit,
      ...(term === shape && { above: shape.range[0], below: shape.range[1] }),
    })),
  );
}

/** Adds a model that is a force law, or edits `model`. */
export function ModelDialog({ model, onClose }: { model?: LawModel; onClose(): void }): JSX.Element {
  const draft = useSignal(draftOf(model));
  const { kind, values, conventions, fittedHere } = draft.value;
  const sets = useListing("sets.list").value ?? [];
  const materials = useMaterials().map(({ name }) => name);
  const set = sets.find(({ name }) => name === draft.value.set) ?? sets.at(0);
  const material = draft.value.material ?? materials[0];
  const laws = LAW_KEYS.filter((key) => kind === "typed" || set?.[key]);
  const lawKey = laws.find((key) => key === draft.value.law);
  const law = lawKey ?? "coefficients";
  const fields = fieldsOf(law);
  const usualName = {
    typed: lawKey ? `Typed ${LAWS[lawKey].name} law` : KINDS.typed,
    set: [set?.name, lawKey && LAWS[lawKey].name].filter(Boolean).join(", "),
    material: `Cutting data of ${material}`,
  }[kind];
  const name = draft.value.name.trim() || usualName;
  const save = (): void => {
    const typed = { [law]: Object.fromEntries(fields.map((field) => [field.name, values[field.name]])) };
    if (kind === "typed") putModel({ kind, name, ...typed, conventions, fittedHere }, model);
    else putModel(kind === "set" ? { kind, name, set: set?.name ?? "", law: lawKey } : { kind, name, material }, model);
    onClose();
  };
  const blocked = kind === "typed" ? fields.some((field) => values[field.name] === undefined) : kind === "set" && !set;
  return (
    <Dialog
      title={model ? `Edit ${model.name}` : "Add a model"}
      submit={model ? "Apply" : "Add"}
      onSubmit={save}
      {...{ blocked, onClose }}
    >
      <div class="halves">
        <SelectField<Draft["kind"]> label="Model" options={KINDS} {...bind(draft, "kind")} />
        <TextField label="Name" placeholder={usualName} error={lengthFault(name)} {...bind(draft, "name")} />
        {kind === "material" && (
          <SelectField<string>
            label="Material"
            hint="For the oblique model"
            options={materials}
            {...bind(draft, "material")}
            value={material}
          />
        )}
        {kind === "set" && set && (
          <SelectField<string>
            label="Coefficient set"
            options={sets.map((each) => each.name)}
            {...bind(draft, "set")}
            value={set.name}
          />
        )}
        {kind !== "material" && laws.length > 0 && (
          <SelectField<Draft["law"]>
            label="Force law"
            options={[["coefficients", "Linear"], ...laws.map((key) => [key, LAWS[key].name] as const)]}
            {...bind(draft, "law")}
            value={law}
          />
        )}
      </div>
      {kind === "set" && !set && <p class="muted">The library is empty. Save a set on Calibrate first.</p>}
      {kind === "typed" && (
        <>
          <div class="fields thirds">
            {fields.map(({ name: key, ...field }) => (
              <NumberField key={key} optional {...field} {...bind(bind(draft, "values"), key)} />
            ))}
          </div>
          <div class="halves">
            <SelectField<string>
              label="Edge length"
              options={EDGE_LENGTH_NAMES}
              {...bind(bind(draft, "conventions"), "edgeLength")}
            />
            <SelectField<string>
              label="Axial sign"
              options={AXIAL_SIGN_NAMES}
              {...bind(bind(draft, "conventions"), "axialSign")}
            />
          </div>
          <Checkbox
            label="They were fitted on this study's runs, but for its check runs"
            {...bind(draft, "fittedHere")}
          />
        </>
      )}
    </Dialog>
  );
}
