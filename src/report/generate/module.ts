/** The module that `gtmctl generate` writes for a site: typed pushes, checked against the contract. */
import { GTM_PUSH_KEYS, type Contract, type JsonSchema } from '../../model/contract.js';
import { isObject } from '../../model/objects.js';
import { CHECK_TYPES, CHECKS } from './checks.js';
import { asJavaScript, asTypeScript, quoted } from './source-text.js';
import { contractTypes, definitionNames } from './types.js';
import { validatorOf } from './validators.js';

export const GENERATED =
  '// Written by `gtmctl generate` from the data layer contract. Do not edit or reformat it.';

const PUBLIC_TYPES = `/** Keys that GTM itself reads from a push. */
export interface GtmKeys {
  eventCallback?: (containerId: string) => void;
  eventTimeout?: number;
  _clear?: boolean;
}

export interface Violation {
  event: string;
  errors: string[];
}

export interface Options {
  /** The name of the global, or the array itself. Default: \`dataLayer\`. */
  dataLayer?: string | unknown[];
  onViolation?: (violation: Violation) => void;
}

export type TrackData<E extends keyof Events> = {} extends Events[E]
  ? [data?: Events[E] & GtmKeys]
  : [data: Events[E] & GtmKeys];`;

const CONFIGURE = 'function configure(options«: Options»)«: void»';
const TRACK =
  'function track«<E extends keyof Events>»(event«: E», ...data«: TrackData<E>»)«: void»';
const TRACK_DOC =
  '/** Pushes an event. It never throws, and does nothing where there is no window. */';

const RUNTIME = `const settings«: Options» = {};
let hasErrors = false;

/** The value without its forbidden fields. It is copied only where something is left out. */
function allowed(value«: unknown», path«: string», errors«: string[]», around«: unknown[]»)«: unknown» {
  if (typeof value !== 'object' || value === null || 'nodeType' in value || forbidden.length === 0) return value;
  const source = value« as Record<string, unknown>»;
  const copy = (Array.isArray(value) ? [] : {})« as Record<string, unknown>»;
  let isChanged = false;
  for (const key of Object.keys(source)) {
    const [inner, at] = [source[key], below(path, key)];
    const dotted = '.' + at.split('.').filter((step) => !/^\\d+$/.test(step)).join('.').toLowerCase() + '.';
    const isForbidden = inner !== null && inner !== undefined && forbidden.some((one) => dotted.includes(one));
    if (isForbidden) errors.push(at + ' is forbidden');
    // A reference back to an outer object would lead to the fields left out of that.
    const kept = isForbidden || inner === value || around.includes(inner) ? undefined : allowed(inner, at, errors, [...around, value]);
    if (!Object.is(kept, inner)) isChanged = true;
    if (kept !== undefined && key !== '__proto__') copy[key] = kept;
  }
  return isChanged ? copy : value;
}

function schemaErrors(event«: string», push«: unknown»)«: string[]» {
  if (event === 'gtm' || event.startsWith('gtm.')) return [];
  const check = events.get(event);
  if (!check) return ['The contract has no such event'];
  try {
    return check(push, '').map(([path, text]) => (path || 'The push') + ' ' + text);
  } catch {
    return ['The push could not be checked'];
  }
}

export ${CONFIGURE} {
  Object.assign(settings, options);
}

${TRACK_DOC}
export ${TRACK} {
  try {
    const page = (globalThis« as unknown as { window?: Record<string, unknown[] | undefined> }»).window;
    const { dataLayer: given = 'dataLayer', onViolation } = settings;
    const dataLayer = typeof given === 'string' ? page && (page[given] = page[given] || []) : given;
    if (!dataLayer) return;

    let push«: Record<string, unknown>» = { event };
    const errors«: string[]» = [];
    try {
      const whole = { ...push, ...(data[0]« as object | undefined»), event };
      push = allowed(whole, '', errors, [])« as Record<string, unknown>»;
      errors.push(...schemaErrors(String(event), whole));
    } catch {
      errors.push('The data could not be read');
    }
    // GTM merges each push into the earlier ones, so old items and old errors must be cleared.
    if (hasErrors) dataLayer.push({ contract_errors: null });
    if (push['ecommerce']) dataLayer.push({ ecommerce: null });
    hasErrors = errors.length > 0;
    dataLayer.push(hasErrors ? { ...push, contract_errors: errors } : push);
    if (errors.length > 0 && onViolation) onViolation({ event: String(event), errors: [...errors] });
  } catch {
    // Tracking must not break the page.
  }
}`;

