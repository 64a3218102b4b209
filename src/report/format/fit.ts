/** Fitting a report into a GitHub comment. */

/** GitHub refuses more than 65,536 characters. The rest is for what the Action puts around it. */
export const COMMENT_LIMIT = 63_000;

/** The characters that are left. Ask for the most important parts first. */
class Room {
  isShort = false;

  constructor(private left: number) {}

  /** As many items of each list as fit. The lists take turns, so a long one cannot use all the room. */
  share(lists: readonly (readonly string[])[]): string[][] {
    const kept = lists.map((): string[] => []);
    if (this.isShort) return kept;
    let unfinished = lists.map((list, index) => ({ list, taken: kept[index] ?? [] }));
    while (unfinished.length > 0) {
      unfinished = unfinished.filter(({ list, taken }) => {
        const item = list[taken.length];
        if (item === undefined) return false;
        if (item.length >= this.left) {
          this.isShort = true;
          return false;
        }
        this.left -= item.length + 1;
        taken.push(item);
        return true;
      });
    }
    return kept;
  }

  take(list: readonly string[]): string[] {
    return this.share([list]).flat();
  }
}

/** The room does not count headings and fences, so render with less until the whole text fits. */
export function fitToSize(most: number, render: (room: Room) => string): string {
  for (let size = most; ;) {
    const text = render(new Room(size));
    if (text.length <= most || size === 0) return text;
    size = Math.floor(size * Math.min(0.97, Math.max(0.85, most / text.length)));
  }
}

export function clip(text: string, most = 150): string {
  // Half of a surrogate pair is not valid text.
  return text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** `summary` is HTML, and `body` is Markdown. */
export function fold(summary: string, body: string, isOpen = false): string {
  return `<details${isOpen ? ' open' : ''}><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}
