/** One self-contained page: problems first, then each journey's timeline. It has no script. */
import { own } from '../../model/objects.js';
import { listOf, plural } from '../../model/text.js';
import { groupBy } from '../format/group-by.js';
import { STYLE } from './html-style.js';
import { timelineRow } from './html-timeline.js';
import { Markup, markup } from './markup.js';
import type { Finding, JourneyResult, VerifyReport } from './result.js';
import { countOf, hitsOf, KINDS, methodOf, stepOf } from './summary.js';

/** For each journey, by step from 0: base64 JPEG. */
export type Screenshots = ReadonlyMap<number, string>[];
type Kind = (typeof KINDS)[number];

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
const anchor = (journey: number, step?: number) => `j${journey + 1}${step ? `-${step}` : ''}`;

function headline(report: VerifyReport): string {
  const failed = report.journeys.filter(({ passed }) => !passed).length;
  const { length } = report.journeys;
  if (failed > 0) return `${failed} of ${plural(length, 'journey')} failed`;
  const warnings = countOf(report, 'warnings');
  const end = warnings > 0 ? `, with ${plural(warnings, 'warning')}` : '';
  return `${['The journey', 'Both journeys'][length - 1] ?? `All ${length} journeys`} passed${end}`;
}

function figures(report: VerifyReport): Markup {
  const figure = (count: number, [one, many]: [string, string], tone: string) =>
    markup`<div class="card ${count > 0 && tone}"><b>${count}</b>${count === 1 ? one : many}</div>`;
  const passed = report.journeys.filter((journey) => journey.passed).length;
  return markup`<div class="figures">${[
    figure(passed, ['journey passed', 'journeys passed'], 'good'),
    figure(countOf(report, 'failures'), ['failure', 'failures'], 'failures'),
    figure(countOf(report, 'warnings'), ['warning', 'warnings'], 'warnings'),
    figure(countOf(report, 'notChecked'), ['not checked', 'not checked'], 'notChecked'),
  ]}</div>`;
}

function place(finding: Finding, journey: JourneyResult, index: number): Markup {
  const { step, file, line } = finding;
  const where = stepOf(finding, journey);
  return markup`<li><a href="#${anchor(index, step)}">${journey.name}${where && `, ${where}`}</a>${file && markup` <span>${file}:${line}</span>`}</li>`;
}

/** One card for each message, with all its places. A step's screenshot goes with the first card in it. */
function findings(report: VerifyReport, kinds: Kind[], screenshots: Screenshots): Markup[] {
  const shown = new Set<string>();
  return kinds.flatMap(([key, title]) => {
    const all = report.journeys.flatMap((journey, index) =>
      journey[key].map((finding) => ({ ...finding, journey, index })),
    );
    // What an expectation found belongs to its own line of the journey file.
    const groups = groupBy(all, ({ check, message, details }) =>
      JSON.stringify([message, check === 'expect' && details]),
    );
    return groups.map((same) => {
      const [{ message, step, index, journey }] = same;
      const id = anchor(index, step);
      const image = step && !shown.has(id) ? screenshots[index]?.get(step - 1) : undefined;
      shown.add(id);
      const figure = markup`<figure><img alt="The page after ${stepOf(same[0], journey)}" src="data:image/jpeg;base64,${image}"><figcaption>The page after step ${step}</figcaption></figure>`;
      const details = [...new Set(same.flatMap((one) => one.details))];
      return markup`<article class="card finding ${key}"><div><span class="badge">${title}</span>${same.length > 1 && markup` <span class="small muted">in ${same.length} places</span>`}
<h3>${message}</h3><ul>${details.map((detail) => markup`<li>${detail}</li>`)}</ul>
<ul class="where small">${same.map((one) => place(one, one.journey, one.index))}</ul>
</div>${image && figure}</article>\n`;
    });
  });
}

