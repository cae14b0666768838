import { isInputColumn, type TextSettings } from "./settings.js";
import { DELIMITERS } from "./column-checks.js";
import { CommandLines, type DeviceSimulator, SampleClock } from "../../simulator/device-simulator.js";
import { quantise, type SimulatedRig, wireInputs } from "../../simulator/simulated-rig.js";
import { SIMULATED } from "../../simulator/truth.js";

const WIRING = ["x", "y", "z", "tach"];

/** A microcontroller that prints its ADC's counts, a line for each sample, with its clock in microseconds. */
export class TextSimulator implements DeviceSimulator {
  private readonly commands = new CommandLines();
  private clock?: SampleClock;
  private count = 0;

  constructor(
    private readonly settings: TextSettings,
    private readonly rig: SimulatedRig,
  ) {
    if (!settings.startCommand) this.clock = new SampleClock(settings.rate);
  }

  receive(bytes: Uint8Array): void {
    for (const command of this.commands.take(bytes)) {
      if (command === this.settings.startCommand) this.clock ??= new SampleClock(this.settings.rate);
      else if (command === this.settings.stopCommand) this.clock = undefined;
    }
  }

  advance(time: number): Uint8Array {
    const { columns, counterWrap = 2 ** 32, delimiter, endMarker = "", rate } = this.settings;
    const due = this.clock?.due(time) ?? 0;
    const inputs = columns.filter(isInputColumn);
    const wired = wireInputs(this.rig.sample(due, rate), inputs.every((column) => column === "in") ? inputs.length : 0);
    let input = 0;
    const fields = columns.map((column): ((i: number) => number) => {
      if (column === "n") return (i) => (this.count + i) % counterWrap;
      if (column === "t") return (i) => Math.round(((this.count + i) * 1e6) / rate) % 2 ** 32;
      if (column === "-") return () => 0;
      const volts = wired[column === "in" ? input % wired.length : WIRING.indexOf(column)];
      input++;
      return (i) => quantise(volts[i], SIMULATED.adc.range, SIMULATED.adc.bits);
    });
    const separator = DELIMITERS[delimiter === "auto" ? "comma" : delimiter];
    let text = "";
    for (let i = 0; i < due; i++) text += `${fields.map((field) => field(i)).join(separator)}${endMarker}\r\n`;
    this.count += due;
    return Buffer.from(text, "latin1");
  }
}
