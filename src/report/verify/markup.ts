/** HTML in which whatever is filled in stays text, unless it is `Markup` itself. */
import { printable } from '../../model/text.js';

export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(render).join('');
  if (part === false || part === undefined) return '';
  const lines = String(part).split('\n').map(printable);
  return lines.join('\n').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Not named `html`, since Prettier would then reflow the text inside. */
export const markup = (strings: TemplateStringsArray, ...parts: Part[]) =>
  new Markup(strings.map((text, index) => text + render(parts[index])).join(''));
