// The groups' warnings, as those of the whole.
import { groupBy } from "../../group-by.js";
import { say } from "../../phrase.js";
import { isFault, isNote, listed } from "../../verdict.js";
import { cureOf, messageOf, type Warning, warning } from "../../warnings.js";
import type { CalibratedRun, Group } from "../result.js";
import { nameOfGroup } from "./levels.js";

/** What several groups are warned of is said once. A fault makes the whole unusable only where no group is left to use. */
export function warningsOfGroups(groups: Group[], runs: CalibratedRun[]): Warning[] {
  const someAreSound = groups.some(({ verdict }) => verdict.level !== "unusable");
  const all = groups.flatMap((group) => group.warnings.map((raised) => ({ group, raised })));
  const alike = groupBy(all, ({ raised }) =>
    JSON.stringify([raised.code, isFault(raised), isNote(raised), raised.proposal?.axes, raised.proposal?.tool]),
  );
  const merged = [...alike.values()].map((same): Warning => {
    const [{ group, raised }] = same.toSorted((a, b) => (b.raised.moves ?? 0) - (a.raised.moves ?? 0));
    const { code, message: _message, wording: _wording, run: _run, runs: _runs, ...details } = raised;
    const others = [...new Set(same.map((each) => each.group))].filter((other) => other !== group);
    const rest =
      others.length > 0
        ? ` The like holds for ${listed(others.map(({ factors }) => nameOfGroup(factors).replaceAll(", ", " with ")))}.`
        : "";
    const places = [...new Set(same.flatMap(({ raised: each }) => each.runs ?? each.run ?? []))];
    const cuts = same.flatMap((each) => each.raised.proposal?.cuts ?? []);
    return warning(code, say`In ${nameOfGroup(group.factors)}: ${messageOf(raised)}${rest}`, {
      ...details,
      cure: say`${cureOf(raised)}`,
      ...(places.length > 1 ? { runs: places } : places.length > 0 && { run: places[0] }),
      ...(cuts.length > 0 && { proposal: { ...raised.proposal, cuts } }),
      ...(someAreSound && isFault(raised) && { severity: "doubt" }),
    });
  });
  const grouped = new Set(groups.flatMap((group) => (group.model ? group.runs : [])));
  const alone = runs.flatMap(({ role, name }, i) => (role === "check" && !grouped.has(i) ? name : []));
  const message = `No fitted run shares the group of ${listed(alone)}, so the fit of all runs together predicts that.`;
  return [...merged, ...(alone.length > 0 ? [warning("no-group", message)] : [])];
}
