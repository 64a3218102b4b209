/** A contract's patterns are users' regular expressions, so they too run in the sandbox. */
export function test(pattern: string, flags: string, text: string): boolean {
  return new RegExp(pattern, flags).test(text);
}
