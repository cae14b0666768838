/** λ: the thinnest chip that an edge still cuts, over its radius (Kouravand and Imani, 2010). */
export const MINIMUM_CHIP_RATIOS = { "Stainless 316": 0.35, "Al 6061": 0.4 } as const;

/** λ for a material's name as people write it. Without a published value, that of stainless 316. */
export function minimumChipRatio(material = ""): number {
  return MINIMUM_CHIP_RATIOS[/6061|^\s*al(u|\b)/i.test(material) ? "Al 6061" : "Stainless 316"];
}
