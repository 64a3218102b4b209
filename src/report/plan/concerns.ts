/** What a reviewer must not miss: the changes that can break a site or its visitors' privacy. */
import { CONSENT_TYPES } from '../../model/built-ins.js';
import { typeInfo } from '../../model/catalogue.js';
import { listOf } from '../../model/text.js';
import type { FieldChange } from '../../plan/diff.js';
import type { Value } from '../../plan/leaves.js';
import type { BehaviourChange, Comparison, Named, Plan } from '../../plan/plan.js';
import { groupBy } from '../format/group-by.js';
import { code, prose } from '../format/markdown.js';
import { type Containers } from './containers.js';
import { nounOf, type SharedChange, type Shown } from './diff.js';
import { clip } from '../format/fit.js';

interface Concern {
  title: string;
  /** Markdown, one finding each, with the containers that it is found in. */
  items: string[];
}

/** Marks a finding that goes to the top of its list. */
const URGENT = '⚠️';

const quote = (text: string) => code(clip(text));
const quoteAll = (texts: readonly string[], most = 8) => listOf(texts.map(quote), most);
const subject = (entity: Named | Shown) => `${nounOf(entity)} ${quote(entity.name)}`;
const itemsOf = (value: Value | undefined) => [value ?? []].flat();
const pathOf = ({ path }: FieldChange) => path.join('.');

function without(these: readonly string[], those: readonly string[]): string[] {
  const known = new Set(those);
  return these.filter((item) => !known.has(item));
}

function deletes(change: Shown): string[] {
  const type = change.type === undefined ? '' : ` (${prose(clip(change.type))})`;
  return change.action === 'delete' ? [subject(change) + type] : [];
}

const needsOf = (consent: Value | undefined) => (Array.isArray(consent) ? consent : []);
const ABOUT_CONSENT = new RegExp(['consent', ...CONSENT_TYPES].join('|'), 'i');

function consentField(field: FieldChange): string[] {
  const { before, after } = field;
  const say = (words: string, items: string[]) =>
    items.length > 0 ? [`${words} ${quoteAll(items)}`] : [];
  if (pathOf(field) === 'blockingTriggers') {
    return [
      ...say('is **no longer blocked** by', without(itemsOf(before), itemsOf(after))),
      ...say('is now blocked by', without(itemsOf(after), itemsOf(before))),
    ];
  }
  const show = (value?: Value) => (value === undefined ? 'not set' : quoteAll(itemsOf(value)));
  const said = [
    ...say('**no longer waits** for', without(needsOf(before), needsOf(after))),
    ...say('now waits for', without(needsOf(after), needsOf(before))),
  ];
  return said.length > 0 ? said : [`has its consent changed: ${show(before)} → ${show(after)}`];
}

function consent(change: Shown): string[] {
  const { action, kind, name, type, fields } = change;
  if (action === 'create') {
    const needs = needsOf(fields.find((field) => pathOf(field) === 'consent')?.after);
    const isOpen = kind === 'tag' && needs.length === 0;
    return isOpen ? [`new ${subject(change)} **waits for no consent**`] : [];
  }
  const isSetting = (field: FieldChange) => ['consent', 'blockingTriggers'].includes(pathOf(field));
  // A plan does not say what an entity is for, so consent defaults and triggers go by their words.
  const related = fields.filter(
    (field) =>
      !isSetting(field) &&
      !['notes', 'folder'].includes(pathOf(field)) &&
      ABOUT_CONSENT.test([name, type, pathOf(field), field.before, field.after].join()),
  );
  const said = [
    ...fields.filter(isSetting).flatMap(consentField),
    ...(related.length > 0 ? [`changes in ${quoteAll(related.map(pathOf))}`] : []),
  ];
  return said.length > 0 ? [`${subject(change)} ${said.join(', and ')}`] : [];
}

const SCRIPT_PATHS = ['parameter.html', 'parameter.javascript', 'code', 'gallery.version'];
const hostsIn = (value?: Value) => [
  ...new Set(String(value).match(/(?<=\/\/)[\w-]{1,63}(\.[\w-]{1,63}){1,8}/g)),
];

const CUSTOM_HTML = typeInfo({ kind: 'tag', type: 'html' })?.title;

/** A paused tag is left out of the container, so its code is new to the site. */
function resumedScripts(change: Shown): string[] {
  const isResumed = change.fields.some((one) => pathOf(one) === 'paused' && one.before === 'true');
  return isResumed && change.type === CUSTOM_HTML
    ? [`the code in ${subject(change)} is **no longer paused**`]
    : [];
}

