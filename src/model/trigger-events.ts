/** The data layer event that each of GTM's own types of web trigger listens to. */
export const TRIGGER_EVENTS: Readonly<Record<string, string>> = {
  consentInit: 'gtm.init_consent',
  init: 'gtm.init',
  pageview: 'gtm.js',
  domReady: 'gtm.dom',
  windowLoaded: 'gtm.load',
  click: 'gtm.click',
  linkClick: 'gtm.linkClick',
  formSubmission: 'gtm.formSubmit',
  historyChange: 'gtm.historyChange',
  jsError: 'gtm.pageError',
  scrollDepth: 'gtm.scrollDepth',
  elementVisibility: 'gtm.elementVisibility',
  youTubeVideo: 'gtm.video',
  timer: 'gtm.timer',
  triggerGroup: 'gtm.triggerGroup',
};
