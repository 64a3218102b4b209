/** An entity of the model, as a person would write it. The reverse of compile/entity. */
import { EVENT_VARIABLE, isBuiltInTrigger, referencedTrigger } from '../../model/built-ins.js';
import { typeName } from '../../model/catalogue.js';
import type { Condition, Entities, Entity, Parameter, ParameterMap } from '../../model/entity.js';
import { KINDS, type Field, type Fields } from '../../model/kinds.js';
import { isScalar } from '../../model/parameter.js';
import { CodeFile, literalMark, mapOf, type Output, type OutputMap } from './output.js';
import {
  decompileParameter,
  decompileParameters,
  fitsFile,
  decompileText,
  type Escape,
} from './parameters.js';

interface DecompileContext {
  entities: Entities;
  escape: Escape;
}

type EntityContext = DecompileContext & { entity: Entity };

/** In a definition a bare name means the user's trigger, where there is one. */
function triggerName(reference: string, { entities, escape }: DecompileContext): string {
  const isShadowed = isBuiltInTrigger(reference) && entities.has(`trigger:${reference}`);
  return escape(isShadowed ? `builtIn:${reference}` : referencedTrigger(reference));
}

function decompileCondition(
  { type, arg0, arg1, negate, ignoreCase }: Condition,
  escape: Escape,
): OutputMap {
  const variable = /^\{\{([^{}]+)\}\}$/.exec(arg0)?.[1];
  const comparison =
    variable === undefined
      ? { type, parameter: mapOf({ arg0: escape(arg0), arg1: escape(arg1) }) }
      : { variable: escape(variable), [type]: decompileText(arg1, escape) };
  return mapOf({ ...comparison, negate, ignoreCase });
}

function decompileEvent([condition, ...others]: Condition[], escape: Escape): Output | undefined {
  if (condition?.arg0 !== `{{${EVENT_VARIABLE}}}` || others.length > 0) return undefined;
  const comparison = decompileCondition(condition, escape);
  comparison.delete('variable');
  return (comparison.size === 1 ? comparison.get('equals') : undefined) ?? comparison;
}

function decompileTimestamp(milliseconds: string): string {
  const isWritable = /^[1-9]\d*$/.test(milliseconds) && Number(milliseconds) < Date.UTC(10_000, 0);
  if (!isWritable) return milliseconds;
  return new Date(Number(milliseconds)).toISOString().replace('.000Z', 'Z');
}

function decompileField(field: Field, value: unknown, context: EntityContext): Output {
  const { entity, escape } = context;
  switch (field.shape) {
    case 'references':
      return (value as string[]).map((reference) => triggerName(reference, context));
    case 'timestamp':
      return decompileTimestamp(value as string);
    case 'parameter':
      return decompileParameter(value as Parameter, field.type, escape);
    case 'parameters':
      return decompileParameters(entity, value as ParameterMap, escape);
    case 'conditions':
      return (value as Condition[]).map((condition) => decompileCondition(condition, escape));
    case 'object':
    case 'sequence':
      return decompileFields(field.fields, value as Entity, context);
    case 'objects':
      return (value as Entity[]).map((item) => decompileFields(field.fields, item, context));
    default:
      if (Array.isArray(value)) return (value as string[]).map(escape);
      return typeof value === 'string' ? escape(value) : (value as Output);
  }
}

function decompileFields(fields: Fields, values: Entity, context: EntityContext): OutputMap {
  const { entity, escape } = context;
  const output: OutputMap = new Map();
  for (const [name, field] of Object.entries(fields)) {
    const value = values[name];
    if (value === undefined) continue;
    const event =
      name === 'customEventFilter' ? decompileEvent(value as Condition[], escape) : undefined;
    if (event !== undefined) output.set('event', event);
    else if (name === 'templateData' && fitsFile(value as string))
      output.set('file', new CodeFile(KINDS.template.list, entity.name, 'tpl', value as string));
    else output.set(name, decompileField(field, value, context));
  }
  return output;
}

/** Without its name, which is its key in the list. */
export function decompileEntity(entity: Entity, context: DecompileContext): OutputMap {
  const { kind, template, templateData = '' } = entity;
  const { triggerIds, ...others } = entity.parameter ?? {};
  const members = kind === 'trigger' && triggerIds?.type === 'list' ? triggerIds.list : undefined;
  const parameter = Object.keys(others).length > 0 ? others : undefined;
  const values = members ? { ...entity, parameter } : entity;
  return new Map([
    ...mapOf({
      type: kind === 'gtagConfig' ? undefined : typeName(entity),
      template: template && context.escape(template),
    }),
    ...decompileFields(KINDS[kind].fields, values, { ...context, entity }),
    ...mapOf({
      substitute: fitsFile(templateData) ? literalMark(templateData) : undefined,
      triggers: members?.filter(isScalar).map(({ value }) => triggerName(value, context)),
    }),
  ]);
}
