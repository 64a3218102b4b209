import { memoise, type Entity, type Parameter } from './entity.js';

export const VARIABLE_REFERENCE = /\{\{([^{}]+)\}\}/g;

const TRIGGER_FIELDS = [
  'firingTriggerId',
  'blockingTriggerId',
  'enablingTriggerId',
  'disablingTriggerId',
  'customEvaluationTriggerId',
];

/** Where a reference sits, and what it names: triggers and folders by id, the rest by name. */
export interface Reference {
  to: 'variable' | 'trigger' | 'folder' | 'tag';
  target: string;
  field: string;
  weak?: boolean;
}

/** Copies an entity with each reference replaced. An undefined target drops it from its list. */
export function mapReferences(
  entity: Entity,
  replace: (reference: Reference) => string | undefined,
): Entity {
  function visit(node: unknown, field: string): unknown {
    if (Array.isArray(node)) {
      return node.map((item) => visit(item, field)).filter((item) => item !== undefined);
    }
    if (typeof node === 'string') {
      if (TRIGGER_FIELDS.includes(field)) return replace({ to: 'trigger', target: node, field });
      if (field === 'parentFolderId') return replace({ to: 'folder', target: node, field });
      if (field === 'tagName') return replace({ to: 'tag', target: node, field });
      if (field !== 'value') return node;
      return node.replace(
        VARIABLE_REFERENCE,
        (_, target: string) => `{{${replace({ to: 'variable', target, field })}}}`,
      );
    }
    if (typeof node !== 'object' || node === null) return node;
    const { type, value: target, isWeakReference: weak } = node as Parameter;
    if (target && (type === 'triggerReference' || type === 'tagReference')) {
      const to = type === 'tagReference' ? 'tag' : 'trigger';
      const value = replace({ to, target, field: 'parameter', weak });
      return value === undefined ? undefined : { ...node, value };
    }
    return Object.fromEntries(Object.entries(node).map(([key, item]) => [key, visit(item, key)]));
  }
  return visit(entity, '') as Entity;
}

export const referencesOf = memoise((entity: Entity) => {
  const references: Reference[] = [];
  mapReferences(entity, (reference) => {
    references.push(reference);
    return reference.target;
  });
  return references;
});
