import { useMemo } from "preact/hooks";
import { BUILT_IN_MATERIALS, type CuttingMaterial } from "../../calibration/oblique/material.js";
import { reduceOrthogonalTests } from "../../calibration/oblique/orthogonal-tests.js";
import { useListing } from "../engine/use-call.js";
import { attempt } from "../components/attempt.js";

/** The built-in materials, then those saved in the project. */
export function useMaterials(): CuttingMaterial[] {
  const saved = useListing("materials.list").value ?? [];
  return useMemo(
    () => [
      ...BUILT_IN_MATERIALS,
      ...saved.flatMap((data) => attempt(() => reduceOrthogonalTests(data).material).value ?? []),
    ],
    [JSON.stringify(saved)],
  );
}
