import { expect, it } from "vitest";
import { settleCut } from "../../../calibration/model/noted-cut.js";
import { cutFromName } from "../../../app/presentation/conditions-from-name.js";

it.each([
  ["6-n6000f300ap3ae25", { rpm: 6000, tableFeed: 300, depth: 3, width: 25 }],
  ["Al7075_8000rpm_fz0p05_ap1,5_ae0.5_down", { rpm: 8000, feed: 0.05, depth: 1.5, width: 0.5, direction: "down" }],
  ["S12000 F0.08 ap200um conventional", { rpm: 12_000, feed: 0.08, depth: 0.2, direction: "up" }],
  ["depth-3mm", { depth: 3 }],
  ["ap2mmae5mm", { depth: 2, width: 5 }],
  ["n6000rpm_2", { rpm: 6000 }],
  ["run600_setup_fz005_n3_f2_map4", {}],
  ["2026-12-20 steel 1045", {}],
])("the name %s proposes %j", (name, cut) => expect(cutFromName(name)).toEqual(cut));

it("a table feed becomes the feed per tooth only once the flutes are known, and a full width a slot", () => {
  const noted = { rpm: 6000, tableFeed: 300, width: 25 };
  expect(settleCut(noted)).toEqual({ rpm: 6000, width: 25 });
  expect(settleCut(noted, { flutes: 2, diameter: 25 })).toEqual({ rpm: 6000, feed: 0.025 });
});
