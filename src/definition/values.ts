/** Fills `${name}` into the strings of a merged definition. `${env:NAME}` stays a placeholder. */
import { error, type Location, type Problem } from '../model/problem.js';
import { placeholder } from '../model/secrets.js';
import { didYouMean } from '../model/text.js';
import { child, entriesOf, isScalarNode, type Mapping, type Node, type Scalar } from './node.js';
import { addEntry, LIMITS } from './read/structure.js';

const PLACEHOLDER = /\$\$\{|\$\{([^{}\n]*)\}/g;

/** The names of the values and secrets that a text uses. */
export function placeholdersIn(text: string): string[] {
  return [...text.matchAll(PLACEHOLDER)].flatMap(([, name]) => name?.trim() ?? []);
}

/** The text with the values of a compiled target. Other placeholders stay. */
export function withValues(text: string, values: ReadonlyMap<string, string>): string {
  return text.replace(PLACEHOLDER, (whole, name: string | undefined) =>
    name === undefined ? '${' : (values.get(name.trim()) ?? whole),
  );
}

interface Value {
  node: Scalar;
  secrets: Set<string>;
}

function hasPlaceholder(node: Node): boolean {
  if (isScalarNode(node)) return !node.literal && node.text.includes('${');
  if (node.is === 'list') return node.items.some(hasPlaceholder);
  for (const [key, value] of node.entries)
    if (key.includes('${') || hasPlaceholder(value)) return true;
  return false;
}

export function usesValue(node: Node, name: string): boolean {
  if (isScalarNode(node)) return !node.literal && placeholdersIn(node.text).includes(name);
  const inner = node.is === 'list' ? node.items : [...node.entries.values()];
  return inner.some((one) => usesValue(one, name));
}

export class Values {
  private readonly declared: ReadonlyMap<string, Node>;
  private readonly overrides: ReadonlyMap<string, Node>;
  /** Undefined while a value is being filled in, and for an invalid value. */
  private readonly filled = new Map<string, Value | undefined>();
  private readonly inProgress = new Set<string>();

  constructor(
    definition: Mapping,
    private readonly problems: Problem[],
  ) {
    const declared = child(definition, 'values');
    this.declared = declared?.is === 'map' ? declared.entries : new Map();
    this.overrides = new Map(entriesOf(child(definition, 'overrides')));
  }

  /** The node with its values filled in; itself if it has none. Adds its secrets to `secrets`. */
  fill(node: Node, secrets = new Set<string>()): Node {
    if (isScalarNode(node)) return this.fillScalar(node, secrets);
    if (!hasPlaceholder(node)) return node;
    if (node.is === 'list')
      return { ...node, items: node.items.map((item) => this.fill(item, secrets)) };
    const entries = new Map<string, Node>();
    for (const [written, value] of node.entries) {
      const key = this.fillText(written, value.at, secrets);
      addEntry(entries, key, this.fill(value, secrets), this.problems);
    }
    return { ...node, entries };
  }

  /** Call once everything is filled in: reports unset values and overrides that do nothing. */
  finish(): void {
    for (const [name, { at }] of this.overrides) {
      if (this.declared.has(name) || this.filled.has(name)) continue;
      const hint = didYouMean(name, [...this.declared.keys(), ...this.filled.keys()]);
      const use = `Write \${${name}} in the base or the definition, in place of the text that it should replace. An override changes nothing else.`;
      this.problems.push(
        error(`Nothing declares or uses the override "${name}".`, hint ?? use, at),
      );
    }
    for (const [name, { at }] of this.declared) this.lookUp(name, at);
  }

  /** The text of each value that has been filled in. */
  texts(): Map<string, string> {
    return new Map([...this.filled].flatMap(([name, one]) => (one ? [[name, one.node.text]] : [])));
  }

  private fillScalar(node: Scalar, secrets: Set<string>): Scalar {
    if (node.literal || !node.text.includes('${')) return node;
    const text = this.fillText(node.text, node.at, secrets);
    // A checkbox that got the text "false" would count as ticked.
    const whole = this.filled.get(node.text.slice(2, -1).trim());
    return {
      ...node,
      text,
      is: whole?.node.is === 'boolean' && whole.node.text === text ? 'boolean' : node.is,
    };
  }

  private fillText(text: string, at: Location, secrets: Set<string>): string {
    if (!text.includes('${')) return text;
    let added = 0;
    return text.replace(PLACEHOLDER, (whole, inner: string | undefined) => {
      if (added > LIMITS.valueLength) return '';
      if (inner === undefined) return '${';
      const secret = /^\s*env:\s*(\w+)\s*$/.exec(inner)?.[1];
      if (secret) {
        secrets.add(secret);
        return placeholder(secret);
      }
      const value = this.lookUp(inner.trim(), at);
      value?.secrets.forEach((name) => secrets.add(name));
      added += value?.node.text.length ?? 0;
      if (added <= LIMITS.valueLength) return value?.node.text ?? whole;
      const message = `Values fill this text past the limit of ${LIMITS.valueLength} characters.`;
      this.problems.push(error(message, 'Shorten them.', at));
      return '';
    });
  }

  private lookUp(name: string, at: Location): Value | undefined {
    const fail = (message: string, hint: string, where = at): undefined => {
      this.problems.push(error(message, hint, where));
    };
    if (this.inProgress.has(name))
      return fail(`The value "${name}" uses itself.`, 'Break the cycle.');
    if (this.filled.has(name)) return this.filled.get(name);
    this.filled.set(name, undefined);
    if (this.inProgress.size >= LIMITS.nesting)
      return fail(`Values nest past the limit of ${LIMITS.nesting} levels.`, 'Join some of them.');
    const node = this.overrides.get(name) ?? this.declared.get(name);
    if (!node) {
      const hint = didYouMean(name, [...this.declared.keys(), ...this.overrides.keys()]);
      return fail(
        `Unknown value \${${name}}.`,
        hint ?? 'Declare it under `values`, or write $${ for a literal ${.',
      );
    }
    if (!isScalarNode(node) || node.is === 'null') {
      return fail(
        `The value "${name}" is not set.`,
        `Add \`overrides: { ${name}: … }\` to the container.`,
        node.at,
      );
    }
    const secrets = new Set<string>();
    this.inProgress.add(name);
    const value = { node: this.fillScalar(node, secrets), secrets };
    this.inProgress.delete(name);
    if (value.node.text.length > LIMITS.valueLength) {
      return fail(
        `The value "${name}" is over the limit of ${LIMITS.valueLength} characters.`,
        'Shorten it.',
        node.at,
      );
    }
    this.filled.set(name, value);
    return value;
  }
}
