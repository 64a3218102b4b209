import { plural } from '../model/text.js';

/** The baseline's sentences in a summary. */
export function acceptedText(accepted: number, stale = 0): string[] {
  const update = 'run `gtmctl validate --update-baseline`';
  return [
    ...(accepted > 0 ? [`The baseline accepts ${plural(accepted, 'finding')}.`] : []),
    ...(stale > 0
      ? [
          `${plural(stale, 'baseline entry is', 'baseline entries are')} no longer needed: ${update}.`,
        ]
      : []),
  ];
}