function scripts(change: Shown): string[] {
  return change.fields
    .filter((field) => field.after !== undefined && SCRIPT_PATHS.includes(pathOf(field)))
    .map(({ path, before, after }) => {
      const what = `${before === undefined ? 'new' : 'changed'} code in ${subject(change)}`;
      if (path[0] === 'gallery')
        return `${what}: gallery version ${quote(String(after))}, whose permissions may differ`;
      const hosts = without(hostsIn(after), hostsIn(before));
      if (hosts.length === 0) return what;
      return `${what}, with ${hosts.length === 1 ? 'a new host' : 'new hosts'}: ${quoteAll(hosts)}`;
    });
}

function permissions(change: Shown): string[] {
  return change.fields.flatMap(({ path: [field, id = ''], before, after }) => {
    const grants = field === 'permissions' ? without(itemsOf(after), itemsOf(before)) : [];
    if (grants.length === 0) return [];
    const scope = without(grants, ['granted']);
    return `${subject(change)} gets ${quote(id)}${scope.length > 0 ? `: ${quoteAll(scope)}` : ''}`;
  });
}

const OF_CHANGES = {
  '🗑️ Deletes': deletes,
  '🔒 Consent': consent,
  '📜 Scripts': (change: Shown) => [...scripts(change), ...resumedScripts(change)],
  '🔑 Template permissions': permissions,
};

/** One effect often shows in many scenarios, and is then said once. */
function behaviour({ behaviour: changes = [] }: Comparison): string[] {
  const effectOf = ({ message, scenario }: BehaviourChange) =>
    message.split(` in '${scenario}'`)[0] ?? message;
  return groupBy(changes, effectOf).map((same) => {
    const count = new Set(same.map(({ scenario }) => scenario)).size;
    const text = count > 1 ? `${effectOf(same[0])}, in ${count} scenarios` : same[0].message;
    const said = prose(clip(text, 500));
    return effectOf(same[0]).endsWith('before consent') ? `${URGENT} ${said}` : said;
  });
}

function handEdits({ handMade }: Plan): string[] {
  const how = handMade?.certain ? 'was' : 'may have been';
  return (handMade?.overwritten ?? []).map(
    (entity) => `${subject(entity)} ${how} edited by hand in the live version`,
  );
}

function unpublished(plan: Plan): string[] {
  return [
    ...plan.unpublished.map(
      (change) => `${subject(change)}: its ${change.action} would be **published too**`,
    ),
    ...plan.discarded.map((entity) => `${subject(entity)}: its draft is **replaced**`),
  ];
}

function repeats({ unmanaged }: Plan): string[] {
  return unmanaged.flatMap(({ name, sameAs }) =>
    sameAs === undefined
      ? []
      : `new tag ${quote(sameAs)} repeats ${quote(name)}, which stays: a rename needs \`renamedFrom\``,
  );
}

const ofPlans = (find: (plan: Plan) => string[]) => (plan: Comparison | Plan) =>
  'unpublished' in plan ? find(plan) : [];

const OF_PLANS = {
  '🎬 Scenario behaviour': behaviour,
  '🔁 Tags that fire twice': ofPlans(repeats),
  '✋ Hand edits overwritten': ofPlans(handEdits),
  '🚧 Unpublished work': ofPlans(unpublished),
};

/** `found` has each container's findings. One that several share stands once. */
export function merged(found: { text: string; place: number }[], containers: Containers): string[] {
  return groupBy(found, ({ text }) => text).map((same) => {
    if (containers.all.length === 1) return same[0].text;
    const places = [...new Set(same.map(({ place }) => place))];
    return `${same[0].text} — in ${containers.describe(places, code)}`;
  });
}

export function inEach(
  plans: readonly (Comparison | Plan)[],
  find: (plan: Comparison | Plan) => string[],
) {
  return plans.flatMap((plan, place) => find(plan).map((text) => ({ text, place })));
}

/** `flagged` are the changes behind the concerns, whose details are kept longest. */
export function concernsOf(
  plans: readonly (Comparison | Plan)[],
  changes: readonly SharedChange[],
  containers: Containers,
): { concerns: Concern[]; flagged: Set<SharedChange> } {
  const flagged = new Set(changes.filter(({ change }) => change.isUnpublished));
  const planned = changes.filter(({ change }) => !change.isUnpublished);
  const concerns = [
    ...Object.entries(OF_CHANGES).map(([title, find]) => ({
      title,
      items: planned.flatMap((shared) => {
        const found = shared.each.flatMap((change, index) =>
          find(change).map((text) => ({ text, place: shared.places[index] ?? 0 })),
        );
        if (found.length > 0) flagged.add(shared);
        return merged(found, containers);
      }),
    })),
    ...Object.entries(OF_PLANS).map(([title, find]) => ({
      title,
      items: merged(inEach(plans, find), containers).sort(
        (a, b) => Number(b.startsWith(URGENT)) - Number(a.startsWith(URGENT)),
      ),
    })),
  ];
  return { concerns: concerns.filter(({ items }) => items.length > 0), flagged };
}

export const leftAlone = ofPlans(({ unmanaged }) => unmanaged.map(subject));
