import { NO_CROSSTALK } from "../../calibration/rig/wiring.js";
import { inputLabel, inputUnit } from "../../calibration/rig/signals.js";
import type { Fact } from "../presentation/calibration-text.js";
import { formatNumber } from "../presentation/numbers.js";
import { DEVICES, ownSettings, rigSchema } from "../rig/rig.js";
import type { RunSource, StudyResult } from "../contract/studies.js";

function rigOf({ kind, rig: copy, rate, simulated }: RunSource): Fact[] {
  const sampling: Fact[] = rate ? [["Sample rate", `${formatNumber(rate, 6)} Hz`]] : [];
  const rig = rigSchema.safeParse(copy).data;
  if (!rig) {
    const unknown = kind === "means" ? "not known: typed means" : "not known: read from files";
    return [["Rig", copy?.name ?? (simulated ? "simulated" : unknown)], ...sampling];
  }
  const per = rig.converter?.readings === "scaled" ? " per reading" : "/V";
  const scales = rig.inputs.map(
    (input) => inputLabel(input) + (input.signal === "tach" ? "" : ` ${input.scale} ${inputUnit(input)}${per}`),
  );
  const corrected = String(rig.crosstalk) !== String(NO_CROSSTALK);
  const converter =
    rig.converter?.readings === "counts" ? `, ${rig.converter.bits} bits over ${rig.converter.range} V` : "";
  return [
    ["Rig", rig.name],
    ["Device", DEVICES[rig.device.driver].label + converter],
    ...sampling,
    ["Inputs", scales.join(", ")],
    ...ownSettings(rig.device.driver).flatMap(({ key, title = "", unit }): Fact[] => {
      const values = (rig.device as Record<string, unknown>)[key];
      return Array.isArray(values)
        ? [[title, `${values.map((value) => (value === null ? "–" : formatNumber(value))).join(", ")} ${unit}`]]
        : [];
    }),
    [
      "Crosstalk",
      corrected
        ? rig.crosstalk.map((row) => row.map((share) => formatNumber(share)).join(" ")).join("; ")
        : "not corrected",
    ],
  ];
}

function factsOf(source: RunSource): Fact[] {
  return source.correction ? [...rigOf(source), ["Scales corrected afterwards", source.correction]] : rigOf(source);
}

/** Each rig, with the runs that it measured. */
export function rigFacts({
  runs,
  sources,
}: {
  runs: Pick<StudyResult["runs"][number], "name" | "role">[];
  sources: RunSource[];
}): Fact[][] {
  const used = runs.flatMap(({ name, role }, i) =>
    role === "excluded" ? [] : [{ name, ...sources[i], facts: factsOf(sources[i]) }],
  );
  return [...new Set(used.map(({ facts }) => JSON.stringify(facts)))].map((key) => {
    const own = used.filter(({ facts }) => JSON.stringify(facts) === key);
    const distinct = (values: (string | undefined)[]): string => [...new Set(values.filter(Boolean))].join(", ");
    const more: Fact[] = [
      ["Runs", own.length < used.length ? distinct(own.map(({ name }) => name)) : ""],
      [own[0].rig ? "Port" : "Files", distinct(own.map(({ origin }) => origin))],
      [own[0].rig ? "Recorded" : "Imported", distinct(own.map(({ createdAt }) => createdAt?.slice(0, 10)))],
    ];
    return [...own[0].facts, ...more.filter(([, text]) => text)];
  });
}
