/* global window */
// Runs ahead of the container: consent is denied until the visitor gives it.
window.dataLayer = window.dataLayer || [];

window.setConsent = function (mode, state) {
  (function () {
    window.dataLayer.push(arguments);
  })('consent', mode, { analytics_storage: state, ad_storage: state });
};

window.setConsent('default', 'denied');
if (localStorage.consent) window.setConsent('update', localStorage.consent);
window.dataLayer.push({ 'gtm.start': Date.now(), event: 'gtm.js' });
