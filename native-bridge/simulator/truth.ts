// The renderer bundles this file: it may import nothing native and nothing from node:.
import type { Cut, Tool } from "../../calibration/model/tool-and-cut.js";
import type { Coefficients } from "../../calibration/model/index.js";

/** What the simulated rig really is. Its axes are the model's, and it gives the force on the tool. */
export const SIMULATED = {
  /** Hz, and a baud rate that carries it. */
  rate: 10_000,
  baudRate: 3_000_000,
  /** ± volts. */
  adc: { range: 10, bits: 16 },
  newtonsPerVolt: 200,
  coefficients: { Ktc: 800, Krc: 250, Kac: 150, Kte: 25, Kre: 30, Kae: 5 } satisfies Coefficients,
  /** The eccentricity of any tool that it is given, mm. */
  eccentricity: 0.003,
  /** The true spindle speed over the nominal one. */
  speedRatio: 0.9965,
  /** N RMS. */
  noise: 1.5,
  /** N, and N/s. */
  offset: [4, -3, 6],
  drift: [0.03, -0.02, 0.05],
  /** The test plan that it plays when it is told no other. */
  tool: { shape: "flat", diameter: 12, flutes: 2, helix: 30 } satisfies Tool,
  cut: { rpm: 4000, depth: 3 } satisfies Omit<Cut, "feed">,
  feeds: [0.04, 0.06, 0.08, 0.1, 0.12],
};
