import { factorNames, levelOf, unitOfFactor } from "../../../calibration/model/factors.js";
import type { Run } from "../../../native-bridge/store/run.js";
import { identifierFor } from "../table/identifier.js";

export interface RunFact {
  /** Ends in its unit. */
  name: string;
  type: "STRING" | "DOUBLE" | "INT32" | "BOOLEAN";
  of(run: Run): string | number | boolean | undefined;
}

/** What one would group or filter runs by, as the columns of a flat table. */
const RUN_FACTS: RunFact[] = [
  { name: "run", type: "STRING", of: (run) => run.name },
  { name: "simulated", type: "BOOLEAN", of: (run) => run.simulated },
  { name: "material", type: "STRING", of: ({ conditions }) => conditions.material },
  { name: "rpm", type: "DOUBLE", of: ({ conditions }) => conditions.cut?.rpm },
  { name: "feed_mm_per_tooth", type: "DOUBLE", of: ({ conditions }) => conditions.cut?.feed },
  { name: "depth_mm", type: "DOUBLE", of: ({ conditions }) => conditions.cut?.depth },
  { name: "width_mm", type: "DOUBLE", of: ({ conditions }) => conditions.cut?.width },
  { name: "direction", type: "STRING", of: ({ conditions }) => conditions.cut?.direction },
  { name: "tool_shape", type: "STRING", of: ({ conditions }) => conditions.tool?.shape },
  { name: "diameter_mm", type: "DOUBLE", of: ({ conditions }) => conditions.tool?.diameter },
  { name: "flutes", type: "INT32", of: ({ conditions }) => conditions.tool?.flutes },
  { name: "offset_mm", type: "DOUBLE", of: ({ conditions }) => conditions.cut?.offset },
  { name: "stepover_mm", type: "DOUBLE", of: ({ conditions }) => conditions.cut?.stepover },
  { name: "lead_deg", type: "DOUBLE", of: ({ conditions }) => conditions.cut?.lead },
  { name: "tilt_deg", type: "DOUBLE", of: ({ conditions }) => conditions.cut?.tilt },
];

/** Those, and a column such as `factor_coolant` for each factor of any of these runs. One text makes a column text. */
export function factsOf(runs: Run[]): RunFact[] {
  const conditions = runs.map((run) => run.conditions);
  const taken = new Set<string>();
  const factors = factorNames(conditions).map((factor): RunFact => {
    const isText = conditions.some((each) => typeof levelOf(each, factor) === "string");
    return {
      name: identifierFor(`factor ${factor} ${unitOfFactor(factor)}`, taken),
      type: isText ? "STRING" : "DOUBLE",
      of: (run) => (isText ? levelOf(run.conditions, factor)?.toString() : levelOf(run.conditions, factor)),
    };
  });
  return [...RUN_FACTS, ...factors];
}
