import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { describeTool } from "../../app/presentation/conditions-text.js";
import { toolSchema } from "../../calibration/model/conditions.js";
import { isSameTool, type Tool } from "../../calibration/model/tool-and-cut.js";
import { TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { ToolForm } from "../cutter/tool-form.js";
import { callEngine } from "../engine/api.js";
import { runs } from "../engine/state.js";
import { useListing } from "../engine/use-call.js";
import { enteredTool } from "../predict/plan.js";
import { chosenTip, useToolTips } from "../predict/tool-tip.js";

export interface ToolName {
  name: string;
  blocked: boolean;
  fields: JSX.Element;
  /** Saves the tool if it is new. */
  keep(): Promise<{ name: string; tool?: Tool }>;
}

/** The tool under which modes are saved: a saved one, or a new one that is saved with them. */
export function useToolName(start: { name?: string; tool?: Tool } = {}): ToolName {
  const tools = useListing("tools.list").value ?? [];
  // Modes keep their cutter, and so its name, after the tool is forgotten.
  const saved = [...useToolTips().tips.flatMap(({ name, tool }) => (tool ? [{ name, tool }] : [])), ...tools];
  const lastUsed = runs.value.findLast(({ conditions }) => conditions.tool)?.conditions.tool;
  const entered = useSignal<Tool | undefined>(undefined);
  const tool = entered.value ?? start.tool ?? enteredTool() ?? lastUsed;
  const typed = useSignal(start.name);
  const alike = saved.filter((each) => tool && isSameTool(each.tool, tool));
  const usual = (alike.find(({ name }) => name === chosenTip.value) ?? alike[0])?.name;
  const text = typed.value ?? usual ?? (tool ? describeTool(tool, formatQuantity).replaceAll("\u00a0", " ") : "");
  const name = text.trim();
  const known = saved.find((each) => each.name === name);
  const error = name === "" ? "Needed" : known && !alike.includes(known) ? "Another tool has this name" : undefined;
  return {
    name,
    blocked: error !== undefined || !toolSchema.safeParse(tool).success,
    fields: (
      <>
        <ToolForm value={tool} onChange={(changed) => (entered.value = changed)} />
        <TextField
          label="Name of the tool"
          hint="Modes change with the holder and the overhang, so name those too."
          value={text}
          error={tool && error}
          onChange={(changed) => (typed.value = changed)}
        />
      </>
    ),
    async keep() {
      if (tool && !known) await callEngine("tools.save", { name, tool });
      return { name, tool };
    },
  };
}
