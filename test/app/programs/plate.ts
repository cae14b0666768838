import type { Stock, Tools } from "../../../calibration/program-keys.js";

const endMill = (inches: number) => ({ shape: "flat", diameter: inches * 25.4, flutes: 3, helix: 37 }) as const;
const spotDrill = (inches: number) => ({ shape: "general", diameter: inches * 25.4, flutes: 2, tipAngle: 45 }) as const;

/** For `mastercam-plate.nc`. The diameters are from its comments; the flutes, the helix and the block are assumed. */
export const PLATE: { tools: Tools; stock: Stock } = {
  tools: {
    15: { shape: "flat", diameter: 76.2, flutes: 6 },
    3: endMill(1 / 2),
    4: endMill(1 / 4),
    5: endMill(1 / 8),
    1: endMill(0.093),
    7: spotDrill(1 / 2),
    23: spotDrill(1 / 8),
  },
  stock: { from: [0, -76.2, -12.7], to: [127, 0, 0.5] },
};
