/** The rows of a step's timeline in the HTML report. */
import type { Hit, Push } from '../../browser/recording.js';
import { isObject, own } from '../../model/objects.js';
import { clip } from '../format/fit.js';
import { markup, type Markup } from './markup.js';
import type { TimelineItem } from './result.js';

const LONGEST_DATA = 6000;
const NOT_IN_GIST = /^(event|page_\w+|gtm\.(start|triggers|element|scrollDirection))$/;

interface Row {
  label: string;
  title: string;
  aside?: string;
  badges?: [text: string, tone: string][];
  /** Shown when the row is opened. */
  data?: unknown;
}

/** `value: 20 · currency: EUR` */
function gist(data: unknown): string {
  const flat = (value: unknown): string[] =>
    Object.entries(isObject(value) ? value : {}).flatMap(([key, inner]) => {
      if (isObject(inner)) return flat(inner);
      if (inner === '' || NOT_IN_GIST.test(key)) return [];
      return `${key.replace(/^gtm\./, '')}: ${Array.isArray(inner) ? `(${inner.length})` : String(inner)}`;
    });
  return clip(flat(data).join(' · '), 110);
}

function pushRow({ event, data, isGtag, isLost }: Push): Row {
  const command = isGtag && Array.isArray(data) ? (data as unknown[]) : undefined;
  const words = command?.filter((one) => typeof one === 'string').join(' ');
  const aside = gist(command ? command.at(-1) : data);
  return {
    label: 'Push',
    title: command ? `gtag ${words}` : (event ?? 'Values'),
    aside,
    badges: isLost ? [['never reached GTM', 'bad']] : [],
    data: aside || !event ? data : undefined,
  };
}

function hitRow(hit: Hit, vendors: Record<string, string>): Row {
  const { vendor, event, id, url, params, fields, consent } = hit;
  return {
    label: hit.isTracking ? 'Hit' : 'Request',
    title: [own(vendors, vendor) ?? vendor, event ?? hit.type].join(' '),
    aside: [id, gist(params)].filter(Boolean).join(' · '),
    badges: [
      ...(hit.cookieless ? [['cookieless', 'plain'] as [string, string]] : []),
      ...(hit.tag ? [['simulated', 'plain'] as [string, string]] : []),
    ],
    data: { url, params, consent, ...(Object.keys(fields).length > 0 && { fields }) },
  };
}

function rowOf(item: TimelineItem, vendors: Record<string, string>): Row {
  switch (item.kind) {
    case 'page':
    case 'history':
      return { label: item.kind === 'page' ? 'Page' : 'Route', title: clip(item.url, 200) };
    case 'push':
      return pushRow(item);
    case 'hit':
      return hitRow(item.hit, vendors);
    case 'tag': {
      const tone =
        own({ success: 'good', simulated: 'plain', timeout: 'plain' }, item.status) ?? 'bad';
      // The container was asked to report before the tag had finished, which is no fault of the tag.
      const status = item.status === 'timeout' ? 'still running' : item.status;
      return {
        label: 'Tag',
        title: item.name,
        aside: `on ${item.event}`,
        badges: [[status, tone]],
      };
    }
    case 'choice':
      return { label: 'Consent', title: `The visitor ${item.choice}s` };
    case 'consent': {
      const badges = Object.entries(item.state).map(([type, state]): [string, string] => [
        `${type} ${state}`,
        state === 'granted' ? 'good' : 'plain',
      ]);
      return { label: 'Consent', title: '', badges };
    }
    case 'cookie': {
      const vendor = item.vendor && (own(vendors, item.vendor) ?? item.vendor);
      return {
        label: 'Cookie',
        title: item.name,
        aside: [vendor, `on ${item.domain.replace(/^\./, '')}`].filter(Boolean).join(' · '),
      };
    }
    case 'error':
      return { label: 'Error', title: item.message };
  }
}

export function timelineRow(item: TimelineItem, vendors: Record<string, string>): Markup {
  const { label, title, aside, badges = [], data } = rowOf(item, vendors);
  const line = markup`${title && markup`<b>${title}</b> `}${badges.map(
    ([text, tone]) => markup`<span class="badge ${tone}">${text}</span> `,
  )}<span class="muted">${aside}</span>`;
  const body =
    data === undefined
      ? markup`<div>${line}</div>`
      : markup`<details><summary>${line}</summary><pre>${clip(JSON.stringify(data, null, 2), LONGEST_DATA)}</pre></details>`;
  const seconds = (item.time / 1000).toFixed(2);
  return markup`<li><time>${seconds} s</time><span class="kind ${label.toLowerCase()}">${label}</span>${body}</li>\n`;
}
