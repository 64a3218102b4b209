import { literalSecrets } from '../../model/looks-secret.js';
import { rule } from '../rule.js';

export const literalSecret = rule({
  id: 'literal-secret',
  severity: 'error',
  summary: 'A token, password or private key is written out in the definition.',
  *check(scope) {
    const hint =
      scope.usageContext === 'server'
        ? 'Write ${env:NAME} in its place, and replace the secret if it has been committed.'
        : 'Every visitor can read this container. Move the call to a server container with ${env:NAME}, and replace the secret.';
    for (const entity of scope.entities.values()) {
      for (const { path, line, reason } of scope.once(literalSecrets, entity)) {
        const field = String(path[0] === 'parameter' ? path[1] : path[0]);
        const message = `has what looks like a secret in "${field}": ${reason}`;
        yield { entity, path, line, message, hint };
      }
    }
  },
});
