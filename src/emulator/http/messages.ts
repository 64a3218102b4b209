import { BUILT_IN_NAMES } from '../catalogue/built-in-variables.js';
import { words } from '../catalogue/vendor-types.js';
import { kinds, KINDS } from '../state/entity.js';

/** Fields are `name:Type`, or a bare name for a string. `[]` marks a list. */
function message(fields: string): Map<string, string> {
  return new Map(
    words(fields).map((field) => {
      const [name = '', type = 'string'] = field.split(':');
      return [name, type];
    }),
  );
}

const owned = 'accountId containerId path fingerprint tagManagerUrl';
const named = `${owned} workspaceId name notes`;
const typed = `${named} type parameter:Parameter[] parentFolderId`;
const scheduled = 'scheduleStartMs:int64 scheduleEndMs:int64';
const each = (type: string, names: string) =>
  words(names)
    .map((name) => `${name}:${type}`)
    .join(' ');
const everyKind = (suffix: string) =>
  kinds.map((kind) => `${kind}:${KINDS[kind].message}${suffix}`).join(' ');

/** The messages that a request can carry. */
export const MESSAGES: Record<string, Map<string, string>> = {
  Parameter: message(`type:ParameterType key value list:Parameter[] map:Parameter[]
    isWeakReference:boolean`),
  Condition: message('type:ConditionType parameter:Parameter[]'),
  Tag: message(`${typed} ${scheduled} tagId firingTriggerId:string[] blockingTriggerId:string[]
    liveOnly:boolean paused:boolean priority:Parameter monitoringMetadata:Parameter
    monitoringMetadataTagNameKey setupTag:SetupTag[] teardownTag:TeardownTag[]
    tagFiringOption:TagFiringOption consentSettings:TagConsentSetting`),
  SetupTag: message('tagName stopOnSetupFailure:boolean'),
  TeardownTag: message('tagName stopTeardownOnFailure:boolean'),
  TagConsentSetting: message('consentStatus:ConsentStatus consentType:Parameter'),
  Trigger: message(`${typed} triggerId type:EventType
    ${each('Condition[]', 'filter customEventFilter autoEventFilter')}
    ${each(
      'Parameter',
      `waitForTags checkValidation waitForTagsTimeout uniqueTriggerId eventName interval limit
      selector intervalSeconds maxTimerLengthSeconds verticalScrollPercentageList
      horizontalScrollPercentageList visibilitySelector visiblePercentageMin visiblePercentageMax
      continuousTimeMinMilliseconds totalTimeMinMilliseconds`,
    )}`),
  Variable: message(`${typed} ${scheduled} variableId enablingTriggerId:string[]
    disablingTriggerId:string[] formatValue:VariableFormatValue`),
  VariableFormatValue: message(`caseConversionType:CaseConversionType convertToBoolean:boolean
    convertToNumber:DecimalSeparatorType convertNullToValue:Parameter convertTrueToValue:Parameter
    convertFalseToValue:Parameter convertUndefinedToValue:Parameter`),
  Folder: message(`${named} folderId`),
  Client: message(`${typed} clientId priority:int32`),
  Transformation: message(`${typed} transformationId`),
  GtagConfig: message(`${owned} workspaceId gtagConfigId type parameter:Parameter[]`),
  Zone: message(`${named} zoneId boundary:ZoneBoundary childContainer:ZoneChildContainer[]
    typeRestriction:ZoneTypeRestriction`),
  ZoneBoundary: message('condition:Condition[] customEvaluationTriggerId:string[]'),
  ZoneChildContainer: message('publicId nickname'),
  ZoneTypeRestriction: message('enable:boolean whitelistedTypeId:string[]'),
  CustomTemplate: message(`${owned} workspaceId templateId name templateData
    galleryReference:GalleryReference`),
  GalleryReference: message(`host owner repository version signature isModified:boolean
    galleryTemplateId templateDeveloperId`),
  BuiltInVariable: message('accountId containerId workspaceId path name type:BuiltInVariableType'),
  Entity: message(`changeStatus:ChangeStatus ${everyKind('')}`),
  ProposedChange: message('changes:Entity[]'),
  Workspace: message(`${owned} workspaceId name description`),
  VersionOptions: message('name notes'),
  ContainerVersion: message(`${owned} containerVersionId name description deleted:boolean
    container:Container ${everyKind('[]')}`),
  Container: message(`${owned} name notes publicId usageContext:UsageContext[]
    features:ContainerFeatures ${each('string[]', 'domainName tagIds taggingServerUrls')}`),
  ContainerFeatures: message(
    each(
      'boolean',
      `supportBuiltInVariables supportClients supportEnvironments supportFolders supportGtagConfigs
      supportTags supportTemplates supportTransformations supportTriggers supportUserPermissions
      supportVariables supportVersions supportWorkspaces supportZones`,
    ),
  ),
  Environment: message(`${owned} environmentId workspaceId containerVersionId name description url
    type:EnvironmentType enableDebug:boolean authorizationCode authorizationTimestamp`),
};

export const USAGE_CONTEXTS = words('web server amp android ios androidSdk5 iosSdk5');

export const ENUMS: Record<string, string[]> = {
  ParameterType: words(`typeUnspecified template integer boolean list map triggerReference
    tagReference`),
  ConditionType: words(`conditionTypeUnspecified equals contains startsWith endsWith matchRegex
    greater greaterOrEquals less lessOrEquals cssSelector urlMatches`),
  EventType: words(`eventTypeUnspecified pageview domReady windowLoaded customEvent triggerGroup
    init consentInit serverPageview always formSubmission click linkClick jsError historyChange
    timer youTubeVideo scrollDepth elementVisibility ampClick ampTimer ampScroll ampVisibility
    firebaseAppException firebaseAppUpdate firebaseCampaign firebaseFirstOpen firebaseInAppPurchase
    firebaseNotificationDismiss firebaseNotificationForeground firebaseNotificationOpen
    firebaseNotificationReceive firebaseOsUpdate firebaseSessionStart firebaseUserEngagement`),
  TagFiringOption: words('tagFiringOptionUnspecified unlimited oncePerEvent oncePerLoad'),
  ConsentStatus: words('notSet notNeeded needed'),
  CaseConversionType: words('none lowercase uppercase'),
  DecimalSeparatorType: words('decimalSeparatorTypeUnspecified period comma automatic'),
  ChangeStatus: words('changeStatusUnspecified none added deleted updated'),
  EnvironmentType: words('user live latest workspace'),
  UsageContext: ['usageContextUnspecified', ...USAGE_CONTEXTS],
  BuiltInVariableType: ['builtInVariableTypeUnspecified', ...BUILT_IN_NAMES.keys()],
};
