/** A name for MATLAB and SQL that is not yet among `taken` in any letter case, and is then added to it. */
export function identifierFor(text: string, taken: Set<string>, kind = "channel"): string {
  const plain = text.normalize("NFKD").replaceAll(/\p{M}/gu, "").replaceAll(/\W+/g, "_").replaceAll(/^_|_$/g, "");
  const stem = (/^[a-z]/i.test(plain) ? plain : `${kind}${plain}`).slice(0, 28);
  let identifier = stem;
  for (let n = 2; taken.has(identifier.toLowerCase()); n++) identifier = `${stem}_${n}`;
  taken.add(identifier.toLowerCase());
  return identifier;
}
