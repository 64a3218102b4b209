/**
 * A tracking plan in Markdown. Containers of one type that share a contract share a section, in
 * which each distinct row is shown once, with the containers that have it if that is not all.
 */
import type { Contract } from '../../model/contract.js';
import { eventsAwaitedBy } from '../../model/contract-events.js';
import { ofKind, type Entity, type Kind } from '../../model/entity.js';
import { targetLabel, type Target } from '../../model/target.js';
import { plural } from '../../model/text.js';
import { groupBy } from '../format/group-by.js';
import { code, prose, table } from '../format/markdown.js';
import { shortPath } from '../format/style.js';
import { consentRows, fieldsTable, tagRow, triggerRow, valueRows, variableRow } from './rows.js';
import type { Market } from './settings.js';
import { firingGraphs, tagsByTrigger } from './graph.js';

type Blocks = (string | false | undefined)[];

/** A switch is not cited by name: `true` could stand for any of them. */
function differingValues(targets: readonly Target[]): string[] {
  const names = new Set(targets.flatMap(({ values }) => [...values.keys()]));
  return [...names].filter((name) => {
    const all = new Set(targets.map(({ values }) => values.get(name) ?? ''));
    return all.size > 1 && !all.has('true') && !all.has('false');
  });
}

class Section {
  constructor(
    private readonly targets: Target[],
    private readonly contract: Contract | undefined,
    private readonly cwd: string,
  ) {}

  blocks(level: string): Blocks {
    const ownValues = differingValues(this.targets);
    const each =
      (kind: Kind, row: (entity: Entity, market: Market) => string[]) => (target: Target) =>
        ofKind(target.entities, kind).map((entity) => row(entity, { target, ownValues }));
    const titled = (title: string, body: Blocks) =>
      body.some(Boolean) ? [`${level} ${title}`, ...body] : [];
    const isWeb = this.targets[0]?.usageContext === 'web';
    const tagColumns = ['Tag', 'Type', 'Fires on', 'Sends', ...(isWeb ? ['Consent'] : [])];
    return [
      `Containers: ${this.targets.map((target) => this.nameOf(target, targetLabel(target))).join(', ')}.`,
      ...titled('Events', this.contract ? this.events(this.contract, `${level}#`) : []),
      ...titled('Tags', [this.merged(tagColumns, each('tag', tagRow))]),
      ...titled('Triggers', [
        this.merged(['Trigger', 'Type', 'Conditions'], each('trigger', triggerRow)),
      ]),
      ...titled('Variables', [
        this.merged(['Variable', 'Type', 'Settings'], each('variable', variableRow)),
      ]),
      ...titled('Values by container', [
        this.merged(['Name', 'Value'], (target) => valueRows({ target, ownValues })),
      ]),
      ...titled('Consent', [isWeb && this.merged(['Consent', 'Tags'], consentRows)]),
      ...titled('What fires what', firingGraphs(this.targets)),
    ];
  }

  private nameOf({ file, name, id }: Target, label = name ?? id ?? file): string {
    return code(label === file ? shortPath(file, this.cwd) : label);
  }

  private whereText(have: ReadonlySet<Target>): string {
    const rest = this.targets.filter((target) => !have.has(target));
    const names = (targets: Iterable<Target>) =>
      Array.from(targets, (one) => this.nameOf(one)).join(', ');
    if (rest.length === 0) return 'all';
    return rest.length < have.size ? `all but ${names(rest)}` : names(have);
  }

  /** Rows that start with the same name stay together. */
  private merged(head: string[], rowsOf: (target: Target) => string[][]): string | undefined {
    const all = this.targets.flatMap((target) =>
      rowsOf(target).map((cells) => ({ target, cells })),
    );
    const rows = groupBy(all, ({ cells }) => cells[0] ?? '')
      .flatMap((named) => groupBy(named, ({ cells }) => cells.join('\n')))
      .map((same) => ({ cells: same[0].cells, have: new Set(same.map((row) => row.target)) }));
    if (rows.length === 0) return undefined;
    const isShared = rows.every(({ have }) => have.size === this.targets.length);
    return table(
      isShared ? head : [...head, 'Containers'],
      rows.map(({ cells, have }) => (isShared ? cells : [...cells, this.whereText(have)])),
    );
  }

  /** Event → tag → the containers in which one of the tag's triggers waits for the event. */
  private listeners(events: string[]): Map<string, Map<string, Set<Target>>> {
    const found = new Map(events.map((event) => [event, new Map<string, Set<Target>>()]));
    for (const target of this.targets) {
      for (const [trigger, tags] of tagsByTrigger(target)) {
        for (const event of eventsAwaitedBy(trigger, events)) {
          const byTag = found.get(event);
          for (const tag of tags)
            byTag?.set(tag, (byTag.get(tag) ?? new Set<Target>()).add(target));
        }
      }
    }
    return found;
  }

  private events({ events, common, forbidden }: Contract, level: string): Blocks {
    const listeners = this.listeners([...events.keys()]);
    const tagsOn = (event: string) =>
      Array.from(listeners.get(event) ?? [], ([tag, have]) =>
        have.size === this.targets.length ? code(tag) : `${code(tag)} (${this.whereText(have)})`,
      );
    const overview = Array.from(events, ([name, { version, description = '' }]) => [
      code(name),
      prose(version),
      prose(description),
      tagsOn(name).join('<br>') || 'none',
    ]);
    const fields = (title: string, text: string | undefined) =>
      text ? [`${level} ${title}`, text] : [];
    return [
      overview.length > 0 &&
        table(['Event', 'Version', 'Description', 'Tags that listen'], overview),
      forbidden.length > 0 && `No push may hold: ${forbidden.map(code).join(', ')}.`,
      ...fields('Fields of every event', fieldsTable(common)),
      ...[...events].flatMap(([name, { schema }]) =>
        fields(`Fields of ${code(name)}`, fieldsTable(schema)),
      ),
    ];
  }
}

export function trackingPlan(
  all: readonly { target: Target; contract?: Contract }[],
  cwd: string,
): string {
  const groups = groupBy(all, ({ target }) => `${target.usageContext} ${target.contract}`);
  const sections = groups.flatMap((group): Blocks => {
    const [targets, contract] = [group.map(({ target }) => target), group[0].contract];
    const section = new Section(targets, contract, cwd);
    if (groups.length === 1) return section.blocks('##');
    const title = plural(targets.length, `${targets[0]?.usageContext} container`);
    const under = contract ? ` under ${code(shortPath(contract.file, cwd))}` : '';
    return [`## ${title}${under}`, ...section.blocks('###')];
  });
  const intro = 'Written by `gtmctl docs`. To change it, edit the definitions or the contract.';
  return ['# Tracking plan', intro, ...sections].filter(Boolean).join('\n\n');
}
