/** What a reviewer must not miss: the changes that can break a site or its visitors' privacy. */
import { CONSENT_TYPES } from '../../model/built-ins.js';
import { typeInfo } from '../../model/catalogue.js';
import { listOf } from '../../model/text.js';
import type { FieldChange } from '../../plan/diff.js';
import type { Value } from '../../plan/leaf.js';
import type { BehaviourChange, Comparison, Named, Plan } from '../../plan/plan.js';
import { contactedHosts } from '../../scripting/hosts.js';
import { groupBy } from '../format/group-by.js';
import { code, prose } from '../format/markdown.js';
import { type Containers } from './containers.js';
import { nounOf, type SharedChange, type ShownChange } from './diff.js';
import { COLLECTION_NOTES } from './text.js';
import { clip } from '../format/fit.js';

interface Finding {
  /** Markdown. */
  text: string;
  /** It goes to the top of its list. */
  isUrgent?: true;
}

const quote = (text: string) => code(clip(text));
const quoteAll = (texts: readonly string[], most = 8) => listOf(texts.map(quote), most);
const subject = (entity: Named | ShownChange) => `${nounOf(entity)} ${quote(entity.name)}`;
const itemsOf = (value: Value | undefined) => [value ?? []].flat();
const pathOf = ({ path }: FieldChange) => path.join('.');

function without(these: readonly string[], those: readonly string[]): string[] {
  const known = new Set(those);
  return these.filter((item) => !known.has(item));
}

function deletes(change: ShownChange): string[] {
  const type = change.type === undefined ? '' : ` (${prose(clip(change.type))})`;
  return change.action === 'delete' ? [subject(change) + type] : [];
}

const consentTypesOf = (consent: Value | undefined) => (Array.isArray(consent) ? consent : []);
const ABOUT_CONSENT = new RegExp(['consent', ...CONSENT_TYPES].join('|'), 'i');

function consentField(field: FieldChange): string[] {
  const { before, after } = field;
  const phrase = (words: string, items: string[]) =>
    items.length > 0 ? [`${words} ${quoteAll(items)}`] : [];
  if (pathOf(field) === 'blockingTriggers') {
    return [
      ...phrase('is **no longer blocked** by', without(itemsOf(before), itemsOf(after))),
      ...phrase('is now blocked by', without(itemsOf(after), itemsOf(before))),
    ];
  }
  const show = (value?: Value) => (value === undefined ? 'not set' : quoteAll(itemsOf(value)));
  const phrases = [
    ...phrase('**no longer waits** for', without(consentTypesOf(before), consentTypesOf(after))),
    ...phrase('now waits for', without(consentTypesOf(after), consentTypesOf(before))),
  ];
  return phrases.length > 0
    ? phrases
    : [`has its consent changed: ${show(before)} → ${show(after)}`];
}

function consent(change: ShownChange): string[] {
  const { action, kind, name, type, fields } = change;
  if (action === 'create') {
    const needs = consentTypesOf(fields.find((field) => pathOf(field) === 'consent')?.after);
    const needsNoConsent = kind === 'tag' && needs.length === 0 && !change.paused;
    return needsNoConsent ? [`new ${subject(change)} **waits for no consent**`] : [];
  }
  // A paused tag sends nothing, but its consent is what it will have when it is resumed.
  const isSetting = (field: FieldChange) => ['consent', 'blockingTriggers'].includes(pathOf(field));
  // A plan does not say what an entity is for, so look for consent words in its name and fields.
  const related = fields.filter(
    (field) =>
      !isSetting(field) &&
      !['notes', 'folder'].includes(pathOf(field)) &&
      ABOUT_CONSENT.test([name, type, pathOf(field), field.before, field.after].join()),
  );
  const phrases = [
    ...fields.filter(isSetting).flatMap(consentField),
    ...(related.length > 0 ? [`changes in ${quoteAll(related.map(pathOf))}`] : []),
  ];
  return phrases.length > 0 ? [`${subject(change)} ${phrases.join(', and ')}`] : [];
}

