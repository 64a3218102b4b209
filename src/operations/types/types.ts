import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { typeCode, typeInfo, TYPES } from '../../model/catalogue.js';
import { suggestType } from '../../model/types/suggest.js';
import { ofKind, type Entity, type Kind } from '../../model/entity.js';
import { own } from '../../model/objects.js';
import { UserError } from '../../model/problem.js';
import { parseTemplate } from '../../model/template.js';
import { didYouMean } from '../../model/text.js';
import {
  describeParameters,
  type TypeDescription,
  type TypeSummary,
} from '../../model/types/description.js';
import { templateInfo } from '../../model/types/template-info.js';
import type { TypeInfo } from '../../model/types/type-info.js';
import {
  DEFAULT_CONFIG,
  readTargets,
  type Config,
  type DefinitionOptions,
} from '../definitions.js';
import { perform, type Run } from '../run.js';
import { templateExample, typeExample } from './example.js';

export interface TypesOptions extends DefinitionOptions {
  /** The definitions whose custom templates count as types. Default: `containers`, if it exists. */
  config?: Config;
}

export interface Types {
  /** The types that the name stands for. */
  described: TypeDescription[];
  /** With no name, all types; else the others that have it in their name, or in a parameter's. */
  listed: TypeSummary[];
}

interface Entry {
  summary: TypeSummary;
  parameters: TypeInfo['parameters'];
  isNamed(name: string): boolean;
  describe(): TypeDescription;
}

const TEMPLATE_KINDS: Record<string, Kind> = { MACRO: 'variable', CLIENT: 'client' };

const details = ({ parameters, partial, needsOneOf }: TypeInfo) => ({
  parameters: describeParameters(parameters),
  partial: Boolean(partial),
  needsOneOf,
});

function typeEntry(kind: Kind, code: string): Entry[] {
  const info = typeInfo({ kind, type: code });
  if (!info) return [];
  const { alias: name = code, title, contexts: containers, retired } = info;
  const summary = { kind, name, code, title, containers, retired };
  return [
    {
      summary,
      parameters: info.parameters,
      isNamed: (written) => typeCode(kind, written) === code,
      describe: () => ({ ...summary, ...details(info), example: typeExample(kind, code, info) }),
    },
  ];
}

function templateEntry(template: Entity): Entry {
  const { name, templateData } = template;
  const kind = own(TEMPLATE_KINDS, String(parseTemplate(templateData ?? '').info.type)) ?? 'tag';
  const info = templateInfo(template);
  const summary = { kind, name, title: 'Custom template', containers: info?.contexts };
  return {
    summary,
    parameters: info?.parameters ?? [],
    isNamed: (written) => written === name,
    describe() {
      if (info) return { ...summary, ...details(info), example: templateExample(kind, name, info) };
      throw new UserError(
        `The fields of the template "${name}" cannot be read.`,
        templateData === undefined
          ? 'Give it a `file`, as `gtmctl gallery add` does.'
          : 'Run `gtmctl validate` to see what is wrong with its file.',
      );
    },
  };
}

/** A definition with errors still gives its templates: its author may be looking for the fix. */
async function templatesOf(options: TypesOptions, run: Run): Promise<Entity[]> {
  const { config } = options;
  const isDefault = config === undefined || (Array.isArray(config) && config.length === 0);
  if (isDefault && !existsSync(resolve(run.cwd, DEFAULT_CONFIG))) return [];
  try {
    const { targets, problems } = await readTargets(config, options, run, 'read');
    if (targets.length === 0 && problems.length > 0) throw new UserError(problems);
    const templates = targets.flatMap(({ entities }) => ofKind(entities, 'template'));
    return [...new Map(templates.map((template) => [template.name, template])).values()];
  } catch (cause) {
    if (!isDefault || !(cause instanceof UserError)) throw cause;
    run.warn(cause.problems.map((problem) => ({ ...problem, severity: 'warning' })));
    return [];
  }
}

function unknownType(name: string, kinds: Kind[], templates: Entity[]): UserError {
  const hint =
    didYouMean(
      name,
      templates.map((template) => template.name),
    ) ??
    kinds.map((kind) => suggestType(kind, name)).find(Boolean) ??
    '`gtmctl types` lists them. Most vendors have a template: see `gtmctl gallery add`.';
  return new UserError(`No type, and no template of the definitions, is called "${name}".`, hint);
}

/** By name, and only where no name has the word, by the keys of the parameters. */
function search(entries: Entry[], word: string): Entry[] {
  const hasWord = (text: string) => text.toLowerCase().includes(word.toLowerCase());
  const byName = entries.filter(({ summary }) => hasWord(`${summary.name} ${summary.title}`));
  if (byName.length > 0) return byName;
  return entries.filter(({ parameters }) =>
    parameters.some(({ key, hidden }) => !hidden && hasWord(key)),
  );
}

/** Lists the types, or describes those of one name. `trigger:customEvent` picks one kind. */
export function types(name?: string, options: TypesOptions = {}): Promise<Types> {
  return perform(options, async (run) => {
    const allKinds = Object.keys(TYPES) as Kind[];
    const only = allKinds.find((kind) => name?.startsWith(`${kind}:`));
    const [kinds, wanted] = only ? [[only], name?.slice(only.length + 1)] : [allKinds, name];
    const templates = await templatesOf(options, run);
    const entries = [
      ...kinds.flatMap((kind) =>
        Object.keys(TYPES[kind] ?? {}).flatMap((code) => typeEntry(kind, code)),
      ),
      ...templates.map(templateEntry).filter(({ summary }) => kinds.includes(summary.kind)),
    ];
    if (!wanted) return { described: [], listed: entries.map(({ summary }) => summary) };

    const named = entries.filter((entry) => entry.isNamed(wanted));
    const similar = search(entries, wanted);
    const described = named.length === 0 && similar.length === 1 ? similar : named;
    // A code such as `c` is in nearly every name.
    const isCode = named.some(({ summary }) => summary.code === wanted && summary.name !== wanted);
    const listed = isCode ? [] : similar.filter((entry) => !described.includes(entry));
    if (described.length + listed.length === 0) throw unknownType(wanted, kinds, templates);
    return {
      described: described.map((entry) => entry.describe()),
      listed: listed.map(({ summary }) => summary),
    };
  });
}
