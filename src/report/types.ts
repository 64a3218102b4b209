import { Document, isCollection, visit } from 'yaml';
import { KINDS } from '../model/kinds.js';
import { printable } from '../model/text.js';
import {
  sentencesOf,
  type ParameterDescription,
  type TypeDescription,
  type TypeSummary,
} from '../model/types/description.js';
import { groupBy } from './format/group-by.js';
import type { Style } from './format/style.js';
import { textTable } from './format/table.js';

const WIDTH = 100;

const indented = (text: string, by = '  ') => text.replace(/^(?=.)/gm, by);
const wrapped = (text: string, width: number) =>
  text.replace(new RegExp(`(?=.{${width + 1}})(.{1,${width}}) `, 'g'), '$1\n');

function containersText({ containers }: TypeSummary): string {
  const names = containers?.map((one) => (/^(android|ios)/.test(one) ? 'app' : one));
  return names ? [...new Set(names)].join(', ') : 'all';
}

export function typeListText(types: readonly TypeSummary[], { colour }: Style): string {
  return groupBy(types, ({ kind }) => kind)
    .map((members) => {
      const { list } = KINDS[members[0].kind];
      const rows = members.map((one) => [
        one.name,
        containersText(one),
        one.retired ? `${one.title} (retired)` : one.title,
      ]);
      return `${colour.bold(list)}\n${indented(textTable(rows))}`;
    })
    .join('\n\n');
}

function parameterText(parameter: ParameterDescription, style: Style): string {
  const { key, type, required, when, columns = [] } = parameter;
  const need = when ? ', required where it applies' : ', required';
  const heading = `${style.colour.bold(printable(key))} (${type}${required ? need : ''})`;
  const about = wrapped(printable(sentencesOf(parameter).join(' ')), WIDTH - 10);
  const explained = columns.filter((column) => sentencesOf(column).length > 0);
  const lines = [about, ...explained.map((column) => parameterText(column, style))];
  return [heading, ...lines.filter(Boolean).map((line) => indented(line, '    '))].join('\n');
}

function exampleText({ example }: TypeDescription): string {
  const document = new Document(example, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = !list.items.some(isCollection);
    },
  });
  const options = { singleQuote: true, flowCollectionPadding: false, lineWidth: 0 };
  return document.toString(options).trimEnd().split('\n').map(printable).join('\n');
}

export function typeText(type: TypeDescription, style: Style): string {
  const { kind, name, code, title, parameters, retired, partial, needsOneOf } = type;
  const section = (heading: string, members: ParameterDescription[]) =>
    members.length > 0 &&
    `${heading}\n${indented(members.map((one) => parameterText(one, style)).join('\n'))}`;
  const coded = code && code !== name ? ` GTM's code: ${code}.` : '';
  const notes = [
    `${style.colour.bold(printable(name))}: ${title}, a ${KINDS[kind].noun}. Containers: ${containersText(type)}.${coded}`,
    retired && `It is retired. ${retired}`,
    needsOneOf && `It needs ${needsOneOf.join(' or ')}.`,
    kind === 'trigger' && 'As with any trigger, `filter` adds conditions.',
    partial &&
      'GTM has further parameters for it. To learn them, set them in the UI and run `gtmctl pull`.',
  ];
  return [
    notes.filter(Boolean).join('\n'),
    section(
      'Beside `type`:',
      parameters.filter(({ isField }) => isField),
    ),
    section(
      'Under `parameter`:',
      parameters.filter(({ isField }) => !isField),
    ),
    `Example:\n\n${exampleText(type)}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