const SCRIPT_PATHS = ['parameter.html', 'parameter.javascript', 'code'];

function hostsIn(path: string, value: Value | undefined): string[] {
  const uses =
    typeof value === 'string'
      ? contactedHosts(value, path === 'parameter.html' ? 'html' : 'javascript')
      : [];
  return [...new Set(uses.map(({ host }) => host))];
}

const CUSTOM_HTML = typeInfo({ kind: 'tag', type: 'html' })?.title;

/** A paused tag is left out of the container, so its code is new to the site. */
function resumedScripts(change: ShownChange): string[] {
  const isResumed = change.fields.some((one) => pathOf(one) === 'paused' && one.before === 'true');
  return isResumed && change.type === CUSTOM_HTML
    ? [`the code in ${subject(change)} is **no longer paused**`]
    : [];
}

function scripts(change: ShownChange): string[] {
  const written = change.fields.filter(({ after }) => after !== undefined);
  const script = written.find((field) => SCRIPT_PATHS.includes(pathOf(field)));
  const pin = written.find((field) => pathOf(field) === 'gallery.version');
  const field = script ?? pin;
  if (!field || change.paused) return [];
  const hosts = script
    ? without(hostsIn(pathOf(script), script.after), hostsIn(pathOf(script), script.before))
    : [];
  return [
    [
      `${(pin ?? field).before === undefined ? 'new' : 'changed'} code in ${subject(change)}`,
      pin &&
        `: gallery version ${quote(String(pin.after))}${script ? '' : ', whose permissions may differ'}`,
      hosts.length > 0 &&
        `, with ${hosts.length === 1 ? 'a new host' : 'new hosts'}: ${quoteAll(hosts)}`,
    ]
      .filter(Boolean)
      .join(''),
  ];
}

function permissions(change: ShownChange): string[] {
  const gained = change.fields.flatMap(({ path: [field, id = ''], before, after }) => {
    const grants = field === 'permissions' ? without(itemsOf(after), itemsOf(before)) : [];
    const scope = without(grants, ['granted']);
    return grants.length > 0
      ? `${quote(id)}${scope.length > 0 ? `: ${quoteAll(scope, 4)}` : ''}`
      : [];
  });
  return gained.length > 0 ? [`${subject(change)} gets ${gained.join('; ')}`] : [];
}

const CHANGE_CONCERNS = {
  '🗑️ Deletes': deletes,
  '🔒 Consent': consent,
  '📜 Scripts': (change: ShownChange) => [...scripts(change), ...resumedScripts(change)],
  '🔑 Template permissions': permissions,
};

/** An effect that shows in several scenarios is listed once. */
function behaviour({ behaviour: changes = [] }: Comparison): Finding[] {
  const effectOf = ({ effect, message }: BehaviourChange) => effect ?? message;
  return groupBy(changes, effectOf).map((same) => {
    const [first] = same;
    const count = new Set(same.map(({ scenario }) => scenario)).size;
    const sentence = count > 1 ? `${effectOf(first)}, in ${count} scenarios` : first.message;
    const text = prose(clip(sentence, 500));
    return first.firesBeforeConsent ? { text: `⚠️ ${text}`, isUrgent: true } : { text };
  });
}

function contractChanges({ contract = [] }: Comparison): Finding[] {
  return contract.map(({ event, field, change, breaks }) => {
    const place = [event === undefined ? 'every event' : quote(event), field && quote(field)]
      .filter(Boolean)
      .join(', ');
    const text = `${place}: ${prose(clip(change))}`;
    return breaks ? { text: `${text} (**breaking**)`, isUrgent: true } : { text };
  });
}