function vendorTable({ journeys, vendors }: VerifyReport): Markup | false {
  const hits = journeys.flatMap(hitsOf).filter(({ isTracking }) => isTracking);
  const rows = groupBy(hits, ({ vendor }) => vendor).map((group) => {
    const { vendor } = group[0];
    const events = listOf([...new Set(group.map(({ event, type }) => event ?? type))]);
    const pings = group.filter(({ cookieless }) => cookieless).length;
    const apart = pings > 0 && markup`<div class="small muted">${pings} cookieless</div>`;
    return markup`<tr><td><b>${own(vendors, vendor) ?? vendor}</b></td><td>${events}</td><td class="number">${group.length}${apart}</td></tr>`;
  });
  const head = markup`<tr><th>Vendor</th><th>Events</th><th class="number">Hits</th></tr>`;
  return (
    rows.length > 0 && markup`<h2>Vendors</h2><div class="card"><table>${head}${rows}</table></div>`
  );
}

function timeline(journey: JourneyResult, index: number, { vendors }: VerifyReport): Markup {
  const steps = journey.steps.map(({ label, finished, timeline }, at) => {
    const notes = KINDS.flatMap(([key, title]) =>
      journey[key]
        .filter(({ step }) => step === at + 1)
        .map(({ message }) => markup`<p class="note ${key}"><b>${title}:</b> ${message}</p>`),
    );
    const empty = markup`<p class="small muted">${finished ? 'Nothing was pushed or sent.' : 'Not run.'}</p>`;
    const isEmpty = timeline.length === 0 && (finished || notes.length === 0);
    return markup`<section class="step" id="${anchor(index, at + 1)}"><h4><span class="muted">Step ${at + 1}</span> ${label}</h4>${notes}
${isEmpty ? empty : markup`<ol>${timeline.map((item) => timelineRow(item, vendors))}</ol>`}</section>\n`;
  });
  const { name, passed, site, containers, warnings, notChecked } = journey;
  const isOpen = index === 0 || !passed || warnings.length > 0;
  return markup`<details class="card journey" id="${anchor(index)}"${isOpen && ' open'}><summary><b>${name}</b>
<span class="badge ${passed ? 'good' : 'bad'}">${passed ? 'Passed' : 'Failed'}</span>
${warnings.length > 0 && markup`<span class="badge warnings">${plural(warnings.length, 'warning')}</span>`}
${notChecked.length > 0 && markup`<span class="badge plain">${notChecked.length} not checked</span>`}
<span class="small muted">${[site, ...containers].join(' · ')}</span></summary>${steps}</details>\n`;
}

export function verifyHtml(report: VerifyReport, screenshots: Screenshots): string {
  const [failures, warnings, differences, notChecked] = KINDS;
  const section = (title: string, cards: Markup[]) =>
    cards.length > 0 && markup`<h2>${title}</h2>${cards}`;
  const sites = listOf(
    [...new Set(report.journeys.map(({ site }) => site.replace(/^\w+:\/\//, '')))],
    3,
  );
  const time = `${report.startedAt.slice(0, 16).replace('T', ' ')} UTC`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>Tracking report: ${sites}</title><style>${new Markup(STYLE)}</style></head>
<body><main><header><p class="eyebrow">Tracking report</p><h1>${headline(report)}</h1>
<p><b>${sites}</b> <span class="muted">· ${time}</span></p>
<p class="muted">${methodOf(report)}${report.strict && ' A warning fails its journey.'}</p></header>
${figures(report)}
${section('Problems', findings(report, [failures, warnings], screenshots))}
${section('Where the simulator differs', findings(report, [differences], []))}
${section('Not checked', findings(report, [notChecked], []))}
${vendorTable(report)}
${section(
  'Journeys',
  report.journeys.map((journey, index) => timeline(journey, index, report)),
)}
<footer>Made by gtmctl verify. Each journey is a new visitor in a real browser. A cookieless ping is a hit that Google's tags send while consent is denied. A tag is shown by its id in GTM when its name could not be read.</footer>
</main></body></html>
`.text;
}
