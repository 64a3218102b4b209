/** Rows of `type=Name`. */
const table = (rows: string) =>
  rows.split(',').map((row) => row.trim().split('=') as [type: string, name: string]);

const common = table(`containerId=Container ID, containerVersion=Container Version,
  randomNumber=Random Number`);
const debugMode = table('debugMode=Debug Mode');
const eventName = table('eventName=Event Name');
const page = table(`pageUrl=Page URL, pageHostname=Page Hostname, pagePath=Page Path,
  environmentName=Environment Name`);

const web = table(`referrer=Referrer, event=Event, htmlId=HTML ID, clickElement=Click Element,
  clickClasses=Click Classes, clickId=Click ID, clickTarget=Click Target, clickUrl=Click URL,
  clickText=Click Text, formElement=Form Element, formClasses=Form Classes, formId=Form ID,
  formTarget=Form Target, formUrl=Form URL, formText=Form Text, errorMessage=Error Message,
  errorUrl=Error URL, errorLine=Error Line, newHistoryFragment=New History Fragment,
  oldHistoryFragment=Old History Fragment, newHistoryState=New History State,
  oldHistoryState=Old History State, newHistoryUrl=New History URL, oldHistoryUrl=Old History URL,
  historySource=History Source, videoProvider=Video Provider, videoUrl=Video URL,
  videoTitle=Video Title, videoDuration=Video Duration, videoPercent=Video Percent,
  videoVisible=Video Visible, videoStatus=Video Status, videoCurrentTime=Video Current Time,
  scrollDepthThreshold=Scroll Depth Threshold, scrollDepthUnits=Scroll Depth Units,
  scrollDepthDirection=Scroll Direction, elementVisibilityRatio=Percent Visible,
  elementVisibilityTime=On-Screen Duration, elementVisibilityFirstTime=First Time Visible,
  elementVisibilityRecentTime=Last Time Visible, analyticsClientId=Analytics Client ID,
  analyticsSessionId=Analytics Session ID, analyticsSessionNumber=Analytics Session Number`);

const server = table(`clientName=Client Name, requestPath=Request Path,
  requestMethod=Request Method, queryString=Query String, visitorRegion=Visitor Region,
  firstPartyServingUrl=First Party Serving URL, serverPageLocationUrl=Page Location,
  serverPageLocationPath=Page Path, serverPageLocationHostname=Page Hostname`);

const amp = table(`ampBrowserLanguage=Browser Language, ampCanonicalPath=Canonical Path,
  ampCanonicalUrl=Canonical URL, ampCanonicalHost=Canonical Host, ampReferrer=Document Referrer,
  ampTitle=Document Title, ampClientId=Page Client ID, ampClientTimezone=Client Timezone,
  ampClientTimestamp=Client Timestamp, ampClientScreenWidth=Screen Width,
  ampClientScreenHeight=Screen Height, ampClientScrollX=Scroll Left, ampClientScrollY=Scroll Top,
  ampClientMaxScrollX=Scroll Width, ampClientMaxScrollY=Scroll Height,
  ampTotalEngagedTime=Total Engaged Time, ampPageViewId=Page View ID,
  ampPageLoadTime=Page Load Time, ampPageDownloadTime=Page Download Time, ampGtmEvent=AMP Event`);

const firebase = table(`Campaign=Campaign Name, CampaignAclid=Click ID (aclid),
  CampaignAnid=Ad Network ID (anid), CampaignClickTimestamp=Campaign Click Timestamp,
  CampaignContent=Campaign Content, CampaignCp1=Campaign Custom Parameter 1,
  CampaignGclid=Google Click ID (gclid), CampaignSource=Campaign Source,
  CampaignTerm=Campaign Search Term, Currency=In-app Purchase Currency,
  DynamicLinkAcceptTime=Dynamic Link Accept Time, DynamicLinkLinkid=Dynamic Link ID,
  NotificationMessageDeviceTime=Notification Device Time,
  NotificationMessageId=Notification Message ID,
  NotificationMessageName=Notification Message Name,
  NotificationMessageTime=Notification Message Time,
  NotificationTopic=Notification Message Topic, PreviousAppVersion=Previous Application Version,
  PreviousOsVersion=Previous OS Version, Price=In-app Purchase Price,
  ProductId=In-app Purchase Product ID, Quantity=In-app Purchase Quantity,
  Value=In-app Purchase Value`).map(
  ([type, name]) => [`firebaseEventParameter${type}`, name] as const,
);

const mobile = table(`event=Event, appId=App ID, appName=App Name, appVersionCode=App Version Code,
  appVersionName=App Version Name, language=Language, osVersion=OS Version, platform=Platform,
  sdkVersion=SDK Version, deviceName=Device Name, resolution=Screen Resolution,
  advertiserId=Advertiser ID, advertisingTrackingEnabled=Advertiser Tracking Enabled`);

/** The name of each built-in variable that a platform offers, by type. */
export const BUILT_INS = {
  web: new Map([...common, ...debugMode, ...page, ...web]),
  server: new Map([...common, ...debugMode, ...eventName, ...server]),
  amp: new Map([...common, ...page, ...amp]),
  mobile: new Map([...common, ...eventName, ...mobile, ...firebase]),
};

export const BUILT_IN_NAMES = new Map(Object.values(BUILT_INS).flatMap((names) => [...names]));
