/** Scroll depth. The page is taken to be so long that no depth above 0% shows until it is scrolled. */
import type { Entity } from '../../../../model/entity.js';
import type { PageState, Tab } from '../state.js';
import { Unknown } from '../unknown.js';
import { listening, pushListenerEvent, setting } from './listeners.js';

/** One item that is no number spoils the list. */
function thresholdsOf(page: PageState, trigger: Entity): number[] | Unknown {
  const read = (key: string) => setting(page, trigger, key);
  if (read('verticalThresholdOn') !== true) return [];
  if (read('verticalThresholdUnits') === 'PIXELS')
    return new Unknown('a depth in pixels depends on a real page');
  const written = read('verticalThresholdsPercent');
  if (written instanceof Unknown) return written;
  const items = String(written).split(',');
  const thresholds = items.filter((item) => item.trim()).map(Number);
  return thresholds.some(Number.isNaN) ? [] : thresholds;
}

/** Why the trigger may see depths that `scroll` does not raise, even as the page loads. */
export function unseenDepths(page: PageState, trigger: Entity): string | undefined {
  if (setting(page, trigger, 'horizontalThresholdOn') === true)
    return 'a horizontal depth depends on a real page';
  const thresholds = thresholdsOf(page, trigger);
  return thresholds instanceof Unknown ? thresholds.reason : undefined;
}

const wholeFirst = (a: number, b: number) => Number(a % 1 > 0) - Number(b % 1 > 0) || a - b;

/** Each threshold raises its event once per page, lowest first, but fractions after whole numbers. */
export function scroll(tab: Tab, percent: number): void {
  const listeners = listening(tab, 'scrollDepth').map((listener) => {
    const thresholds = thresholdsOf(listener.page, listener.trigger);
    return { ...listener, thresholds: thresholds instanceof Unknown ? [] : thresholds };
  });
  const passed = listeners
    .flatMap(({ thresholds }) => thresholds)
    .filter((threshold) => tab.scrolled < threshold && threshold <= percent);
  tab.scrolled = Math.max(tab.scrolled, percent);
  for (const threshold of [...new Set(passed)].sort(wholeFirst)) {
    pushListenerEvent(
      {
        event: 'gtm.scrollDepth',
        'gtm.scrollThreshold': threshold,
        'gtm.scrollUnits': 'percent',
        'gtm.scrollDirection': 'vertical',
      },
      listeners.filter(({ thresholds }) => thresholds.includes(threshold)),
    );
  }
}