function handEdits({ drift = [], ...plan }: Comparison | Plan): Finding[] {
  const handMade = 'handMade' in plan && drift.length === 0 ? plan.handMade : undefined;
  const how = `${handMade?.certain ? 'was' : 'may have been'} edited by hand in the live version`;
  const ofDrift = drift.map((one) => {
    const fields =
      one.fields.length > 0
        ? `: ${quoteAll(
            one.fields.map((path) => path.join('.')),
            20,
          )}`
        : '';
    const what = one.rolledBack
      ? 'was rolled back, and **comes back**'
      : `was ${one.change} by hand or by another owner`;
    return `${subject(one)} ${what}${fields}`;
  });
  return [...ofDrift, ...(handMade?.overwritten ?? []).map((one) => `${subject(one)} ${how}`)].map(
    (text) => ({ text }),
  );
}

function published({ liveChanges = [] }: Plan): string[] {
  return liveChanges.map((change) => `${subject(change)}: its ${change.action} is not live yet`);
}

const googleConfigs = ({ automaticCollection }: Plan) =>
  automaticCollection ? [COLLECTION_NOTES[automaticCollection]] : [];

function unpublished(plan: Plan): string[] {
  return [
    ...plan.unpublished.map(
      (change) => `${subject(change)}: its ${change.action} would be **published too**`,
    ),
    ...plan.discarded.map((entity) => `${subject(entity)}: its unpublished change is **replaced**`),
  ];
}

function repeats({ unmanaged }: Plan): string[] {
  return unmanaged.flatMap(({ name, sameAs }) =>
    sameAs === undefined
      ? []
      : `new tag ${quote(sameAs)} repeats ${quote(name)}, which stays: a rename needs \`renamedFrom\``,
  );
}

const onlyForPlans = (find: (plan: Plan) => string[]) => (plan: Comparison | Plan) =>
  'unpublished' in plan ? find(plan).map((text) => ({ text })) : [];

const PLAN_CONCERNS = {
  '🎬 Scenario behaviour': behaviour,
  '📄 Data layer contract': contractChanges,
  '🔁 Tags that fire twice': onlyForPlans(repeats),
  '✋ Hand edits overwritten': handEdits,
  '🚀 Publishing the workspace': onlyForPlans(published),
  '📡 Added by GTM': onlyForPlans(googleConfigs),
  '🚧 Unpublished work': onlyForPlans(unpublished),
};

/** A finding that several containers share is listed once, with their names. */
function merged(found: (Finding & { index: number })[], containers: Containers): string[] {
  const urgentFirst = found.toSorted((a, b) => Number(!a.isUrgent) - Number(!b.isUrgent));
  return groupBy(urgentFirst, ({ text }) => text).map((same) => {
    if (containers.all.length === 1) return same[0].text;
    const indexes = [...new Set(same.map(({ index }) => index))];
    return `${same[0].text} — in ${containers.describe(indexes, code)}`;
  });
}

export function findInPlans(
  plans: readonly (Comparison | Plan)[],
  find: (plan: Comparison | Plan) => Finding[],
  containers: Containers,
): string[] {
  const found = plans.flatMap((plan, index) => find(plan).map((one) => ({ ...one, index })));
  return merged(found, containers);
}

/** Each concern's `items` are Markdown. `flagged` are the changes behind them, which are cut last. */
export function concernsOf(
  plans: readonly (Comparison | Plan)[],
  changes: readonly SharedChange[],
  containers: Containers,
) {
  const flagged = new Set(changes.filter(({ change }) => change.isUnpublished));
  const planned = changes.filter(({ change }) => !change.isUnpublished);
  const concerns = [
    ...Object.entries(CHANGE_CONCERNS).map(([title, find]) => ({
      title,
      items: planned.flatMap((shared) => {
        const found = shared.each.flatMap((change, nth) =>
          find(change).map((text) => ({ text, index: shared.indexes[nth] ?? 0 })),
        );
        if (found.length > 0) flagged.add(shared);
        return merged(found, containers);
      }),
    })),
    ...Object.entries(PLAN_CONCERNS).map(([title, find]) => ({
      title,
      items: findInPlans(plans, find, containers),
    })),
  ];
  return { concerns: concerns.filter(({ items }) => items.length > 0), flagged };
}

export const leftAlone = onlyForPlans(({ unmanaged }) => unmanaged.map(subject));
