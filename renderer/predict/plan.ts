// The planned cut and where its forces come from, which other screens may set before they show Predict.
import { signal } from "@preact/signals";
import { z } from "zod";
import { toolSchema } from "../../calibration/model/conditions.js";
import { type Cut, cutSchema, type Tool } from "../../calibration/model/tool-and-cut.js";
import { factorsSchema } from "../../calibration/model/factors.js";
import { coefficientsSchema, conventionsSchema } from "../../calibration/model/force-law.js";
import { LAW_KEYS } from "../../calibration/model/laws/index.js";
import { keptForm } from "../engine/kept-forms.js";
import { showScreen } from "../engine/state.js";

export const VIEWS = [
  "Forces",
  "Cutting edge",
  "Own material",
  "Tooth friction",
  "Micro-milled floor",
  "Scallops",
  "Principal axis",
] as const;
export const view = signal<(typeof VIEWS)[number]>("Forces");

const EXAMPLE: { tool: Tool; cut: Cut } = {
  tool: { shape: "ball", diameter: 12, flutes: 2, helix: 30, rake: 10 },
  cut: { rpm: 1200, feed: 0.05, depth: 4, width: 4, direction: "down" },
};

// A cut that cannot be made is kept too: the screen says what is wrong with it.
const toolAndCut = z.object({ tool: toolSchema, cut: cutSchema });
const planSchema = toolAndCut.extend({
  /** Until the user chooses, the latest set, or a material where the library is empty. */
  source: z.enum(["material", "set", "typed"]).optional(),
  material: z.string(),
  set: z.string(),
  /** The set whose tool and cut were last taken over. */
  adopted: z.string(),
  law: z.enum(["linear", ...LAW_KEYS]),
  /** The forces allow for the tool's bending, and are given in the surface's axes. */
  bending: z.boolean().optional(),
  onSurface: z.boolean().optional(),
  /** For a set with groups or functions. With `pooled`, no group is taken. */
  factors: factorsSchema.optional(),
  pooled: z.boolean().optional(),
  /** What was filled in for the user. A tool or cut that is no longer this one was typed, and no set replaces it. */
  offered: toolAndCut,
});

export const plan = keptForm("plan", planSchema, {
  material: "Ti6Al4V",
  set: "",
  adopted: "",
  law: "linear",
  ...EXAMPLE,
  offered: EXAMPLE,
});

const isSame = (one: object, other: object): boolean => {
  const text = (part: object): string =>
    JSON.stringify(
      Object.entries(part)
        .filter(([, value]) => value !== undefined)
        .sort(([a], [b]) => a.localeCompare(b)),
    );
  return text(one) === text(other);
};

export const isAsOffered = (part: "tool" | "cut"): boolean => isSame(plan.value[part], plan.value.offered[part]);

/** The planned cutter, unless it is still the example. */
export const enteredTool = (): Tool | undefined =>
  isSame(plan.value.tool, EXAMPLE.tool) && !plan.value.adopted ? undefined : plan.value.tool;

export const typedCoefficients = keptForm("coefficients", coefficientsSchema, {
  Ktc: 800,
  Krc: 250,
  Kac: 150,
  Kte: 25,
  Kre: 30,
  Kae: 5,
});
export const typedConventions = keptForm("conventions", conventionsSchema.required(), {
  edgeLength: "projected",
  axialSign: "standard",
});

function showForces(change: Partial<typeof plan.value>): void {
  plan.value = { ...plan.value, ...change };
  view.value = "Forces";
  showScreen("Predict");
}

/** Opens Predict on a saved coefficient set, with its tool and one of its cuts unless the user has typed their own. */
export function predictWithSet(name: string): void {
  showForces({ source: "set", set: name, adopted: "", law: "linear" });
}

export function predictWithMaterial(name: string): void {
  showForces({ source: "material", material: name });
}
