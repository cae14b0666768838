// The chart of anything against anything.
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { StudyResult } from "../../app/contract/studies.js";
import { campaignPlot, type ChartChoice, chartOptions, usualCharts } from "../../app/presentation/campaign-plot.js";
import { RUN_NUMBER } from "../../app/presentation/run-quantities.js";
import { RUN } from "../../calibration/fit/campaign/levels.js";
import { TOTALS, WEAR } from "../../calibration/model/factors.js";
import { SPEED } from "../../calibration/model/law-terms.js";
import { Button } from "../components/button.js";
import { showToast } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { Empty } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { showScreen } from "../engine/state.js";
import { asTable, openRun } from "../stored-runs/selection.js";
import { choose, isOffered } from "./campaign-bar.js";

/** What the user has chosen. An empty colour is none. */
const picked = signal<Partial<ChartChoice>>({});

/** A choice that these runs do not allow gives way to the usual one. */
function choiceFor(result: StudyResult): ChartChoice {
  const options = chartOptions(result);
  const [usual = { y: "Ktc", x: options.x[0].name }] = usualCharts(result);
  const own = (part: keyof ChartChoice): string | undefined =>
    options[part].find(({ name }) => name === picked.value[part])?.name;
  const x = own("x") ?? usual.x;
  const colour = picked.value.colour === "" ? undefined : (own("colour") ?? usual.colour);
  return { y: own("y") ?? usual.y, x, colour: colour === x ? undefined : colour };
}

export function ChartFields({ result }: { result: StudyResult }): JSX.Element {
  const [options, choice] = [chartOptions(result), choiceFor(result)];
  const field = (part: keyof ChartChoice, label: string, none: (readonly [string, string])[] = []): JSX.Element => (
    <SelectField
      label={label}
      value={choice[part] ?? ""}
      options={[...none, ...options[part].map(({ name, label: shown }) => [name, shown] as const)]}
      onChange={(name) => (picked.value = { ...picked.value, [part]: name })}
    />
  );
  return (
    <div class="row chart-fields">
      {field("y", "Show")}
      {field("x", "against")}
      {field("colour", "coloured by", [["", "nothing"]])}
    </div>
  );
}

/** A coefficient needs a fit at each x, or a function of it. */
function NotFitted({ result, choice: { y, x, colour } }: { result: StudyResult; choice: ChartChoice }): JSX.Element {
  const name = x === "rpm" ? SPEED : x;
  const group = isOffered("groupBy", name) ? name : RUN;
  const fit = (key: "groupBy" | "varyWith", by: string) => (): void => {
    picked.value = { y, x, colour };
    const other = colour === "rpm" ? SPEED : colour;
    if (other && by !== RUN && isOffered("groupBy", other)) choose("groupBy", other);
    choose(key, by);
  };
  const isByRun = [RUN_NUMBER.name, WEAR, ...TOTALS].includes(x) || result.sources.some(({ kind }) => kind !== "means");
  return (
    <Empty title={`${y} has not been fitted for each ${x === RUN_NUMBER.name ? RUN : name} yet`}>
      <div class="row">
        {isOffered("varyWith", name) && (
          <Button label={`Fit a smooth function of ${name}`} class="primary" onClick={fit("varyWith", name)} />
        )}
        {(group !== RUN || isByRun) && <Button label={`Fit each ${group} by itself`} onClick={fit("groupBy", group)} />}
      </div>
    </Empty>
  );
}

export function CampaignChart({ result }: { result: StudyResult }): JSX.Element {
  const choice = choiceFor(result);
  const spec = useMemo(() => campaignPlot(result, choice), [result, choice.y, choice.x, choice.colour]);
  const open = (place: number): void => {
    const { id, name } = result.study.runs[place];
    if (id === undefined) return showToast({ message: `${name} is typed means, and has no recording to open.` });
    openRun(id);
    asTable.value = false;
    showScreen("Runs");
  };
  return spec.series.length > 0 ? <Plot spec={spec} onRun={open} /> : <NotFitted {...{ result, choice }} />;
}
