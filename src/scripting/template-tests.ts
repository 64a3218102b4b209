import { isMap, isScalar, isSeq, LineCounter, parseDocument, Scalar } from 'yaml';
import type { Section } from '../model/template.js';
import type { CodeProblem } from './javascript.js';

/** A line of test code, and where it stands in the `.tpl`. */
interface CodeLine {
  text: string;
  line: number;
}

export interface TemplateScenario {
  name: string;
  line: number;
  /** The setup and then the scenario, which share a scope. */
  code: CodeLine[];
}

/** Reads the YAML of a `___TESTS___` section. */
export function readScenarios(tests: Section): TemplateScenario[] | CodeProblem {
  const lineCounter = new LineCounter();
  const { contents, errors } = parseDocument(tests.text, { lineCounter, prettyErrors: false });
  const lineAt = (offset = 0) => tests.line - 1 + lineCounter.linePos(offset).line;
  const unreadable = (message: string, offset?: number) => ({
    line: lineAt(offset),
    message: `The tests cannot be read: ${message}`,
  });
  if (errors[0]) return unreadable(errors[0].message, errors[0].pos[0]);
  if (contents === null) return [];

  // Only a literal block keeps the code's lines; other styles are placed at their start.
  function codeLines(node: unknown): CodeLine[] {
    if (!isScalar(node) || typeof node.value !== 'string') return [];
    const first = lineAt(node.range?.[0]);
    const literal = node.type === Scalar.BLOCK_LITERAL;
    return node.value
      .split(/\r\n|[\n\r\u2028\u2029]/)
      .map((text, index) => ({ text, line: literal ? first + 1 + index : first }));
  }

  const list = isMap(contents) ? contents.get('scenarios', true) : undefined;
  if (isScalar(list) && list.value === null) return [];
  if (!isMap(contents) || !isSeq(list)) return unreadable('they need a list named scenarios');
  const setup = codeLines(contents.get('setup', true));
  const scenarios: TemplateScenario[] = [];
  for (const [index, item] of list.items.entries()) {
    if (!isMap(item) || typeof item.get('code') !== 'string') {
      const offset = (item as Scalar).range?.[0];
      return unreadable(`scenario ${index + 1} needs a name, and its code as text`, offset);
    }
    const name = item.get('name', true);
    scenarios.push({
      name: (isScalar(name) && name.source) || `Scenario ${index + 1}`,
      line: lineAt(item.range?.[0]),
      code: [...setup, ...codeLines(item.get('code', true))],
    });
  }
  return scenarios;
}
