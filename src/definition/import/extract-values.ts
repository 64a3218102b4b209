/**
 * Finds the settings that differ by container, such as a measurement id, and makes each a value. A
 * slot is one place in a shared entity, with the text that each container has there. It becomes a
 * value when it is a constant, when no two containers agree on it, or when another value has the
 * same texts. Any other difference stays a visible override.
 */
import { LAYER_KEYS } from './container.js';
import {
  CodeFile,
  mostCommon,
  escape,
  serialise,
  isMergeable,
  type Output,
  type OutputMap,
} from './output.js';
import { sharedEntities } from './share.js';

type Text = string | number;
/** By container; undefined for one that lacks the place. */
type PerContainer<T> = (T | undefined)[];

type Setter = (container: number, output: Output) => void;

interface Slot {
  texts: PerContainer<Text>;
  /** What to call the value, best first. */
  names: string[];
  rank: number;
  /** Set when the slot becomes a value. */
  input?: Input;
}

interface Input {
  name: string;
  texts: PerContainer<Text>;
}

const RANK = { constant: 0, parameter: 1, script: 2 };
const SETTINGS = ['parameter', 'filter', 'autoEventFilter'];
/** A script that differs in more words than this is another script. */
const MAX_VALUES_IN_SCRIPT = 4;
/** With `$` in a word, no value's `${` can come to follow a `$`. */
const WORD = /([\p{L}\p{N}_$.-]+)/u;

const present = <T>(row: PerContainer<T>) => row.filter((item) => item !== undefined);
const distinct = (row: PerContainer<Output>) => new Set(present(row).map(serialise)).size;

function identifier(text: string): string {
  const words = text.replace(/^const(ant)?\b/i, '').match(/[\p{L}\p{N}]+/gu) ?? ['value'];
  const joined = words.map((word, index) => {
    const plain = word === word.toUpperCase() ? word.toLowerCase() : word;
    const first = index === 0 ? plain.charAt(0).toLowerCase() : plain.charAt(0).toUpperCase();
    return first + plain.slice(1);
  });
  return joined.join('').replace(/(?<=Id)Override$/, '');
}

class SlotFinder {
  readonly slots: Slot[] = [];
  /** Each writes its slots' placeholders into the layers, if they became values. */
  readonly edits: (() => void)[] = [];

  constructor(
    private readonly entity: string,
    private readonly isConstant: boolean,
  ) {}

