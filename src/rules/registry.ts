import { allowedHosts } from './privacy/allowed-hosts.js';
import { consentDefaultLate, consentTooEarly } from './privacy/consent-timing.js';
import { consentMissing, vendorConsent } from './privacy/vendor-consent.js';
import { deadAnalytics } from './code/dead-analytics.js';
import { invalidSelector } from './code/selectors.js';
import { incompleteConversion } from './events/conversions.js';
import {
  automaticUserData,
  destinationClash,
  destinationId,
  needlessLinker,
} from './events/destinations.js';
import { duplicateTag, duplicateVariable } from './housekeeping/duplicates.js';
import {
  exceptionNeverApplies,
  triggerNeverMatches,
  wildcardTrigger,
} from './triggers/cannot-match.js';
import { consentType, requiredConsent } from './privacy/consent.js';
import { contractEvent, contractField, contractUnused } from './events/contract.js';
import { droppedSetting } from './parameters/dropped-setting.js';
import { ga4Limit, ga4Name } from './events/ga4.js';
import { literalSecret } from './privacy/literal-secret.js';
import { naming } from './housekeeping/naming.js';
import { personalData } from './privacy/personal-data.js';
import { invalidRegex, slowRegex } from './code/regex.js';
import { retiredType } from './types/retired-type.js';
import type { Rule } from './rule.js';
import {
  commentedVariable,
  scriptEs5,
  scriptInert,
  scriptShape,
  scriptSyntax,
} from './code/scripts.js';
import { sizeLimit } from './housekeeping/size-limit.js';
import { galleryPin } from './code/gallery-pin.js';
import {
  templateDialect,
  templateJson,
  templateNeverReports,
  templatePermission,
  templateTests,
} from './code/templates.js';
import {
  ignoredSetting,
  invalidValue,
  missingSetting,
  unknownParameter,
} from './parameters/settings.js';
import { unknownType } from './types/unknown-type.js';
import {
  tagNeverFires,
  unusedFile,
  unusedTemplate,
  unusedTrigger,
  unusedVariable,
} from './housekeeping/unused.js';

export const RULES: readonly Rule[] = [
  consentMissing,
  tagNeverFires,
  literalSecret,
  personalData,
  contractEvent,
  contractField,
  scriptShape,
  templateTests,
  destinationClash,
  destinationId,
  consentType,
  requiredConsent,
  vendorConsent,
  consentDefaultLate,
  consentTooEarly,
  automaticUserData,
  allowedHosts,
  triggerNeverMatches,
  exceptionNeverApplies,
  wildcardTrigger,
  incompleteConversion,
  duplicateTag,
  duplicateVariable,
  needlessLinker,
  contractUnused,
  unusedTrigger,
  unusedVariable,
  unusedTemplate,
  unusedFile,
  retiredType,
  deadAnalytics,
  ga4Limit,
  ga4Name,
  invalidRegex,
  slowRegex,
  invalidSelector,
  scriptSyntax,
  scriptEs5,
  scriptInert,
  commentedVariable,
  unknownType,
  unknownParameter,
  missingSetting,
  ignoredSetting,
  invalidValue,
  droppedSetting,
  sizeLimit,
  naming,
  templateDialect,
  templatePermission,
  templateJson,
  templateNeverReports,
  galleryPin,
];
