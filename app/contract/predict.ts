import { z } from "zod";
import {
  type OrthogonalData,
  orthogonalDataSchema,
  type OrthogonalTest,
} from "../../calibration/oblique/orthogonal-tests.js";
import { floorSchema } from "../../calibration/surface/floor.js";
import { call } from "./call.js";

/** The columns of a table of orthogonal tests, in the order that a table without a header has them. */
export const TEST_COLUMNS: readonly { key: keyof OrthogonalTest; header: string; unit: string }[] = [
  { key: "rake", header: "Rake", unit: "°" },
  { key: "speed", header: "Speed", unit: "m/min" },
  { key: "uncutChip", header: "Uncut chip", unit: "mm" },
  { key: "width", header: "Width", unit: "mm" },
  { key: "mainForce", header: "Main force", unit: "N" },
  { key: "thrustForce", header: "Thrust force", unit: "N" },
  { key: "chipThickness", header: "Chip thickness", unit: "mm" },
];

const measuredRaSchema = floorSchema.pick({ feed: true, edgeRadius: true }).extend({ ra: z.number().positive() });
/** A floor's measured roughness and what it was cut with, in mm. */
export type MeasuredRa = z.infer<typeof measuredRaSchema>;

export const predictCalls = {
  /** What was last typed into each form of Predict and the lobes, by the form's name. Its screen checks it. */
  "forms.read": call<Record<string, unknown>>()(z.undefined()),
  "forms.save": call()(z.strictObject({ name: z.string().min(1).max(60), values: z.unknown() })),
  "roughness.list": call<MeasuredRa[]>()(z.undefined()),
  "roughness.add": call()(measuredRaSchema),
  "roughness.remove": call()(measuredRaSchema),
  /** The project's own materials. Each is kept as its tests, and reduced again when it is used. */
  "materials.list": call<OrthogonalData[]>()(z.undefined()),
  "materials.save": call()(orthogonalDataSchema),
  "materials.delete": call()(z.strictObject({ name: z.string() })),
  /** Reads tests that were pasted from a spreadsheet, or an uploaded file of them. */
  "materials.readTests": call<OrthogonalTest[]>()(
    z.union([z.strictObject({ text: z.string().max(200_000) }), z.strictObject({ path: z.string() })]),
  ),
};
