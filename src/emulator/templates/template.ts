import { createHash } from 'node:crypto';
import { idOf, memoise, type Entity } from '../state/entity.js';
import { badRequest } from '../errors.js';

const HEADING = /^___([A-Z_]+)___[ \t\r]*$/m;
const JSON_SECTION = /^(INFO|TEMPLATE_PARAMETERS|\w+_PERMISSIONS)$/;

interface Template {
  info: { type?: string; displayName?: string; description?: string };
  fields: unknown[];
  /** Equal for templates with the same code and parameters. */
  signature: string;
}

function sectionsOf(templateData: string): Map<string, string> {
  const [, ...parts] = templateData.replace(/^\uFEFF/, '').split(HEADING);
  const sections = new Map<string, string>();
  for (let i = 0; i < parts.length; i += 2) sections.set(parts[i] ?? '', parts[i + 1] ?? '');
  return sections;
}

function parseJson(section: string | undefined): unknown {
  try {
    return JSON.parse(section ?? '');
  } catch {
    return undefined;
  }
}

/** Never throws, because a seeded template is not validated. */
export const templateOf = memoise((entity: Entity): Template => {
  const sections = sectionsOf(entity.templateData ?? '');
  const fields = parseJson(sections.get('TEMPLATE_PARAMETERS'));
  const code = [...sections].find(([name]) => name.startsWith('SANDBOXED_JS'))?.[1].trim();
  return {
    info: parseJson(sections.get('INFO')) ?? {},
    fields: Array.isArray(fields) ? fields : [],
    signature: createHash('sha256')
      .update(JSON.stringify([code, fields]))
      .digest('hex'),
  };
});

/** The type of the tags, variables or clients that are made from a template. */
export function templateType(template: Entity): string {
  const local = `${template.containerId as string}_${idOf('customTemplate', template)}`;
  return `cvt_${template.galleryReference?.galleryTemplateId ?? local}`;
}

const escapeLikeGoogle = (json: string) =>
  json.replace(/['=&<>]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** A template as the server stores it: named by its INFO block, with its JSON reformatted. */
export function rewriteTemplate(template: Entity): Entity {
  const name = templateOf(template).info.displayName;
  if (typeof name !== 'string') {
    throw badRequest('templateData: The ___INFO___ section is missing or has no displayName.');
  }
  const id = `cvt_${template.galleryReference?.galleryTemplateId ?? 'temp_public_id'}`;
  const sections = [...sectionsOf(template.templateData ?? '')].map(([heading, body]) => {
    if (!JSON_SECTION.test(heading) || !body.trim()) return `___${heading}___${body}`;
    let json = parseJson(body);
    if (typeof json !== 'object') {
      throw badRequest(`templateData: The ___${heading}___ section is not valid JSON.`);
    }
    if (heading === 'INFO') json = { type: 'TAG', version: 1, securityGroups: [], ...json, id };
    return `___${heading}___\n\n${escapeLikeGoogle(JSON.stringify(json, null, 2))}\n\n\n`;
  });
  return { ...template, name, templateData: sections.join('') };
}
