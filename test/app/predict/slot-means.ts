const SCATTER = [0.8, -1.1, 0.2, 0.9, -0.6];

/** A study of five slots whose mean forces lie on straight lines, give or take a newton. */
export function slotMeans() {
  const runs = [0.02, 0.03, 0.04, 0.05, 0.06].map((feed, i) => ({
    feed,
    mean: [-600 * feed - 30 + SCATTER[i], 2000 * feed + 30 - SCATTER[i], -500 * feed - 4 + SCATTER[4 - i]],
  }));
  return {
    material: "Steel",
    tool: { shape: "flat" as const, diameter: 6, flutes: 4 },
    cut: { rpm: 5000, depth: 1 },
    runs: runs as { feed: number; mean: [number, number, number?] }[],
  };
}
