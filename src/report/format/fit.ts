/** Fitting a report into a GitHub comment. */

/** GitHub refuses more than 65,536 characters. The rest is for what the Action puts around it. */
export const COMMENT_ROOM = 63_000;

/** Characters to spend. What is asked for first is the last to be left out. */
class Room {
  isShort = false;

  constructor(private left: number) {}

  /** The start of each list. They take turns, so that a long one cannot crowd out the others. */
  share(lists: readonly (readonly string[])[]): string[][] {
    const kept = lists.map((): string[] => []);
    if (this.isShort) return kept;
    let open = lists.map((list, index) => ({ list, own: kept[index] ?? [] }));
    while (open.length > 0) {
      open = open.filter(({ list, own }) => {
        const item = list[own.length];
        if (item === undefined) return false;
        if (item.length >= this.left) {
          this.isShort = true;
          return false;
        }
        this.left -= item.length + 1;
        return own.push(item);
      });
    }
    return kept;
  }

  take(list: readonly string[]): string[] {
    return this.share([list]).flat();
  }
}

/** Headings and fences are not paid for from the room, so it shrinks until they fit too. */
export function fitted(most: number, render: (room: Room) => string): string {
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
