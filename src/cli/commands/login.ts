import { printable } from '../../model/text.js';
import { command } from '../command.js';
import { flag, text } from '../options.js';

export const login = command({
  command: 'login',
  describe: 'Sign in with your own Google account',
  options: {
    'client-file': text('The JSON file of an OAuth client of the type "Desktop app"'),
    logout: flag('Remove the stored login'),
  },
  examples: [
    ['gtmctl login --client-file client.json', 'Sign in through the browser'],
    ['gtmctl login --logout', 'Remove the login from this machine'],
  ],
  async run(args, context) {
    const { login } = await import('../../operations/login.js');
    const { status, file, account } = await login({
      ...context.offline(args),
      signal: context.signal,
      onUrl(url) {
        context.note('To sign in, open this page in a browser on this machine:');
        context.out(url);
      },
    });
    const messages = {
      signedIn: `Signed in${account ? ` as ${account}` : ''}. The login is in ${file}. Check it with \`gtmctl doctor\`.`,
      signedOut: `Removed ${file}. To revoke the access too: https://myaccount.google.com/connections`,
      unchanged: 'No login is stored.',
    };
    context.out(printable(messages[status]));
  },
});
