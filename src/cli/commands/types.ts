import { command } from '../command.js';
import { definition } from '../options.js';

export const types = command({
  command: 'types [type]',
  describe: "List GTM's types, or show the parameters of one with an example, offline",
  positionals: {
    type: { type: 'string', describe: "A type, a custom template's name, or a word to search for" },
  },
  options: {
    ...definition,
    format: { choices: ['text', 'json'], requiresArg: true, describe: 'How to print the result' },
  },
  examples: [
    ['gtmctl types', 'Every type of tag, trigger, variable and so on'],
    ['gtmctl types scrollDepth', 'Its parameters, and an example to paste'],
  ],
  async run(args, context) {
    const { types } = await import('../../operations/types/types.js');
    const result = await types(args.type, { ...context.offline(args), config: args.config });
    if (args.format === 'json') return context.json(result);
    const { typeListText, typeText } = await import('../../report/types.js');
    const { described, listed } = result;
    const parts = described.map((type) => typeText(type, context.style));
    if (parts.length > 0 && listed.length > 0) parts.push('See also:');
    if (listed.length > 0) parts.push(typeListText(listed, context.style));
    if (described.length === 0)
      parts.push('`gtmctl types NAME` shows the parameters of one, and an example.');
    context.out(parts.join('\n\n'));
  },
});
