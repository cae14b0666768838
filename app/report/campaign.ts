// A campaign's part of the report.
import type { StudyResult } from "../contract/studies.js";
import { campaignPlot, usualCharts } from "../presentation/campaign-plot.js";
import {
  describeCentres,
  functionFacts,
  groupTable,
  ratioTable,
  withIntervals,
} from "../presentation/campaign-tables.js";
import { plotToSvg } from "../presentation/plot-svg.js";
import { factList, section, table, textElement } from "./markup.js";
import { WIDTH } from "./page.js";

export function campaignSections(result: StudyResult): string {
  const { groups, differences = [], model } = result;
  if (!groups && !model.terms) return "";
  const plots = usualCharts(result).map((choice) => campaignPlot(result, choice));
  const figures = plots.flatMap((plot) =>
    plot.series.length > 0 ? `<figure>${plotToSvg(plot, WIDTH, 340)}</figure>` : [],
  );
  const [centres, functions] = [describeCentres(result), functionFacts(result)];
  const answers = differences.flatMap((each) => [
    textElement("p", each.summary),
    `<div class="halves"><div>${textElement("h3", ratioTable(each).title)}${table(ratioTable(each))}</div></div>`,
  ]);
  return [
    section(
      groups ? "Groups" : "Functions",
      groups ? table(withIntervals(groupTable(groups))) : "",
      centres && textElement("p", centres),
      functions.length > 0 ? factList(functions) : "",
      ...figures,
    ),
    section("Differences", ...answers),
  ].join("\n");
}
