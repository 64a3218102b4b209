/** A custom template by its parsed sections, because GTM rewrites the text that it is sent. */
import stableStringify from 'fast-json-stable-stringify';
import type { Entity } from '../model/entity.js';
import { parseTemplate, permissionsOf, type Template } from '../model/template.js';
import type { Leaf } from './leaf.js';

/** GTM may change the rest of INFO (id, name, brand, version). */
const INFO_KEYS = ['type', 'description', 'containerContexts'];

const asText = (value: unknown) => (typeof value === 'string' ? value : stableStringify(value));

function* permissionLeaves(template: Template): Generator<Leaf> {
  for (const [id, settings] of permissionsOf(template)) {
    const grants = Object.entries(settings).flatMap(([key, value]) =>
      [value ?? []].flat().map((item) => `${key}: ${asText(item)}`),
    );
    yield {
      path: ['permissions', id],
      value: grants.length > 0 ? grants : ['granted'],
      order: 'any',
    };
  }
}

export function* templateLeaves({ gallery, templateData }: Entity): Generator<Leaf> {
  if (gallery) {
    yield { path: ['gallery'], value: `${gallery.owner}/${gallery.repository}`.toLowerCase() };
    yield { path: ['gallery', 'version'], value: gallery.version };
    if (gallery.isModified)
      yield { path: ['gallery', 'isModified'], value: 'true', type: 'boolean' };
  }
  if (templateData === undefined) return;
  const template = parseTemplate(templateData);
  const { info, parameters, code, sections } = template;
  for (const key of INFO_KEYS)
    if (info[key]) yield { path: ['info', key], value: asText(info[key]) };
  yield* permissionLeaves(template);
  if (code.text) yield { path: ['code'], value: code.text };
  if (parameters.length > 0) {
    yield {
      path: ['fields'],
      value: JSON.stringify(JSON.parse(stableStringify(parameters)), null, 2),
    };
  }
  const [tests, notes] = [sections.get('TESTS')?.text, sections.get('NOTES')?.text];
  if (tests && tests !== 'scenarios: []') yield { path: ['tests'], value: tests };
  // GTM writes a "Created on" note into a template that has none.
  if (notes) yield { path: ['notes'], value: notes, isDefault: /^Created on .*$/.test(notes) };
}
