/** Checks an entity's type and parameters against the catalogue, for what GTM would reject. */
import { knownKeys, typeAliases, typeInfo } from '../../model/catalogue.js';
import type { Entity, Kind } from '../../model/entity.js';
import { own } from '../../model/objects.js';
import { isEmpty, parameterText } from '../../model/parameter.js';
import { didYouMean } from '../../model/text.js';
import { TRIGGER_TYPES } from '../../model/types/triggers.js';
import type { Container } from './container.js';
import type { Problems } from './problems.js';

function typeHint(kind: Kind, type: string): string | undefined {
  if (kind === 'trigger') {
    if (TRIGGER_TYPES.includes(type)) return undefined;
    return didYouMean(type, TRIGGER_TYPES) ?? 'Use a type such as customEvent, pageview or click.';
  }
  // Unknown type codes are allowed, unless one is clearly a misspelt alias.
  const near = (alias: string) => alias.length > 5 || alias === type.toLowerCase();
  return type.includes('_') ? undefined : didYouMean(type, typeAliases(kind).filter(near));
}

export function* checkType({ kind, type }: Entity, _container: Container): Problems {
  const hint = type !== undefined && !typeInfo({ kind, type }) && typeHint(kind, type);
  if (hint) yield { message: `has the unknown type "${type}"`, hint, path: ['type'] };
}

export function* checkParameters(entity: Entity, _container: Container): Problems {
  const info = typeInfo(entity);
  const has = (key: string) => {
    const parameter = own(entity.parameter, key);
    return parameter !== undefined && !isEmpty(parameter);
  };
  const required = [...(info?.required ?? [])];
  if (entity.kind === 'tag' && entity.type === 'gaawe') {
    const byTag = entity.parameter?.measurementId?.type === 'tagReference' && has('measurementId');
    if (!byTag || /^G-[A-Z0-9]+$/.test(parameterText(entity, 'measurementId') ?? ''))
      required.push('measurementIdOverride');
  }
  for (const key of required.filter((name) => !has(name))) {
    const unknownKeys = Object.keys(entity.parameter ?? {}).filter(
      (written) => info && !knownKeys(info).includes(written),
    );
    const misspelt = unknownKeys.find((written) => didYouMean(written, [key]));
    const hint = misspelt ? `Did you mean "${key}" for "${misspelt}"?` : `Set parameter.${key}.`;
    yield {
      message: `lacks the required parameter "${key}"`,
      hint,
      path: ['parameter', misspelt ?? key],
    };
  }
}
