import { child, type Node } from '../../../definition/node.js';
import { error } from '../../../model/problem.js';

/** A step of a scenario or a journey does exactly one thing. */
export function actionOf(step: Node, actions: readonly string[]) {
  const [action = '', other] = actions.filter((name) => child(step, name));
  if (!action) {
    const hint = `Give it one of ${actions.join(', ')}. An \`expect\` goes in the step that it checks.`;
    return { action, problem: error('This step does nothing.', hint, step.at) };
  }
  if (!other) return { action };
  const message = `This step has both "${action}" and "${other}".`;
  return { action, problem: error(message, 'Start each step with a dash of its own.', step.at) };
}