const EXCEPT = `const except = (keys«: string[]», check«: Check»)«: Check» => (value, path) =>
  check(value, path).filter(([, , extraKey]) => !extraKey || !keys.includes(extraKey));`;

const declaredIn = ({ properties }: JsonSchema) =>
  Object.keys(isObject(properties) ? properties : {});

/** Text from the contract, with the marks for types escaped. */
const unmarked = (source: string) =>
  source.replace(/[«»]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`);

function validators(contract: Contract): string {
  const names = definitionNames(contract);
  const used = new Set<string>();
  function nameOf(definition: string): string {
    used.add(definition);
    return `check${names.get(definition)}`;
  }
  /** A schema that allows no other keys still allows GTM's own, and those of the other schema. */
  function beside(check: string, schema: JsonSchema, other: JsonSchema): string {
    const keys = [...GTM_PUSH_KEYS, ...declaredIn(other)].filter(
      (key) => !declaredIn(schema).includes(key),
    );
    return isClosed ? `except([${keys.map(quoted).join(', ')}], ${check})` : check;
  }
  const { common, events } = contract;
  const isClosed = /"additionalProperties":false/.test(
    JSON.stringify([common, ...events.values()]),
  );
  const rows = Array.from(events, ([name, { schema }]) => {
    const checks = [
      beside('common', common, schema),
      beside(validatorOf(schema, nameOf), schema, common),
    ];
    return `  [${quoted(name)}, all(${checks.join(', ')})],\n`;
  });
  const shared = events.size > 0 ? `const common = ${validatorOf(common, nameOf)};` : '';
  const definitions = new Map(Object.entries(isObject(common.$defs) ? common.$defs : {}));
  const functions = [];
  for (const name of used) {
    const body = unmarked(validatorOf(definitions.get(name), nameOf));
    functions.push(
      `function ${nameOf(name)}(value«: unknown», path«: string»)«: Breach[]» {\n  return ${body}(value, path);\n}`,
    );
  }
  const forbidden = contract.forbidden.map((entry) => quoted(`.${entry.toLowerCase()}.`));
  return [
    isClosed && events.size > 0 && EXCEPT,
    ...functions,
    unmarked(shared),
    `const events = new Map«<string, Check>»([\n${unmarked(rows.join(''))}]);`,
    `const forbidden«: string[]» = [${unmarked(forbidden.join(', '))}];`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** Only the checks that the code calls, so that the module is small and has nothing unused. */
function withChecks(code: string): string {
  return Object.entries(CHECKS).reduceRight((rest, [name, source]) => {
    const withoutTexts = rest.replace(/"(?:[^"\\\n]|\\.)*"/g, '');
    return new RegExp(`(?<![.\\w])${name}\\(`).test(withoutTexts) ? `${source}\n${rest}` : rest;
  }, `\n${code}`);
}

export function generatedModule(
  contract: Contract,
): Record<'typeScript' | 'javaScript' | 'declarations', string> {
  const head = `${GENERATED}\n/* eslint-disable */\n`;
  const types = `${contractTypes(contract)}\n\n${PUBLIC_TYPES}\n`;
  const code = `${CHECK_TYPES}\n${withChecks(`${validators(contract)}\n\n${RUNTIME}`)}\n`;
  const declared = `export declare ${CONFIGURE};\n\n${TRACK_DOC}\nexport declare ${TRACK};\n`;
  return {
    typeScript: [head, types, asTypeScript(code)].join('\n'),
    javaScript: head + asJavaScript(code),
    declarations: [head, types, asTypeScript(declared)].join('\n'),
  };
}
