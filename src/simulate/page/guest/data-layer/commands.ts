/** gtag's commands, as a container sees them. */
import { show } from '../../../template/guest/show.js';
import { isPlain, type Fields } from '../../../template/guest/values.js';
import { addWarning } from '../code/run.js';
import { consentValues } from '../consent.js';
import type { PageState } from '../state.js';
import { toData } from '../unknown.js';

function setConsent(page: PageState, command: unknown, settings: Fields): void {
  if (command !== 'default' && command !== 'update') return;
  for (const [type, value] of consentValues(command, settings)) {
    if (['granted', 'denied'].includes(String(value))) continue;
    addWarning(
      page,
      `The consent ${command} of ${type} is ${show(toData(value))}, which is neither "granted" nor "denied". GTM takes it as denied.`,
    );
  }
  page.tab.consent.set(command, settings);
}

/** Returns the message that the command stands for, if any. */
export function handleCommand(page: PageState, args: unknown[]): Fields | undefined {
  const [command, first, second] = args;
  const parameters = isPlain(second) ? second : {};
  switch (command) {
    case 'consent':
      setConsent(page, first, parameters);
      return undefined;
    case 'set': {
      const settings = isPlain(first) ? first : { [String(first)]: second };
      const keys = Object.entries(settings).filter(([key]) => key !== 'event');
      return { ...Object.fromEntries(keys), _clear: true };
    }
    case 'js':
      return first instanceof Date ? { event: 'gtm.js', 'gtm.start': first.getTime() } : undefined;
    case 'event':
      if (typeof first !== 'string') return undefined;
      return { event: first, eventModel: parameters, eventCallback: parameters.event_callback };
    case 'config':
      if (typeof first !== 'string' || !/^[A-Z]+-\S+$/.test(first)) return undefined;
      return {
        event: 'gtag.config',
        'gtm.configContainerId': first,
        'gtm.configParameters': parameters,
      };
    default:
      return undefined;
  }
}
