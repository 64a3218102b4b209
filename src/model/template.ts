/** A custom template's `.tpl` text: sections that each start with a `___NAME___` line. */
import { parse as parseLooseJson, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { isObject, objectsIn } from './objects.js';
import { lineAt } from './text.js';

export interface Section {
  /** With LF line ends and no blank lines around it. */
  text: string;
  /** The line of the file on which `text` starts. */
  line: number;
}

export interface Template {
  /** By name, without the underscores: `INFO`, `TESTS`. */
  sections: ReadonlyMap<string, Section>;
  /** Every heading in order, a repeated one too. */
  headings: readonly { name: string; line: number }[];
  info: Record<string, unknown>;
  parameters: Record<string, unknown>[];
  permissions: Record<string, unknown>[];
  code: Section;
  context: 'web' | 'server';
}

export const JSON_SECTIONS = [
  'INFO',
  'TEMPLATE_PARAMETERS',
  'WEB_PERMISSIONS',
  'SERVER_PERMISSIONS',
];

const HEADING = /^___([A-Z][A-Z_]*[A-Z])___[ \t]*$/;

function splitSections(text: string): Pick<Template, 'sections' | 'headings'> {
  const lines = text.replace(/^\uFEFF/, '').split(/\r?\n/);
  const headings = lines.flatMap((line, index) => {
    const name = HEADING.exec(line)?.[1];
    return name ? [{ name, line: index + 1 }] : [];
  });
  const sections = new Map(
    headings.map(({ name, line }, position) => {
      const body = lines.slice(line, (headings[position + 1]?.line ?? Infinity) - 1);
      const firstWritten = body.findIndex((line) => line.trim() !== '');
      const first = Math.max(0, firstWritten);
      return [name, { text: body.slice(first).join('\n').trimEnd(), line: line + first + 1 }];
    }),
  );
  return { sections, headings };
}

const LOOSE_TOKEN =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\/.*|\/\*[^]*?\*\/|[a-z_$][\w$]*(?=\s*:)/gi;

/** Quotes bare keys and requotes 'strings', which published templates have. Lines stay as they are. */
const withDoubleQuotes = (json: string) =>
  json.replace(LOOSE_TOKEN, (token) => {
    if (/^["/]/.test(token)) return token;
    const text = token.startsWith("'") ? token.slice(1, -1) : token;
    return `"${text.replace(/\\.|"/g, (part) => (part === '"' ? '\\"' : part === "\\'" ? "'" : part))}"`;
  });

export function parseBlock(section: Section | undefined): unknown {
  if (!section) return undefined;
  try {
    return JSON.parse(section.text);
  } catch {
    return parseLooseJson(withDoubleQuotes(section.text), [], { allowTrailingComma: true });
  }
}

/** The first error in a section's JSON. `loose` allows what `parseBlock` reads. */
export function jsonError({ text, line }: Section, mode: 'strict' | 'loose') {
  const isLoose = mode === 'loose';
  const [json, errors] = [isLoose ? withDoubleQuotes(text) : text, [] as ParseError[]];
  const options = {
    allowEmptyContent: true,
    allowTrailingComma: isLoose,
    disallowComments: !isLoose,
  };
  parseLooseJson(json, errors, options);
  if (!errors[0]) return undefined;
  const cause = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  return { cause, line: line - 1 + lineAt(json, errors[0].offset) };
}

/** Never throws: a part that is missing or unreadable comes back empty. */
export function parseTemplate(text: string): Template {
  const { sections, headings } = splitSections(text);
  const info = parseBlock(sections.get('INFO'));
  const server = sections.get('SANDBOXED_JS_FOR_SERVER');
  return {
    sections,
    headings,
    info: isObject(info) ? info : {},
    parameters: objectsIn(parseBlock(sections.get('TEMPLATE_PARAMETERS'))),
    permissions: objectsIn(
      parseBlock(sections.get(server ? 'SERVER_PERMISSIONS' : 'WEB_PERMISSIONS')),
    ),
    code: server ?? sections.get('SANDBOXED_JS_FOR_WEB_TEMPLATE') ?? { text: '', line: 1 },
    context: server ? 'server' : 'web',
  };
}

/** GTM names a template after the `displayName` in its text, whatever the request says. */
export function withDisplayName(text: string, displayName: string): string {
  const { info, sections } = parseTemplate(text);
  const block = sections.get('INFO');
  if (!block || info.displayName === displayName) return text;
  const lines = text.split(/\r?\n/);
  const renamed = JSON.stringify({ ...info, displayName }, null, 2);
  lines.splice(block.line - 1, block.text.split('\n').length, renamed);
  return lines.join('\n');
}

/** GTM's tagged values (1 string, 2 list, 3 map, 8 boolean) as plain data. */
function plainValue(value: unknown): unknown {
  if (!isObject(value)) return value;
  const items = (list: unknown) => objectsIn(list).map(plainValue);
  if (value.type === 2) return items(value.listItem);
  if (value.type !== 3) return value.string ?? value.boolean ?? value.integer ?? value.number;
  const values = items(value.mapValue);
  return Object.fromEntries(items(value.mapKey).map((key, index) => [String(key), values[index]]));
}

/** Each permission's settings, by its id: `send_pixel` → `{ allowedUrls, urls }`. */
export function permissionsOf(template: Template): Map<string, Record<string, unknown>> {
  const permissions = new Map<string, Record<string, unknown>>();
  for (const { instance } of template.permissions) {
    if (!isObject(instance) || !isObject(instance.key)) continue;
    const settings = objectsIn(instance.param).map(
      ({ key, value }) => [String(key), plainValue(value)] as const,
    );
    permissions.set(String(instance.key.publicId), Object.fromEntries(settings));
  }
  return permissions;
}
