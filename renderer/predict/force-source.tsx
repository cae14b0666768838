import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { fitFor } from "../../calibration/prediction/from-calibration.js";
import type { ForceSource } from "../../calibration/prediction/planned-cut.js";
import { unitOfCoefficient } from "../../app/presentation/calibration-tables.js";
import {
  AXIAL_SIGN_NAMES,
  describeConventions,
  describeRange,
  EDGE_LENGTH_NAMES,
} from "../../app/presentation/calibration-text.js";
import type { CoefficientSet } from "../../app/contract/studies.js";
import { type Cut, cutSchema, type Tool } from "../../calibration/model/tool-and-cut.js";
import { COEFFICIENT_NAMES, linearLaw } from "../../calibration/model/force-law.js";
import { LAW_KEYS, LAWS } from "../../calibration/model/laws/index.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { NumberField, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { formatQuantity } from "../components/units.js";
import { useListing } from "../engine/use-call.js";
import { SetFactors, factorsFor } from "./set-factors.js";
import { useMaterialChoice } from "./plan-panels.js";
import { isAsOffered, plan, typedCoefficients, typedConventions } from "./plan.js";

const SOURCES = { set: "A saved coefficient set", typed: "Typed coefficients", material: "A material's cutting data" };

function TypedFields(): JSX.Element {
  return (
    <div class="fields">
      {COEFFICIENT_NAMES.map((name) => (
        <NumberField key={name} label={name} unit={unitOfCoefficient(name)} {...bind(typedCoefficients, name)} />
      ))}
      <SelectField label="Edge length" options={EDGE_LENGTH_NAMES} {...bind(typedConventions, "edgeLength")} />
      <SelectField label="Axial sign" options={AXIAL_SIGN_NAMES} {...bind(typedConventions, "axialSign")} />
    </div>
  );
}

/** The set's own tool and its middle run, which lie inside its range. */
function startOf({ study }: CoefficientSet): { tool: Tool; cut: Cut } {
  const fitted = study.runs.filter(({ role = "fit" }) => role === "fit");
  const cut = cutSchema.strip().safeParse(fitted[Math.floor(fitted.length / 2)]).data ?? plan.value.cut;
  return { tool: study.tool, cut };
}

/** Fills in the tool and the cut from a set, except what the user has typed. */
function adopt(set: CoefficientSet): void {
  const { tool, cut } = plan.value;
  const start = startOf(set);
  plan.value = {
    ...plan.value,
    adopted: set.name,
    pooled: undefined,
    tool: isAsOffered("tool") ? start.tool : tool,
    cut: isAsOffered("cut") ? start.cut : cut,
    offered: start,
  };
}

function SetFields({ set, sets }: { set: CoefficientSet; sets: CoefficientSet[] }): JSX.Element {
  const options = sets.map(({ name, simulated }) => [name, simulated ? `${name} (simulated)` : name] as const);
  const { offered } = plan.value;
  const laws = LAW_KEYS.filter((key) => fitFor(set, factorsFor(set))[key]).map((key) => [key, LAWS[key].name] as const);
  return (
    <>
      <SelectField label="Coefficient set" options={options} {...bind(plan, "set")} value={set.name} />
      <SetFactors set={set} />
      {laws.length > 0 && (
        <SelectField label="Force law" options={[["linear", "Linear"], ...laws]} {...bind(plan, "law")} />
      )}
      <p class="muted">
        {set.material}, calibrated at {describeRange(set.range, formatQuantity)}; {describeConventions(set.conventions)}
        .
      </p>
      <Button
        label="Take the set's tool and cut"
        disabled={isAsOffered("tool") && isAsOffered("cut")}
        onClick={() => (plan.value = { ...plan.value, ...offered })}
      />
    </>
  );
}

/** The panel that chooses where forces come from, and the choice. There is none while the library is empty. */
export function useForceSource(): { source?: ForceSource; loading: boolean; panel: JSX.Element } {
  const { material, fields } = useMaterialChoice();
  const sets = useListing("sets.list");
  const { set: name, adopted, law } = plan.value;
  const latest = sets.value?.toSorted((one, other) => one.savedAt.localeCompare(other.savedAt)).at(-1);
  const kind = plan.value.source ?? (latest || (sets.busy && !sets.value) ? "set" : "material");
  const named = sets.value?.find((each) => each.name === name);
  const set = kind === "set" ? (named ?? (name && sets.busy ? undefined : latest)) : undefined;
  useLayoutEffect(() => {
    if (set && set.name !== adopted) adopt(set);
  }, [set?.name, adopted]);

  const factors = set && factorsFor(set);
  const source = {
    material: { material },
    typed: { law: linearLaw(typedCoefficients.value, typedConventions.value) },
    set: set && { set, factors, lawKey: LAW_KEYS.find((key) => key === law && fitFor(set, factors)[key]) },
  }[kind];
  const panel = (
    <Panel title="Force model">
      <SelectField<typeof kind> label="Forces from" options={SOURCES} {...bind(plan, "source")} value={kind} />
      {kind === "material" && fields}
      {kind === "typed" && <TypedFields />}
      {set && <SetFields set={set} sets={sets.value ?? []} />}
    </Panel>
  );
  return { source, loading: sets.busy && !sets.value, panel };
}
