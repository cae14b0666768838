import { SIMULATED } from "../../simulator/truth.js";
import type { ChannelRole } from "../../store/run.js";
import type { Device } from "../device.js";
import { isInputColumn, textSettingsSchema } from "./settings.js";

export const text: Device<typeof textSettingsSchema> = {
  label: "Text lines",
  hint: "Check the port, the baud rate of a serial one, and whether the device needs a start command.",
  alsoOverTcp: true,
  settings: textSettingsSchema,
  foldedUnder: "Line format and commands",
  usualRate: 1000,
  simulated: {
    settings: { baudRate: SIMULATED.baudRate, columns: ["n", "x", "y", "z"] },
    voltsPerReading: SIMULATED.adc.range / 2 ** (SIMULATED.adc.bits - 1),
  },
  describe: ({ columns }) => ({
    inputs: columns.filter(isInputColumn).map((column) => (column === "in" ? undefined : (column as ChannelRole))),
    // Three digits and a delimiter: few devices send less.
    bytesPerSample: 4 * columns.length,
  }),
  load: () => import("./driver.js"),
};
