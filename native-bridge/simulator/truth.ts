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

/** The tool along x or y, or the workpiece along each axis in turn. */
export const TAP_TARGETS = ["x", "y", "workpiece"] as const;
export type TapTarget = (typeof TAP_TARGETS)[number];

/** What the simulated rig with a hammer really is, beyond the above. Stiffnesses are N/µm. */
export const SIMULATED_TAPS = {
  rate: 20_000,
  baudRate: 12_000_000,
  /** m/s². */
  accelerationPerVolt: 400,
  /** Volts RMS, on every input. */
  noise: 0.001,
  /** Just stiff enough for the test plan, since the simulated cuts never chatter. */
  toolTip: {
    x: [
      { frequency: 760, damping: 0.04, stiffness: 48 },
      { frequency: 1480, damping: 0.03, stiffness: 36 },
    ],
    y: [
      { frequency: 820, damping: 0.045, stiffness: 52 },
      { frequency: 1430, damping: 0.03, stiffness: 40 },
    ],
  },
  /** Each mode moves all three channels. */
  dynamometer: [
    { frequency: 850, damping: 0.03, shape: [2 / 3, 2 / 3, 1 / 3] },
    { frequency: 1100, damping: 0.03, shape: [-2 / 3, 1 / 3, 2 / 3] },
    { frequency: 1900, damping: 0.04, shape: [1 / 3, -2 / 3, 2 / 3] },
  ],
};

/** What the simulated rotating rig really is, beyond the plain one. */
export const SIMULATED_ROTATING = {
  /** Degrees by which its y leads the tip of flute 0. */
  mounting: 37,
  /** N·m, and N·m RMS. */
  torquePerVolt: 1,
  torqueNoise: 0.008,
  /** The spindle's, A: in air, for each N·m, and for each volt. */
  current: { idle: 1.2, perTorque: 1.5, perVolt: 2 },
};
