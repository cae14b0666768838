import { LAW_KEYS, LAWS } from "../../calibration/model/laws/index.js";
import type { CalibratedRun, RunComparison } from "../../calibration/fit/result.js";
import type { Verdict } from "../../calibration/verdict.js";
import { warning } from "../../calibration/warnings.js";
import {
  compensationPlot,
  feedPlot,
  parityPlot,
  residualPlot,
  revolutionPlot,
} from "../presentation/calibration-plots.js";
import { coefficientTable, errorTable, lawTables, refinedTable, runTable } from "../presentation/calibration-tables.js";
import { describeRefined, type Fact, findingsOf, termsOf } from "../presentation/calibration-text.js";
import { describeCut, describeTool, inMillimetres } from "../presentation/conditions-text.js";
import { cutterSvg } from "../presentation/cutter-svg.js";
import { plotToSvg } from "../presentation/plot-svg.js";
import type { StudyResult } from "../contract/studies.js";
import type { StudyValidation } from "../contract/validation.js";
import { VERDICT_NAMES } from "../presentation/verdict-text.js";
import { campaignSections } from "./campaign.js";
import { responseSection } from "./dynamics.js";
import { factList, givenFacts, section, table, textElement } from "./markup.js";
import { methodText } from "./method.js";
import { page, warningNotes, WIDTH } from "./page.js";
import { partSection } from "./part.js";
import { rigFacts } from "./rig-facts.js";
import { modelsSection } from "./validation.js";
import { inRotatingAxes, measuredTorquePlot, torqueTable } from "../presentation/torque-views.js";

function verdictNote({ level, summary }: Verdict): string {
  return `<p class="verdict ${level}">${textElement("b", `${VERDICT_NAMES[level]}.`)} ${textElement("span", summary)}</p>`;
}

/** What the study says of who cut, and where. */
function details({ operator, machine, comments }: StudyResult["study"]): string {
  const facts = givenFacts({ Operator: operator, Machine: machine, Comments: comments });
  return facts.length > 0 ? `<div class="details">${factList(facts)}</div>` : "";
}

function conditions(result: StudyResult): string {
  const { tool, material } = result.study;
  const optional = (label: string, value: number | undefined, unit: string): Fact[] =>
    value ? [[label, inMillimetres(value, unit)]] : [];
  const facts: Fact[] = [
    ["Material", material ?? "not given"],
    ["Tool", describeTool(tool)],
    ...optional("Rake", tool.rake, "degrees"),
    ...optional("Corner centre Rr", tool.cornerCentreRadial, "mm"),
    ...optional("Corner centre Rz", tool.cornerCentreAxial, "mm"),
    ...optional("Edge radius", tool.edgeRadius, "mm"),
    ...optional("Given eccentricity", tool.runout?.eccentricity, "mm"),
    ...termsOf(result),
  ];
  return `<div class="halves">${factList(facts)}${cutterSvg(tool, result.runs.find(({ role }) => role === "fit")?.cut)}</div>`;
}

function coefficients(result: StudyResult): string {
  const laws = lawTables(result);
  const linear = `<div>${textElement("h3", "Linear edge-force model")}${table(coefficientTable(result))}</div>`;
  const others = laws.map((law) => `<div>${textElement("h3", law.table.title)}${table(law.table)}</div>`).join("");
  const verdicts = laws.map(({ key, verdict }): Fact => [LAWS[key].effect, verdict]);
  return `<div class="halves">${linear}${others}</div>${factList([...findingsOf(result), ...verdicts])}`;
}

function refinedSection({ refined }: StudyResult): string {
  if (!refined?.allowsFor.length) return "";
  const shown = refinedTable(refined);
  return section(shown.title, `<div class="halves">${table(shown)}${textElement("p", describeRefined(refined))}</div>`);
}

function revolutionFigure(
  run: CalibratedRun,
  simulated: boolean,
  oblique: RunComparison | undefined,
  mounting?: number,
): string {
  const marks = [run.role === "check" && "check run", simulated && "simulated"].filter(Boolean);
  const title = run.name + (marks.length > 0 ? ` (${marks.join(", ")})` : "");
  const compensation = compensationPlot(run);
  const asRead = mounting !== undefined && {
    ...revolutionPlot(inRotatingAxes(run, mounting)),
    title: "In the dynamometer's own axes",
  };
  const torque = measuredTorquePlot(run);
  return [
    "<figure>",
    plotToSvg({ ...revolutionPlot(run, { oblique }), title }, WIDTH, 280),
    plotToSvg(residualPlot(run, { oblique }), WIDTH, 170),
    compensation.series.length > 0 ? plotToSvg(compensation, WIDTH, 220) : "",
    ...[asRead, torque].map((plot) => (plot ? plotToSvg(plot, WIDTH, 200) : "")),
    textElement("figcaption", [`${describeCut(run.cut)}.`, ...run.outOfRange].join(" "), "muted"),
    "</figure>",
  ].join("");
}

/** Lengths are in mm. */
export function reportHtml(result: StudyResult, validation?: StudyValidation): string {
  const { study, runs, sources, oblique, warnings } = result;
  const title = study.name || "Cutting coefficients";
  const feedLines = result.lines.filter((lines) => new Set(lines.runs.map((i) => runs[i].cut.feed)).size > 1);
  const laws = LAW_KEYS.filter((key) => result[key]);
  const meanPlots = feedLines.flatMap((lines) =>
    (laws.length > 0 ? laws : [undefined]).map((law) => feedPlot(result, lines, law)),
  );
  if (feedLines.length !== 1 || result.lines.length > 1) meanPlots.push(parityPlot(result));
  const outside = runs.flatMap(({ name, role, outOfRange }) =>
    role === "check" && outOfRange.length > 0 ? [warning("out-of-range", `${name}: ${outOfRange.join(" ")}`)] : [],
  );
  const revolutions = runs.map(
    (run, i) =>
      run.revolution &&
      run.role !== "excluded" &&
      revolutionFigure(run, sources[i].simulated, oblique?.runs[i], result.mounting),
  );
  const torque = torqueTable(result);
  const simulated = result.simulated && "This calibration rests on simulated runs, and describes no real material.";
  return page(title, "Calibration report", simulated, [
    verdictNote(result.verdict),
    details(study),
    campaignSections(result),
    section(result.groups ? "Coefficients of all runs together" : "Coefficients", coefficients(result)),
    refinedSection(result),
    section("Warnings", warningNotes(warnings) || textElement("p", "None.")),
    section("Conditions", conditions(result), table(runTable(result))),
    section("Rig", ...rigFacts(result).map(factList)),
    result.ringing?.source === "response" && responseSection(result.ringing.response),
    section("Mean forces", ...meanPlots.map((plot) => `<figure>${plotToSvg(plot, WIDTH, 340)}</figure>`)),
    section(
      "Errors",
      table(errorTable(result)),
      torque ? textElement("h3", torque.title) + table(torque) : "",
      warningNotes(outside),
    ),
    oblique
      ? section(errorTable(result, oblique).title, table(errorTable(result, oblique)), warningNotes(oblique.warnings))
      : "",
    validation ? modelsSection(validation) : "",
    ...runs.map(partSection),
    section("Model over measurement", ...revolutions),
    section("Method", methodText(result)),
  ]);
}
