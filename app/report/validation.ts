import type { StudyValidation } from "../contract/validation.js";
import { describeCut, describeTool } from "../presentation/conditions-text.js";
import { plotToSvg } from "../presentation/plot-svg.js";
import {
  describeCurves,
  ERRORS_MEAN,
  modelMeansPlot,
  modelsPlot,
  modelTable,
  modelWarnings,
} from "../presentation/validation-views.js";
import { factList, givenFacts, section, table, textElement } from "./markup.js";
import { page, warningNotes, WIDTH } from "./page.js";
import { rigFacts } from "./rig-facts.js";

const RANKING =
  "Models are ranked on the runs and axes that they all have, and of those on the runs that none was fitted on, if there " +
  "are any. A lead counts if it exceeds the standard error of the measurement, and if its 95 % interval from run to run " +
  "lies above zero.";

export function modelsSection(validation: StudyValidation): string {
  const { runs, sources, summary, simulated } = validation;
  const figures = runs.map(({ cut }, run) => {
    const plot = modelsPlot(validation, run, { simulated: sources[run].simulated });
    const caption = textElement(
      "figcaption",
      [`${describeCut(cut)}.`, ...describeCurves(validation, run)].join(" "),
      "muted",
    );
    return plot && `<figure>${plotToSvg(plot, WIDTH, 440)}${caption}</figure>`;
  });
  return section(
    "Models compared",
    textElement("p", summary),
    ...modelWarnings(validation).map((each) => warningNotes([each])),
    table(modelTable(validation)),
    textElement("p", `${ERRORS_MEAN} ${RANKING}`, "muted"),
    `<figure>${plotToSvg(modelMeansPlot(validation, simulated), WIDTH, 340)}</figure>`,
    ...figures,
  );
}

/** For a study that has no fit of its own. Lengths are in mm. */
export function validationReportHtml(validation: StudyValidation): string {
  const { study, simulated, warnings } = validation;
  const facts = givenFacts({
    Operator: study.operator,
    Machine: study.machine,
    Comments: study.comments,
    Material: study.material,
    Tool: describeTool(study.tool),
    Axes: study.axes,
  });
  return page(
    study.name || "Models against measured forces",
    "Validation report",
    simulated && "These runs are simulated, and prove no model.",
    [
      modelsSection(validation),
      section("Warnings about the runs", warningNotes(warnings)),
      section("Conditions", factList(facts)),
      section("Rig", ...rigFacts(validation).map(factList)),
    ],
  );
}
