/** How one container's texts are written after a rename. Either name may hold `${values}`. */
import type { Key, Kind } from '../../model/entity.js';
import type { Target } from '../../model/target.js';
import { placeholdersIn, withValues } from '../values.js';
import type { Role } from './mentions.js';

export interface Renaming {
  kind: Kind;
  from: string;
  to: string;
}

const VARIABLE = /\{\{((?:\$\{[^{}\n]*\}|[^{}\r\n])+)\}\}/g;
export const isOneValue = (text: string) => /^\$\{[^{}\n]*\}$/.test(text);

export class Respelling {
  readonly kind: Kind;
  /** With the container's values filled in. */
  readonly from: string;
  readonly to: string;
  readonly oldKey: Key;
  readonly newKey: Key;

  constructor(
    private readonly renaming: Renaming,
    readonly target: Target,
  ) {
    this.kind = renaming.kind;
    this.from = this.fill(renaming.from);
    this.to = this.fill(renaming.to);
    this.oldKey = `${this.kind}:${this.from}`;
    this.newKey = `${this.kind}:${this.to}`;
  }

  fill(text: string): string {
    return withValues(text, this.target.values);
  }

  /** `isLiteral`: `${…}` is not filled in there. */
  text(written: string, role: Role, isLiteral = false): string {
    if (role === 'text') {
      if (this.kind !== 'variable') return written;
      return written.replace(VARIABLE, (_, name: string) => `{{${this.name(name, isLiteral)}}}`);
    }
    if (role !== this.kind) return written;
    // `tag:Name` is how `ignore` names it, and how a trigger is told from a built-in one.
    const prefix = written.startsWith(`${role}:`) ? `${role}:` : '';
    return prefix + this.name(written.slice(prefix.length), isLiteral);
  }

  private name(written: string, isLiteral: boolean): string {
    if (isLiteral) return written === this.from ? this.to : written;
    if (this.fill(written) !== this.from) return written;
    const { from, to } = this.renaming;
    const used = placeholdersIn(written);
    if (placeholdersIn(to).length > 0) return used.length > 0 || written === from ? to : this.to;
    // The name is changed where that value is set.
    if (isOneValue(written)) return written;
    return used.reduce((name, value) => this.withPlaceholder(name, value), to);
  }

  /** `Meta DE` keeps the `${market}` that `Pixel DE` was written with. */
  private withPlaceholder(name: string, value: string): string {
    const text = this.target.values.get(value);
    const words = text ? ` ${name} `.split(` ${text} `) : [];
    return words.length === 2 ? words.join(` \${${value}} `).slice(1, -1) : name;
  }
}
