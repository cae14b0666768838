// The reports of a tap test and of a stability chart.
import type { ResponseTable } from "../../calibration/dynamics/dynamometer/response-table.js";
import type { ToolMode } from "../../calibration/dynamics/tool-tip.js";
import type { ForceSource } from "../../calibration/prediction/planned-cut.js";
import type { Lobes, LobesRequest, SavedDirection, SavedTip, TapResult } from "../contract/dynamics.js";
import { describeResponse, type Fact } from "../presentation/calibration-text.js";
import { describePlacing, describeTool, inMillimetres } from "../presentation/conditions-text.js";
import { adviceNote, bestSpeedTable, describeSource, limitTable, lobePlot } from "../presentation/lobe-views.js";
import { formatNumber } from "../presentation/numbers.js";
import { plotToSvg } from "../presentation/plot-svg.js";
import type { PlotSpec } from "../presentation/plot.js";
import {
  coherencePlot,
  describeDelay,
  describeDynamometerDelay,
  fitPlot,
  hitPlots,
  hitTable,
  modeTable,
  responsePlot,
} from "../presentation/tap-views.js";
import { factList, section, table, textElement } from "./markup.js";
import { page, warningNotes, WIDTH } from "./page.js";

const figure = (plot: PlotSpec, height: number): string => `<figure>${plotToSvg(plot, WIDTH, height)}</figure>`;
const paragraphs = (...texts: string[]): string => texts.map((text) => textElement("p", text)).join("\n");

const HITS =
  "Double, clipped and incomplete hits were refused. The rest were averaged as H1: the cross spectrum of hammer and response, over the hammer's own.";
const MODES =
  "Real modes, two residual terms and the sensor's delay were fitted to the receptance, which is displacement over force, by weighted least squares. " +
  "A ± is half of a 95 % interval, from a fit to each hit by itself.";
const RESPONSE =
  "The response was scaled to read truly at 0 Hz, so that its inverse changes no mean force. The band ends where that inverse " +
  "would raise the noise sixfold, or before the hammer's spectrum runs out.";
const LOBES = {
  exact:
    "At each speed, the limit is the least depth at which a small vibration grows from one tooth to the next. The cutter's shape, " +
    "helix and pitch are modelled. Hopf chatter has a frequency of its own; flip chatter repeats with every second tooth.",
  "zero-order": "The limit follows Altintas and Budak (1995), from the mean directions of the force.",
};
const BAND =
  "The band joins the doubt in the coefficients and the scatter of the taps: the chart was solved again at both ends of each.";

export function responseSection(response: ResponseTable, delay = ""): string {
  return section(
    "The dynamometer's response",
    factList([["Compensation", describeResponse(response)], ...(delay ? [["Delay", delay] as Fact] : [])]),
    figure(responsePlot(response), 420),
  );
}

function modeParts(modes: ToolMode[], test: SavedDirection["test"]): string[] {
  if (!test) return [table(modeTable(modes))];
  const used = test.hits.filter(({ cause }) => !cause).length;
  const facts: Fact[] = [
    ["From", test.hits.length > 0 ? `${used} of ${test.hits.length} hits` : "a finished response"],
    ["Fitted band", `${test.band.map(Math.round).join(" to ")} Hz`],
    ["Misfit", `${formatNumber(100 * test.misfit, 2)} %`],
  ];
  if (test.delay !== undefined) facts.push(["Delay", describeDelay(test.delay)]);
  return [table(modeTable(modes)), factList(facts), figure(fitPlot(test, modes), 400)];
}

export function tapReportHtml(result: TapResult): string {
  const halves = result.hits.map(
    (hit, i) =>
      `<div class="halves">${hitPlots(hit, result.traces[i])
        .map((plot) => plotToSvg(plot, WIDTH / 2, 170))
        .join("")}</div>`,
  );
  const coherence = result.of === "dynamometer" ? coherencePlot(result.response, result.coherence) : undefined;
  return page(
    result.of === "dynamometer" ? "Tap test of the dynamometer" : "Tap test of the tool",
    "Tap test report",
    result.simulated && "These taps are simulated, and describe no real machine.",
    [
      result.of === "nothing" && textElement("p", result.fault, "verdict unusable"),
      result.of === "tool" && section("Modes", ...modeParts(result.modes, result)),
      result.of === "dynamometer" && responseSection(result.response, describeDynamometerDelay(result)),
      coherence !== undefined && coherence.series.length > 0 && figure(coherence, 200),
      section("Warnings", warningNotes(result.warnings)),
      result.hits.length > 0 &&
        section(
          "Hits",
          table(hitTable(result.hits, result.of === "dynamometer" ? result.along : undefined)),
          ...halves,
        ),
      section(
        "Method",
        paragraphs(...(result.hits.length > 0 ? [HITS] : []), result.of === "dynamometer" ? RESPONSE : MODES),
      ),
    ],
  );
}

export function lobeReportHtml(
  lobes: Lobes,
  source: ForceSource,
  {
    tool,
    cut,
    toolTip,
    spindle = {},
    tip,
  }: Pick<LobesRequest, "tool" | "cut" | "toolTip" | "spindle"> & { tip?: SavedTip },
): string {
  const { limits, cuts } = lobes;
  const most = [
    spindle.maxRpm && `${spindle.maxRpm} rpm`,
    spindle.power && `${spindle.power} kW`,
    spindle.torque && `${spindle.torque} N·m`,
  ];
  const facts: Fact[] = [
    ["Tool", describeTool(tool)],
    ["Cut", `${describePlacing(cut)}, ${inMillimetres(lobes.feed, "mm/tooth")}`],
    ["Forces from", describeSource(source)],
    ["Spindle", most.filter(Boolean).join(", ") || "no limits given"],
  ];
  const recorded = table({
    title: "Recorded cuts",
    rows: cuts,
    columns: [
      { header: "Run", value: ({ name }) => name },
      { header: "Speed", unit: "rpm", value: ({ rpm }) => rpm },
      { header: "Depth", unit: "mm", value: ({ depth }) => depth },
      { header: "Found", value: ({ chatters }) => (chatters === null ? "unclear" : chatters ? "chatters" : "stable") },
    ],
  });
  return page(
    tip ? `Stability of ${tip.name}` : "Stability lobes",
    "Stability report",
    lobes.simulated && "This chart rests on simulated data, and describes no real cut.",
    [
      limits.length > 20 ? figure(lobePlot(lobes), 380) : section("Limits", table(limitTable(limits))),
      lobes.best.length > 0 &&
        section("Best speeds", table(bestSpeedTable(lobes)), textElement("p", adviceNote(lobes), "muted")),
      section("Warnings", warningNotes(lobes.warnings)),
      section("Conditions", factList(facts)),
      cuts.length > 0 && section("Recorded cuts", recorded),
      ...(["x", "y"] as const).map((axis) => {
        const modes = toolTip[axis] ?? [];
        return modes.length > 0 && section(`Modes in ${axis}`, ...modeParts(modes, tip?.[axis]?.test));
      }),
      section(
        "Method",
        paragraphs(
          [LOBES[lobes.method], ...(limits[0].low === undefined ? [] : [BAND])].join(" "),
          lobes.ignored.join(" "),
        ),
      ),
    ],
  );
}
