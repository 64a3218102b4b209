/** Checks a custom template's file, and that it fits the container and the entities made from it. */
import {
  MOVING_VERSION,
  ofKind,
  type Entities,
  type Entity,
  type Kind,
} from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { getOrAdd, isObject, own } from '../../model/objects.js';
import { UNREADABLE } from '../../model/target.js';
import {
  parseTemplate,
  jsonError,
  parseBlock,
  JSON_SECTIONS,
  type Section,
  type Template,
} from '../../model/template.js';
import { didYouMean } from '../../model/text.js';
import type { Problems } from './problems.js';

const KIND_BY_TYPE: Record<string, Kind> = { TAG: 'tag', MACRO: 'variable', CLIENT: 'client' };
const CODE_SECTIONS = { web: 'SANDBOXED_JS_FOR_WEB_TEMPLATE', server: 'SANDBOXED_JS_FOR_SERVER' };
const SECTIONS = [
  ...JSON_SECTIONS,
  ...Object.values(CODE_SECTIONS),
  'TESTS',
  'NOTES',
  'TERMS_OF_SERVICE',
];

const path = ['templateData'];

const parsed = new WeakMap<Entity, Template | undefined>();

function sourceOf(entity: Entity | undefined): Template | undefined {
  if (entity?.templateData === undefined || entity.templateData === UNREADABLE) return undefined;
  const text = entity.templateData;
  return getOrAdd(parsed, entity, () => parseTemplate(text));
}

const kindOf = ({ info }: Template) => own(KIND_BY_TYPE, String(info.type));

/** The types of container that the template is for. Empty when it does not say. */
function contextsOf({ info, sections, context }: Template): string[] {
  const stated = Array.isArray(info.containerContexts) ? info.containerContexts : [];
  if (stated.length > 0) return stated.map((one) => String(one).toLowerCase());
  return sections.has(CODE_SECTIONS[context]) ? [context] : [];
}

/** Whether the container has templates, and each of them is for a server. */
export function hasOnlyServerTemplates(entities: Entities): boolean {
  const templates = ofKind(entities, 'template').flatMap((one) => sourceOf(one) ?? []);
  return templates.length > 0 && templates.every((one) => contextsOf(one).join() === 'server');
}

function* checkJson(name: string, section: Section): Problems {
  const error = jsonError(section, 'loose');
  const value = parseBlock(section) ?? [];
  if (error) {
    const hint = 'Correct it, or export the template from the GTM editor again.';
    yield {
      message: `has invalid JSON in ___${name}___: ${error.cause}`,
      hint,
      path,
      line: error.line,
    };
  } else if (name !== 'INFO' && !(Array.isArray(value) && value.every(isObject))) {
    const message = `has a ___${name}___ section that is not a list of objects`;
    yield { message, hint: 'Write it as [{ … }, { … }], or as [].', path, line: section.line };
  }
}

function* checkSections({ sections, headings }: Template): Problems {
  const seen = new Set<string>();
  for (const { name, line } of headings) {
    const absent = SECTIONS.filter((one) => !sections.has(one));
    const hint =
      !SECTIONS.includes(name) &&
      (didYouMean(name, absent) ??
        (/^SANDBOXED|PARAM|PERMISSION/.test(name) && `The sections are ${SECTIONS.join(', ')}.`));
    if (hint) yield { message: `has the unknown section ___${name}___`, hint, path, line };
    if (seen.has(name)) {
      const message = `has a second ___${name}___ section, which hides the first`;
      yield { message, hint: 'Join the two.', path, line };
    }
    seen.add(name);
  }
  for (const [name, section] of sections)
    if (JSON_SECTIONS.includes(name)) yield* checkJson(name, section);
}

function* checkInfo(template: Template): Problems {
  const { info, sections, context } = template;
  const line = sections.get('INFO')?.line;
  if (!kindOf(template)) {
    const hint = 'Set "type" in ___INFO___ to TAG, MACRO (a variable) or CLIENT.';
    yield { message: `has the unknown type ${JSON.stringify(info.type)}`, hint, path, line };
  }
  const other = context === 'web' ? 'server' : 'web';
  if (sections.has(CODE_SECTIONS[context]) && contextsOf(template).join() === other) {
    yield {
      message: `is for ${other} containers, but its code is in ___${CODE_SECTIONS[context]}___`,
      hint: `Name the section ___${CODE_SECTIONS[other]}___, or correct "containerContexts".`,
      path,
      line,
    };
  }
}

const sourceProblems = new WeakMap<Entity, ReturnType<typeof listSourceProblems>>();
const listSourceProblems = (template: Template) => [
  ...checkSections(template),
  ...checkInfo(template),
];

export function* checkTemplate(entity: Entity): Problems {
  const { gallery, templateData } = entity;
  if (gallery && !(gallery.owner && gallery.repository && gallery.version)) {
    yield {
      message: 'needs gallery.owner, gallery.repository and gallery.version',
      hint: 'The version is a commit hash: it pins the code that was reviewed.',
      path: ['gallery'],
    };
  } else if (gallery && MOVING_VERSION.test(gallery.version) && !gallery.version.includes('${')) {
    yield {
      message: `has the gallery version "${gallery.version}", which is not a commit hash`,
      hint: 'Run `gtmctl gallery update`, which pins the newest version and saves its code for review.',
      path: ['gallery', 'version'],
    };
  }
  const isOwnCode = !gallery || gallery.isModified;
  if (templateData === undefined && isOwnCode) {
    const hint = 'Add `file: x.tpl`, or `gallery: { owner, repository, version }`.';
    yield { message: 'has no source', hint };
  }
  const template = sourceOf(entity);
  if (!template) return;
  if (template.info.type === undefined) {
    yield {
      message: 'has no readable ___INFO___ section',
      hint: 'Export the template from the GTM editor as a .tpl file.',
      path: ['file'],
    };
  } else if (isOwnCode) yield* getOrAdd(sourceProblems, entity, () => listSourceProblems(template));
}

/** What depends on the rest of the container: its type, and the template that an entity uses. */
export function* checkTemplateUse(
  entity: Entity,
  { entities, usageContext }: { entities: Entities; usageContext: string },
): Problems {
  const source = sourceOf(entity);
  const contexts = source ? contextsOf(source) : [];
  const other = usageContext === 'server' ? 'web' : 'server';
  if (contexts.includes(other) && !contexts.includes(usageContext)) {
    yield {
      message: `is for ${other} containers, and this is a ${usageContext} container`,
      hint: `Use the template's ${usageContext} edition. If this is a ${other} container, set \`usageContext: ${other}\`.`,
      path: ['file'],
    };
  }
  if (entity.template === undefined) return;
  const used = sourceOf(entities.get(`template:${entity.template}`));
  const kind = used && kindOf(used);
  if (kind && kind !== entity.kind) {
    yield {
      message: `uses the template "${entity.template}", which makes ${KINDS[kind].list}`,
      hint: `List it under \`${KINDS[kind].list}\`, or use another template.`,
      path: ['template'],
    };
  }
}
