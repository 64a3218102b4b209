/** A user's pattern is compiled and read here, and never run. */
import { conditionsOf, type Entity, type Path } from '../../model/entity.js';
import { isLiteral, parameterText, rowsOf } from '../../model/parameter.js';
import { regexError } from '../../model/text.js';
import { rule } from '../rule.js';
import type { Scope } from '../scope.js';

function* patternsOf(scope: Scope): Generator<{ entity: Entity; path: Path; source: string }> {
  for (const entity of scope.all('trigger')) {
    for (const { condition, path } of conditionsOf(entity)) {
      if (condition.type === 'matchRegex' && isLiteral(condition.arg1))
        yield { entity, path, source: condition.arg1 };
    }
  }
  for (const entity of scope.all('variable', 'remm')) {
    const isAnchored = parameterText(entity, 'fullMatch') === 'true';
    for (const { name, path } of rowsOf(entity, 'map')) {
      if (isLiteral(name)) yield { entity, path, source: isAnchored ? `^${name}$` : name };
    }
  }
}

/** Outside a browser the syntax is RE2's, which has inline flags and `(?P<name>`. */
const re2Error = (source: string) =>
  regexError(source.replace(/\(\?[imsU-]+\)/g, '').replace(/\(\?(P<\w+>|[imsU-]+:)/g, '('));

export const invalidRegex = rule({
  id: 'invalid-regex',
  severity: 'warning',
  summary: 'A regular expression in a trigger or a RegEx table does not compile.',
  *check(scope) {
    for (const { entity, path, source } of patternsOf(scope)) {
      const reason = scope.once(scope.usageContext === 'web' ? regexError : re2Error, source);
      const hint = source.includes('(?i)')
        ? 'Browsers have no (?i): set `ignoreCase: true`.'
        : 'Put a backslash before any of ( ) [ ] * + ? that stands for itself.';
      if (reason) yield { entity, path, message: `has an invalid regex: ${reason}`, hint };
    }
  },
});

/**
 * Whether a repeated group is one repeated character and optional ones, as in `(\w+\s?)+`, with
 * something after it that can fail. Other slow patterns cannot be detected reliably from their
 * text.
 */
function isExponential(source: string): boolean {
  if (regexError(source)) return false;
  const tokens = source.match(/\\[^]|\[(?:\\[^]|[^\]\\])*\]|\(\?:|[^]/g) ?? [];
  // One letter a token: "c" matches a character.
  const shape = tokens
    .map((token) =>
      /^(\(\?:|[()|^$*+?{.])$/.test(token) ? token[0] : /^\\[bB\d]/.test(token) ? '!' : 'c',
    )
    .join('');
  return [...shape.matchAll(/\((?:c[?*])*([c.])[+*](?:c[?*])*\)[+*](\$|c(?![?*{]))/g)].some(
    ({ 0: whole, 1: repeated, 2: next, index }) =>
      next === '$' ? repeated === 'c' : tokens[index + whole.length - 1] !== tokens[index + 1],
  );
}

export const slowRegex = rule({
  id: 'slow-regex',
  severity: 'warning',
  summary: 'A regular expression repeats a repetition, and can freeze the page.',
  contexts: ['web'],
  *check(scope) {
    const message = 'has a regex that takes exponential time on text that almost matches';
    const hint = 'Repeat once: write [\\w\\s]+ for (\\w+\\s?)+.';
    for (const { entity, path, source } of patternsOf(scope)) {
      if (scope.once(isExponential, source)) yield { entity, path, message, hint };
    }
  },
});
