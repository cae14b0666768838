// What a campaign's set must be told: which of its groups, and the values of what it varies with.
import type { JSX } from "preact";
import type { CoefficientSet } from "../../app/contract/studies.js";
import { nameOfGroup } from "../../calibration/fit/campaign/levels.js";
import { type Factors, numberOf, unitOfFactor } from "../../calibration/model/factors.js";
import { isOfElement, type Variable, variablesOf } from "../../calibration/model/law-terms.js";
import { significant } from "../../calibration/numbers.js";
import { fitFor, groupFor } from "../../calibration/prediction/from-calibration.js";
import { NumberField, SelectField } from "../components/fields.js";
import { plan } from "./plan.js";

const factorsAmong = (set: CoefficientSet, factors: Factors): Variable[] =>
  variablesOf(fitFor(set, factors).model.terms).filter(({ name }) => !isOfElement(name));

/** Until the user chooses, the first group and the middle of each range. What is shown is what is used. */
export function factorsFor(set: CoefficientSet): Factors {
  const { factors: given = {}, pooled } = plan.value;
  const group = pooled ? undefined : (groupFor(set, given) ?? set.groups?.find(({ model }) => model));
  const values = factorsAmong(set, group?.factors ?? {}).map(({ name, centre }) => [
    name,
    numberOf({ factors: given }, name) ?? significant(centre, 3),
  ]);
  return { ...Object.fromEntries(values), ...group?.factors } as Factors;
}

export function SetFactors({ set }: { set: CoefficientSet }): JSX.Element {
  const factors = factorsFor(set);
  const groups = set.groups?.filter(({ model }) => model) ?? [];
  const chosen = groups.findIndex((group) => group === groupFor(set, factors));
  const change = (more: Factors, pooled = plan.value.pooled): void =>
    void (plan.value = { ...plan.value, pooled, factors: { ...factors, ...more } });
  return (
    <>
      {groups.length > 0 && (
        <SelectField
          label="Group"
          value={chosen}
          options={[...groups.map((group, g) => [g, nameOfGroup(group.factors)] as const), [-1, "All runs together"]]}
          onChange={(g) => change(groups[g]?.factors ?? {}, g < 0)}
        />
      )}
      {factorsAmong(set, factors).map(({ name }) => (
        <NumberField
          key={name}
          label={name}
          unit={unitOfFactor(name)}
          value={numberOf({ factors }, name)}
          onChange={(value) => change({ [name]: value })}
        />
      ))}
    </>
  );
}
