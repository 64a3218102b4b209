import { lineAt } from '../../model/text.js';
import type { Call } from '../../scripting/calls.js';
import { rule } from '../rule.js';
import { callsOf, codeOf, codePath, scriptedEntities } from './custom-code.js';

const MENTION = /\bga\b|\b_ga[qt]\b|UA-\d/;
const COMMAND = /(^|\.)(create|send|set|require|provide|remove)$|^(\w+\.)?\w+:\w+$/;

function isUniversalAnalytics({ name, args: [command, id] }: Call): boolean {
  if (name === 'ga') return typeof command !== 'string' || COMMAND.test(command);
  if (name === 'gtag') return command === 'config' && typeof id === 'string' && /^UA-\d/.test(id);
  return /^(ga\.(getAll|getByName|create)|_gaq\.push|_gat\._\w+)$/.test(name);
}

export const deadAnalytics = rule({
  id: 'dead-analytics-code',
  severity: 'warning',
  summary: 'A script calls `ga()`, `_gaq` or another part of Universal Analytics.',
  contexts: ['web'],
  async *check(scope) {
    for (const entity of scriptedEntities(scope)) {
      const code = codeOf(entity);
      // A minifier may give the name to a function of the script's own.
      const hasOwnGa = /\bfunction ga\(/.test(code);
      const call = (await callsOf(scope, entity, MENTION)).find(
        (one) => isUniversalAnalytics(one) && !(hasOwnGa && one.name === 'ga'),
      );
      if (!call) continue;
      yield {
        entity,
        path: codePath(entity),
        line: lineAt(code, call.offset),
        message: `calls ${call.name}() for Universal Analytics, whose data Google no longer processes`,
        hint: 'Remove the call, or push to the data layer and send the event with a GA4 tag.',
      };
    }
  },
});
