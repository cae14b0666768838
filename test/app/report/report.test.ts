import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { withJob } from "../../../app/runtime/job.js";
import { reportHtml } from "../../../app/report/report.js";
import { fitStudy, measureStudy } from "../../../app/studies/calibrate-study.js";
import { readStudyFile } from "../../../app/formats/study/study-file.js";
import { expectAccessible } from "../../support/app.js";
import { launchChromium } from "../../support/chromium.js";
import { skipLoudly } from "../../support/skip.js";
import { copyOfExample, scratchFile } from "../studies/studies.js";

const MARKUP = `</title></svg><i id="stray">"A" & 'B'</i>`;

it("stands by itself, keeps markup in names as text, and fits the width of a page", async (context) => {
  const { path, study, save } = copyOfExample();
  study.name = study.material = study.runs[0].name = MARKUP;
  study.runs[0].role = "check";
  study.runs[1].name = "long".repeat(50);
  study.runs[2].simulated = false;
  save();
  const result = await withJob({}, (job) => fitStudy(measureStudy(readStudyFile(path), job)));

  const browser = await launchChromium().catch((error: Error) => skipLoudly(context, error.message));
  onTestFinished(() => browser.close());
  // The printable width of A4.
  const page = await browser.newPage({ viewport: { width: 718, height: 1000 } });
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(scratchFile("report.html", reportHtml(result))).href);
  await page.emulateMedia({ media: "print" });

  expect(requests).toHaveLength(1);
  expect(await page.locator("h2").allTextContents()).toEqual([
    "Coefficients",
    "Refined coefficients",
    "Warnings",
    "Conditions",
    "Rig",
    "Mean forces",
    "Errors",
    "Model over measurement",
    "Method",
  ]);
  expect(await page.locator("#stray, script").count()).toBe(0);
  expect(await page.title()).toBe(`${MARKUP} (simulated)`);
  const text = await page.locator("body").textContent();
  for (const part of ["SIMULATED.", "mixed-simulated", `${MARKUP} (check run, simulated)`, "below the calibrated"])
    expect(text).toContain(part);
  expect(text).not.toMatch(/NaN|undefined|null/);
  const ktc = await page.locator("tr", { hasText: "Ktc" }).locator("td.number").allTextContents();
  expect(ktc.map(Number)).toEqual(
    [result, result.refined!]
      .flatMap(({ coefficients, intervals }) => [coefficients.Ktc!, ...intervals.Ktc!])
      .map((value) => expect.closeTo(value, 0)),
  );
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(718);
  await expectAccessible(page);
});
