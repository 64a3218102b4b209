/* global window, document */
// Plays the part of gtm.js. It gives the signals that a real container gives: `eventCallback` with
// each tag's id and status, the consent state, `gtm.dom` and `gtm.load`, and GA4's batch.
window.standIn = function (id, layerName, tags) {
  const BATCH = 250;
  window.google_tag_manager ??= {};
  if (window.google_tag_manager[id]) return;
  window.google_tag_manager[id] = {};
  const { entries } = (window.google_tag_data ??= { ics: { entries: {} } }).ics;
  const isGranted = (type) => entries[type]?.update ?? entries[type]?.default ?? true;

  let lines = [];
  function ga4(event, fields = {}) {
    if (isGranted('analytics_storage')) document.cookie = '_ga=GA1.1.1.1; path=/';
    const gcs = `G1${+isGranted('ad_storage')}${+isGranted('analytics_storage')}`;
    if (lines.push(new URLSearchParams({ en: event, ...fields })) > 1) return;
    setTimeout(() => {
      navigator.sendBeacon(
        `http://ga.test/g/collect?v=2&tid=G-SHOP000001&gcs=${gcs}`,
        lines.join('\r\n'),
      );
      lines = [];
    }, BATCH);
  }

  function raise(event, data, callback) {
    const due = tags.filter(
      (tag) => tag.event === event && (!tag.consent || isGranted(tag.consent)),
    );
    for (const tag of due) tag.run?.({ data, ga4 });
    // GTM's listeners are tags too, with ids that the API does not have.
    const listeners = event === 'gtm.js' ? [{ id: 9001 }] : [];
    const statuses = [...due, ...listeners].map((tag) => ({
      id: tag.id,
      status: 'success',
      executionTime: 0,
    }));
    if (callback) setTimeout(() => callback(id, { tags: statuses }));
  }

  function handle(message) {
    if (message[0] === 'consent') {
      for (const [type, state] of Object.entries(message[2]))
        (entries[type] ??= {})[message[1]] = state === 'granted';
    } else if (message[0] === 'event') raise(message[1], message[2], message[2]?.event_callback);
    else if (message.event) raise(message.event, message, message.eventCallback);
  }

  const layer = (window[layerName] ??= []);
  const [queue, push] = [[...layer], layer.push];
  let isHandling = false;
  function drain() {
    if (isHandling) return;
    isHandling = true;
    while (queue.length > 0) handle(queue.shift());
    isHandling = false;
  }
  layer.push = function (...messages) {
    queue.push(...messages);
    const length = push.apply(layer, messages);
    drain();
    return length;
  };
  drain();
  const announce = (event) => layer.some((one) => one.event === event) || layer.push({ event });
  if (document.readyState === 'loading')
    window.addEventListener('DOMContentLoaded', () => announce('gtm.dom'));
  else announce('gtm.dom');
  if (document.readyState === 'complete') announce('gtm.load');
  else window.addEventListener('load', () => announce('gtm.load'));
};
