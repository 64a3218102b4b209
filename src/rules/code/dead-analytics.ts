import type { Entity } from '../../model/entity.js';
import { lineAt } from '../../model/text.js';
import type { Call } from '../../scripting/calls.js';
import { rule } from '../rule.js';
import type { Scope } from '../scope.js';
import { callsOf, codeOf, codePath, languageOf, scriptedEntities } from './custom-code.js';

const MENTION = /\bga\b|\b_ga[qt]\b|UA-\d/;
const COMMAND = /(^|\.)(create|send|set|require|provide|remove)$|^(\w+\.)?\w+:\w+$/;

function isUniversalAnalytics({ name, args: [command, id] }: Call): boolean {
  if (name === 'ga') return typeof command !== 'string' || COMMAND.test(command);
  if (name === 'gtag') return command === 'config' && typeof id === 'string' && /^UA-\d/.test(id);
  return /^(ga\.(getAll|getByName|create)|_gaq\.push|_gat\._\w+)$/.test(name);
}

async function readAlternatives(entity: Entity) {
  const { alternativesToDataLayer } = await import('./data-layer-branches.js');
  return alternativesToDataLayer(codeOf(entity), languageOf(entity));
}

async function deadCall(entity: Entity, scope: Scope): Promise<Call | undefined> {
  const calls = (await callsOf(scope, entity, MENTION)).filter(isUniversalAnalytics);
  if (calls.length === 0) return undefined;
  // A minifier may give the name to a function of the script's own.
  const hasOwnGa = /\bfunction ga\(/.test(codeOf(entity));
  const alternatives = await scope.once(readAlternatives, entity);
  return calls.find(
    ({ name, offset }) =>
      !(hasOwnGa && name === 'ga') &&
      !alternatives.some(({ start, end }) => start <= offset && offset < end),
  );
}

export const deadAnalytics = rule({
  id: 'dead-analytics-code',
  severity: 'warning',
  summary: 'A script calls `ga()`, `_gaq` or another part of Universal Analytics.',
  contexts: ['web'],
  async *check(scope) {
    for (const entity of scriptedEntities(scope)) {
      const call = await deadCall(entity, scope);
      if (!call) continue;
      yield {
        entity,
        path: codePath(entity),
        line: lineAt(codeOf(entity), call.offset),
        message: `calls ${call.name}() for Universal Analytics, whose data Google no longer processes`,
        hint: 'Remove the call, or push to the data layer and send the event with a GA4 tag.',
      };
    }
  },
});