  /** Compares one key of each container's map or list. */
  visit(outputs: PerContainer<Output>, label: string, put: Setter): void {
    const found = present(outputs);
    if (distinct(outputs) < 2) return;
    if (found.every(isMergeable)) return this.visitMaps(outputs as PerContainer<OutputMap>, label);
    if (found.every((output) => Array.isArray(output)))
      return this.visitLists(outputs as PerContainer<Output[]>, label);
    if (found.every((output) => output instanceof CodeFile))
      return this.visitCode(outputs as PerContainer<CodeFile>, put);
    const isSetting = (output: Output) =>
      typeof output === 'number' || (typeof output === 'string' && !/\{\{|\n/.test(output));
    if (!found.every(isSetting)) return;
    const kind = this.isConstant ? 'constant' : 'parameter';
    const slot = this.slot(outputs as PerContainer<Text>, label, kind);
    this.edits.push(() =>
      outputs.forEach((output, index) => {
        if (output !== undefined && slot.input) put(index, `\${${slot.input.name}}`);
      }),
    );
  }

  private slot(texts: PerContainer<Text>, label: string, kind: keyof typeof RANK): Slot {
    const qualified = `${this.entity} ${label}`;
    const names = { constant: [this.entity], parameter: [label, qualified], script: [qualified] };
    const slot = { texts, rank: RANK[kind], names: names[kind].map(identifier) };
    this.slots.push(slot);
    return slot;
  }

  private visitMaps(maps: PerContainer<OutputMap>, label: string): void {
    const [first] = present(maps);
    const variable = first?.get('variable');
    const isCondition = SETTINGS.includes(label) && label !== 'parameter';
    if (isCondition && distinct(maps.map((map) => map?.get('variable'))) > 1) return;
    for (const key of first?.keys() ?? []) {
      if (key === 'dataLayerVersion' || !present(maps).every((map) => map.has(key))) continue;
      this.visit(
        maps.map((map) => map?.get(key)),
        isCondition && typeof variable === 'string' ? variable : key,
        (index, output) => maps[index]?.set(key, output),
      );
    }
  }

  private visitLists(lists: PerContainer<Output[]>, label: string): void {
    const [first = [], ...others] = present(lists);
    if (others.some((list) => list.length !== first.length)) return;
    for (const position of first.keys()) {
      this.visit(
        lists.map((list) => list?.[position]),
        label,
        (index, output) => lists[index]?.splice(position, 1, output),
      );
    }
  }

  /** Scripts that differ only in a few words, such as a pixel id, become one script. */
  private visitCode(scripts: PerContainer<CodeFile>, put: Setter): void {
    const parts = scripts.map((script) => script?.text.split(WORD));
    const [first = [], ...others] = present(parts);
    if (others.some((other) => other.length !== first.length)) return;
    const rows = first.map((_, position) => parts.map((words) => words?.[position]));
    const differing = [...rows.entries()].filter(([, row]) => new Set(present(row)).size > 1);
    const kinds = new Set(differing.map(([, row]) => JSON.stringify(row)));
    if (kinds.size > MAX_VALUES_IN_SCRIPT || differing.some(([position]) => position % 2 === 0))
      return;
    const slots = new Map(
      differing.map(([position, row]) => [position, this.slot(row, 'value', 'script')]),
    );
    this.edits.push(() => {
      if ([...slots.values()].some((slot) => !slot.input)) {
        for (const slot of slots.values()) slot.input = undefined;
        return;
      }
      // A file holds no NUL, so it can mark the values' places while the rest is escaped.
      const marked = first.map((part, position) => {
        const input = slots.get(position)?.input;
        return input ? `\0{${input.name}}` : part;
      });
      const text = escape(marked.join('')).replaceAll('\0', '$');
      scripts.forEach((script, index) => {
        if (script)
          put(index, new CodeFile(script.list, script.name, script.extension, text, true));
      });
    });
  }
}

function assignValues(slots: readonly Slot[]): void {
  const inputs = new Map<string, Input>();
  const agrees = (slot: Slot, input: Input) =>
    slot.texts.every(
      (text, index) => text === undefined || String(text) === String(input.texts[index]),
    );
  const known = (slot: Slot) => [...inputs.values()].find((input) => agrees(slot, input));
  const size = (slot: Slot) => present(slot.texts).length;
  for (const slot of slots.toSorted((a, b) => size(b) - size(a) || a.rank - b.rank)) {
    // Two constants are two settings, even while they happen to agree.
    if (slot.rank !== RANK.constant && (known(slot) || distinct(slot.texts) < size(slot))) continue;
    let name = slot.names.find((one) => !inputs.has(one));
    for (let n = 2; name === undefined || inputs.has(name); n++) name = `${slot.names.at(-1)}${n}`;
    slot.input = { name, texts: slot.texts };
    inputs.set(name, slot.input);
  }
  for (const slot of slots) slot.input ??= known(slot);
}

/** Rewrites the layers in place. Returns the base's `values`, and each container's `overrides`. */
export function extractValues(layers: readonly OutputMap[]): {
  values: OutputMap;
  overrides: OutputMap[];
} {
  const finders = LAYER_KEYS.flatMap((list) =>
    Array.from(sharedEntities(layers, list), ([name, forms]) => {
      const finder = new SlotFinder(name, present(forms)[0]?.get('type') === 'constant');
      for (const field of SETTINGS) {
        const outputs = forms.map((form) => form?.get(field));
        finder.visit(outputs, field, (index, output) => forms[index]?.set(field, output));
      }
      return finder;
    }),
  );
  const slots = finders.flatMap((finder) => finder.slots);
  assignValues(slots);
  for (const edit of finders.flatMap((finder) => finder.edits)) edit();

  const values: OutputMap = new Map();
  const overrides = layers.map((): OutputMap => new Map());
  const used = new Set(slots.flatMap((slot) => slot.input ?? []));
  for (const { name, texts } of [...used].sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const { item, count } = mostCommon(present(texts));
    // With no default, a new container cannot inherit another one's id by mistake.
    const byDefault = count * 2 > texts.length ? item : null;
    values.set(name, byDefault);
    overrides.forEach((own, index) => {
      const text = texts[index] ?? (byDefault === null ? '' : byDefault);
      if (text !== byDefault) own.set(name, text);
    });
  }
  return { values, overrides };
}
