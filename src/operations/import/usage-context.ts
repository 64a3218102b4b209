/** The type of container, for a source that does not state it. */
import { likelyContext } from '../../definition/compile/inferred.js';
import { readSnapshot } from '../../gtm/wire/read.js';
import { builtInVariablesOf } from '../../model/built-in-variables.js';
import { builtInTriggerName } from '../../model/built-ins.js';
import type { Entity } from '../../model/entity.js';
import { label } from '../../model/kinds.js';
import { isObject } from '../../model/objects.js';
import { warning, type Problem } from '../../model/problem.js';
import { parseTemplate } from '../../model/template.js';
import { unnamedBuiltInTriggers } from '../../model/unnamed-triggers.js';
import type { Version } from '../sources/version.js';

const hasBuiltIn = (context: string, type = '') =>
  [...builtInVariablesOf(context).values()].includes(type);

/** The entity was read as part of a web container. */
function isServerOnly(entity: Entity): boolean {
  const { kind, type, templateData } = entity;
  if (kind === 'builtInVariable') return hasBuiltIn('server', type) && !hasBuiltIn('web', type);
  if (kind === 'template') return parseTemplate(templateData ?? '').context === 'server';
  return (
    ['client', 'transformation'].includes(kind) ||
    type?.startsWith('sgtm') === true ||
    unnamedBuiltInTriggers(entity).some(
      ({ id }) => builtInTriggerName(id, 'server') === 'All Pages',
    )
  );
}

export function withUsageContext(version: Version, warnings: Problem[]): Version {
  const { container } = version.wire;
  const stated = isObject(container) ? [container.usageContext ?? []].flat() : [];
  if (stated.length > 0 || version.usageContext !== 'web') return version;
  const { entities } = readSnapshot(version.wire, { usageContext: 'web' });
  const sign = [...entities.values()].find(isServerOnly);
  if (!sign && likelyContext(entities) === 'web') return version;
  const reason = sign ? `the ${label(sign)}` : 'the built-in variables that it uses';
  warnings.push(
    warning(
      `${version.label} has no usageContext. It is read as a server container, because of ${reason}.`,
      'If that is wrong, add "usageContext": ["WEB"] to its "container", and import it again.',
    ),
  );
  return { ...version, usageContext: 'server' };
}
