import { consentMissing, consentType, requiredConsent } from './privacy/consent.js';
import { contractEvent, contractField } from './events/contract.js';
import { droppedSetting } from './parameters/dropped-setting.js';
import { ga4Limit, ga4Name } from './events/ga4.js';
import { literalSecret } from './privacy/literal-secret.js';
import { naming } from './housekeeping/naming.js';
import { personalData } from './privacy/personal-data.js';
import { invalidRegex, slowRegex } from './code/regex.js';
import { retiredType } from './types/retired-type.js';
import type { Rule } from './rule.js';
import { commentedVariable, scriptEs5, scriptSyntax } from './code/scripts.js';
import { sizeLimit } from './housekeeping/size-limit.js';
import { templateDialect, templatePermission } from './code/templates.js';
import { unknownParameter } from './parameters/unknown-parameter.js';
import { tagNeverFires, unusedTrigger, unusedVariable } from './housekeeping/unused.js';

export const RULES: readonly Rule[] = [
  consentMissing,
  tagNeverFires,
  literalSecret,
  personalData,
  contractEvent,
  contractField,
  consentType,
  requiredConsent,
  unusedTrigger,
  unusedVariable,
  retiredType,
  ga4Limit,
  ga4Name,
  invalidRegex,
  slowRegex,
  scriptSyntax,
  scriptEs5,
  commentedVariable,
  unknownParameter,
  droppedSetting,
  sizeLimit,
  naming,
  templateDialect,
  templatePermission,
];
