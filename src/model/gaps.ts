/** What stands between the fixed parts of a text. Undefined when the text does not have those parts. */
export function gapsBetween(parts: readonly string[], text: string): string[] | undefined {
  const [first = '', last = ''] = [parts[0], parts.at(-1)];
  if (!text.startsWith(first) || !text.slice(first.length).endsWith(last)) return undefined;
  let rest = text.slice(first.length, text.length - last.length);
  const gaps: string[] = [];
  for (const part of parts.slice(1, -1)) {
    const index = rest.indexOf(part);
    if (index < 0) return undefined;
    gaps.push(rest.slice(0, index));
    rest = rest.slice(index + part.length);
  }
  return [...gaps, rest];
}
