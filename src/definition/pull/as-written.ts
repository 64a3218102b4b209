/** An entity in import's style, with the values and files that its definition uses for it today. */
import type { Entity } from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { own } from '../../model/objects.js';
import { decompileEntity } from '../import/entity.js';
import { CodeFile, escape, Table, type Output, type OutputMap } from '../import/output.js';
import { byRowKey } from '../merge.js';
import { child, entriesOf, isScalarNode, type Node, type Scalar } from '../node.js';
import { columnsOf, type Container } from './container.js';
import { escaped, valuesIn, withPlaceholders } from './placeholders.js';

/** A text for a place that has a `$file` today. */
export class StoredCode extends CodeFile {
  constructor(
    readonly file: string,
    list: string,
    extension: string,
    text: string,
    substitute: boolean,
  ) {
    super(list, '', extension, text, substitute);
  }
}

/** The file that the text was read from, unless it is written in the definition. */
export function fileOf(node: Node | undefined): string | undefined {
  const starts = node && isScalarNode(node) ? node.starts : undefined;
  return starts?.file === node?.at.file ? undefined : starts?.file;
}

export function* scalarsIn(node: Node | undefined): Generator<Scalar> {
  if (node && isScalarNode(node)) yield node;
  else if (node)
    for (const inner of node.is === 'map' ? node.entries.values() : node.items)
      yield* scalarsIn(inner);
}

/** GTM's editor changes line ends, so each line ends as it does in `old`. */
function withLineEndsOf(old: string, text: string): string {
  if (!old.includes('\n')) return text;
  const ends = new Map(
    old
      .split('\n')
      .slice(0, -1)
      .map((line) => (line.endsWith('\r') ? [line.slice(0, -1), '\r\n'] : [line, '\n'])),
  );
  const usual = old.includes('\r\n') ? '\r\n' : '\n';
  return text
    .split(/\r?\n/)
    .map((line, index, all) => (index < all.length - 1 ? line + (ends.get(line) ?? usual) : line))
    .join('');
}

/** `entities` are those among which its references are looked up. */
export function asWritten(entity: Entity, node: Node | undefined, container: Container): OutputMap {
  const isTemplated = (one: Scalar) => !one.literal && valuesIn(one.text).length > 0;
  const holdsSecret = (text: string) => escaped(text, container) !== escape(text);

  function restoreCode(code: CodeFile, source: Node | undefined): Output {
    if (source && isScalarNode(source) && source.is !== 'null')
      return restoreText(code.text, source);
    if (!holdsSecret(code.text)) return code;
    return new CodeFile(code.list, code.name, code.extension, escaped(code.text, container), true);
  }

  function restoreText(given: string, source: Scalar): Output {
    const [text, file] = [withLineEndsOf(source.text, given), fileOf(source)];
    const written = withPlaceholders(text, source.literal ? '' : source.text, container);
    if (!file) return written;
    const substitute = !source.literal || holdsSecret(text);
    const extension = entity.kind === 'template' ? 'tpl' : '';
    return new StoredCode(
      file,
      KINDS[entity.kind].list,
      extension,
      substitute ? written : text,
      substitute,
    );
  }

  /** `near` holds the texts of the list that the value is in, whose items may have moved. */
  function restore(
    output: Output,
    source: Node | undefined,
    path: string[],
    near: Scalar[],
  ): Output {
    if (output instanceof CodeFile) return restoreCode(output, source);
    if (output instanceof Map) return restoreMap(output, source, path, near);
    if (Array.isArray(output)) {
      const items =
        source?.is === 'list' && source.items.length === output.length ? source.items : [];
      const texts = [...scalarsIn(source), ...near];
      return output.map((item, index) => restore(item, items[index], [], texts));
    }
    const scalar = source && isScalarNode(source) ? source : undefined;
    const isId = path.at(-1) === 'conversionId' && /^\d+$/.test(String(output));
    const hasPrefix = isId && scalar && !scalar.exact && /^AW-/.test(container.fill(scalar.text));
    const text = `${hasPrefix ? 'AW-' : ''}${output}`;
    const candidates = scalar ? [scalar] : [...scalarsIn(source), ...near];
    const same = candidates.find((one) => isTemplated(one) && container.fill(one.text) === text);
    if (same && !fileOf(same)) return same.text;
    if (typeof output !== 'string' && !hasPrefix && !fileOf(scalar)) return output;
    return scalar ? restoreText(text, scalar) : escaped(text, container);
  }

  function restoreMap(output: OutputMap, given: Node | undefined, path: string[], near: Scalar[]) {
    const source = given && byRowKey(given, columnsOf(entity, path));
    const entries = new Map(
      entriesOf(source).map(([key, inner]) => [container.fill(key), { key, inner }]),
    );
    const texts = source?.is === 'map' && near.length === 0 ? [] : [...scalarsIn(source), ...near];
    const restored = Array.from(output, ([name, value]): [string, Output] => {
      const { key = escaped(name, container), inner } = entries.get(name) ?? {};
      if (name === '$type') return [name, value];
      if (name === 'value' && output.has('$type'))
        return [name, restore(value, source, path, near)];
      return [key, restore(value, inner, [...path, name], texts)];
    });
    return output instanceof Table ? new Table(restored) : new Map(restored);
  }

  const entities = new Map([...container.target.entities, ...container.wanted.entities]);
  const fields = decompileEntity(entity, { entities, escape: (text) => text });
  // A flag that is off has no field, but a value that stands for it must be able to change.
  for (const [name, source] of entriesOf(node)) {
    const isFlag = own(KINDS[entity.kind].fields, name)?.shape === 'boolean';
    if (isFlag && isScalarNode(source) && isTemplated(source) && !fields.has(name))
      fields.set(name, false);
  }
  return new Map(
    Array.from(fields, ([name, value]) => {
      const isTemplate = entity.kind === 'template' && name === 'file';
      // These have another form, in which only whole values are looked for.
      const other = name === 'event' ? child(node, 'customEventFilter') : undefined;
      const source = child(node, isTemplate ? 'templateData' : name);
      const restored = restore(value, source, [name], [...scalarsIn(other)]);
      return [isTemplate && !(restored instanceof CodeFile) ? 'templateData' : name, restored];
    }),
  );
}
