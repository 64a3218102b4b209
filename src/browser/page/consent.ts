import type { ConsentState, Fields } from '../recording.js';
import type { Reporter } from './reporter.js';
import type { Window } from './window.js';

/** Google's own state once a tag has loaded, and until then what the gtag commands say. */
export function watchConsent(window: Window, out: Reporter) {
  const commands = { default: {} as Fields, update: {} as Fields };
  let reported = JSON.stringify({ state: {}, updated: [] });

  function check(): void {
    const [defaults, updates] = [{ ...commands.default }, { ...commands.update }];
    for (const [type, entry] of Object.entries(window.google_tag_data?.ics?.entries ?? {})) {
      if (typeof entry.default === 'boolean') defaults[type] = entry.default ? 'granted' : 'denied';
      if (typeof entry.update === 'boolean') updates[type] = entry.update ? 'granted' : 'denied';
    }
    const now = {
      state: { ...defaults, ...updates } as ConsentState,
      updated: Object.keys(updates),
    };
    if (JSON.stringify(now) === reported) return;
    reported = JSON.stringify(now);
    out.report({ kind: 'consent', ...now });
  }

  function command(mode: unknown, settings: Fields = {}): void {
    // Only Google knows the visitor's region.
    if (mode !== 'update' && (mode !== 'default' || settings.region)) return;
    // As in GTM, any other value than "granted" denies, but a default with no value sets nothing.
    for (const [type, state] of Object.entries(settings)) {
      const isUnset = mode === 'default' && (state === undefined || state === null);
      if (!isUnset && type !== 'region' && type !== 'wait_for_update')
        commands[mode][type] = state === 'granted' ? state : 'denied';
    }
  }

  // A banner's template sets consent with no push.
  window.setInterval(check, 100);
  return { check, command };
}
