// The scales of a run's inputs, and any correction of them, the same on the screens and in reports.
import { EIGHT_CHANNELS, inputLabel, signalLabel } from "../../calibration/rig/signals.js";
import type { Provenance } from "../../native-bridge/store/run.js";
import type { Run, ScaleChange } from "../contract/project.js";
import { type Rig, rigSchema } from "../rig/rig.js";
import { formatNumber } from "./numbers.js";

export interface ForceInput {
  input: number;
  name: string;
  /** What the rig said, in N/V or N per reading. A file does not tell what its amplifier was taken to be set to. */
  scale?: number;
}

/** The inputs that make a run's forces and moments. Each channel of a file is an input of its own. */
export function forceInputs({ rig, channels }: Run): ForceInput[] {
  const wired = rigSchema.safeParse(rig).data?.inputs;
  if (!wired) {
    // A file's raw channels were summed as it was read, so correcting one would not reach the force that is fitted.
    const raw = EIGHT_CHANNELS.map(signalLabel);
    const counts = ({ name, unit, role }: Run["channels"][number]): boolean =>
      /^k?N/.test(unit) && (role !== undefined || !raw.includes(name));
    return channels.flatMap((channel, input) => (counts(channel) ? [{ input, name: channel.name }] : []));
  }
  return wired.flatMap((each, input) =>
    each.signal === "tach" ? [] : [{ input, name: inputLabel(each), scale: each.scale }],
  );
}

/** Such as "Fx × 2 (from 100 to 200)". Undefined for a run that was never corrected. */
export function describeCorrection(run: Run): string | undefined {
  const earlier = run.provenance?.correction;
  if (!run.correction) return earlier;
  const inputs = forceInputs(run);
  const parts = run.correction.scales.map(({ input, was, is }) => {
    const name = inputs.find((each) => each.input === input)?.name ?? `Input ${input + 1}`;
    return `${name} × ${formatNumber(is / was, 6)} (from ${formatNumber(was, 6)} to ${formatNumber(is, 6)})`;
  });
  const own = [...parts, ...(run.correction.crosstalk ? ["the crosstalk"] : [])].join(", ");
  return earlier ? `${earlier}; then ${own}` : own;
}

/** The scale of each of its rig's force inputs, as corrected. Undefined where no rig tells. */
function scalesInForce(run: Run): number[] | undefined {
  if (!run.rig) return run.correction ? undefined : run.provenance?.scales;
  return forceInputs(run).flatMap(
    ({ input, scale }) => run.correction?.scales.find((each) => each.input === input)?.is ?? scale ?? [],
  );
}

/** Where a run's forces first came from, also if they have been exported and imported since. */
export function provenanceOf(run: Run): Provenance {
  const { origin, createdAt, rig } = run.provenance ?? run;
  return { origin, createdAt, rig, correction: describeCorrection(run), scales: scalesInForce(run) };
}

/** Whether a run's forces are what this rig, as it is set, would have made of the same readings. */
export function hasScalesOf(run: Run, rig: Rig): boolean {
  const own = rigSchema.safeParse(run.rig).data;
  const signals = ({ inputs }: Rig): string => String(inputs.map(({ signal }) => signal));
  const scales = rig.inputs.flatMap(({ signal, scale }) => (signal === "tach" ? [] : scale));
  return own?.name === rig.name && signals(own) === signals(rig) && String(scalesInForce(run)) === String(scales);
}

/** Gives a recorded run the scales and the crosstalk that its rig has now. */
export function takingScalesOf(run: Run, { inputs, crosstalk: is }: Rig): ScaleChange {
  const was = rigSchema.parse(run.rig).crosstalk;
  const scales = forceInputs(run).flatMap(({ input, scale }) =>
    scale && scale !== inputs[input].scale ? [{ input, was: scale, is: inputs[input].scale }] : [],
  );
  return { id: run.id, scales, crosstalk: String(was) === String(is) ? undefined : { was, is } };
}
