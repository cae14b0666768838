import { z } from "zod";
import { studySchema } from "../../calibration/study.js";
import { runIdSchema } from "./project.js";

const fileRunSchema = studySchema.shape.runs.element;

/** A study as it is written, each field checked by itself. Stored runs may supply the tool, the cuts and the axes. */
export const studyFileSchema = z.strictObject({
  ...studySchema.shape,
  tool: studySchema.shape.tool.optional().describe("Needed unless the runs are stored ones that know their tool"),
  runs: z.array(fileRunSchema).min(1, "needs at least one run").max(1000),
});
export type StudyFile = z.infer<typeof studyFileSchema>;

/** A study within a project. It holds on to a stored run by its `id`, which outlasts renaming and deleting. */
export const projectStudySchema = z.strictObject({
  ...studyFileSchema.shape,
  runs: z.array(fileRunSchema.extend({ id: runIdSchema.optional() })).max(1000),
});
export type ProjectStudy = z.infer<typeof projectStudySchema>;
export type ProjectStudyRun = ProjectStudy["runs"][number];
