/** A snippet can name another array than `dataLayer`. Only a whole page shows that no container reads one. */
import { entriesOfKind, type Entry, type Recording } from '../../browser/recording.js';
import { pagesOf } from './replay.js';

function unreadIn(page: readonly Entry[]) {
  const snippets = entriesOfKind(page, 'snippet');
  const isKnown = (id: string) => snippets.some(({ container }) => container === id);
  // A container whose address lacks its id may read any array.
  if (
    snippets.length === 0 ||
    !entriesOfKind(page, 'running').every((one) => isKnown(one.container))
  )
    return [];
  // Google's gtag library reads its commands without a container.
  return entriesOfKind(page, 'push').filter(
    ({ layer, isGtag }) => layer && !isGtag && snippets.every((one) => one.layer !== layer),
  );
}

/** Marks such pushes as lost, and adds the problem once for each page. */
export function markUnreadPushes({ entries }: Recording): void {
  for (const unread of pagesOf(entries).map(unreadIn)) {
    for (const push of unread) push.isLost = true;
    const [first] = unread;
    if (!first?.layer) continue;
    const { layer: name, time, step } = first;
    entries.splice(entries.indexOf(first), 0, {
      kind: 'layer',
      problem: 'unread',
      name,
      time,
      step,
    });
  }
}
