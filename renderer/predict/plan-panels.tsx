import type { JSX } from "preact";
import type { CuttingMaterial } from "../../calibration/oblique/material.js";
import { bind } from "../components/binding.js";
import { NumberField, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { CutForm } from "../cutter/cut-form.js";
import { CutterDrawing } from "../cutter/cutter-drawing.js";
import { TOOL_FIELDS, ToolForm } from "../cutter/tool-form.js";
import { useMaterials } from "./materials.js";
import { plan } from "./plan.js";

/** The chosen material, or the first if that one is gone, and the fields that choose it and the rake it depends on. */
export function useMaterialChoice(): { material: CuttingMaterial; fields: JSX.Element } {
  const materials = useMaterials();
  const material = materials.find(({ name }) => name === plan.value.material) ?? materials[0];
  const options = materials.map(({ name }) => name);
  const fields = (
    <div class="fields">
      <SelectField label="Material" options={options} {...bind(plan, "material")} value={material.name} />
      <NumberField optional {...TOOL_FIELDS.rake} label="Cutter's rake" {...bind(bind(plan, "tool"), "rake")} />
    </div>
  );
  return { material, fields };
}

export function ToolAndCutPanels(): JSX.Element {
  const { tool, cut } = plan.value;
  return (
    <>
      <Panel title="Planned cut">
        <CutForm tool={tool} {...bind(plan, "cut")} />
      </Panel>
      <Panel title="Cutter">
        <ToolForm {...bind(plan, "tool")} />
        <CutterDrawing tool={tool} cut={cut} />
      </Panel>
    </>
  );
}
