/** Runs one tag: resolves its parameters, runs its code if we have it, and reports the result. */
import type { Entity } from '../../../../model/entity.js';
import { parameterText } from '../../../../model/parameter.js';
import { own } from '../../../../model/objects.js';
import { VARIABLE_REFERENCE } from '../../../../model/references.js';
import { isPlain, type Fields } from '../../../template/guest/values.js';
import { percentEncode, prepareHtml } from '../code/custom-code.js';
import type { PageEvent, PageState } from '../state.js';
import { runAsTag, request, runCode } from '../code/run.js';
import { missingTemplate, templateOf } from '../code/templates.js';
import { catchUnknown, requireKnown, toData, Unknown, type Truth } from '../unknown.js';
import { dataOf, evaluate, resolve, resolveFields, withTables } from '../variables/evaluate.js';

type ReportResult = (result: Truth) => void;

interface Prepared {
  sends: Fields;
  /** Absent for a vendor's tag. */
  code?: (report: ReportResult) => void;
  /** It has succeeded even if its code could not be run to its end. */
  alwaysSucceeds?: boolean;
}

function prepareCustomHtml(page: PageState, tag: Entity): Prepared {
  const source = parameterText(tag, 'html') ?? '';
  const { htmlReports } = page.tab;
  const position = htmlReports.push(() => undefined) - 1;
  const html = prepareHtml(page, source, evaluate);
  // A script that uses {{HTML ID}} must report its own success or failure.
  const alwaysSucceeds = ![...source.matchAll(VARIABLE_REFERENCE)].some(
    ([, name = '']) => page.container.variables.get(name)?.type === 'htmlId',
  );
  return {
    alwaysSucceeds,
    sends: { html: catchUnknown(html.text) },
    code(report) {
      htmlReports[position] = report;
      html.run();
    },
  };
}

/** Variables are percent-encoded, but for one that starts the address. */
function prepareImage(page: PageState, tag: Entity, sends: Fields): Prepared {
  const parts = (parameterText(tag, 'url') ?? '').split(VARIABLE_REFERENCE);
  const write = (part: string, index: number) => {
    if (index % 2 === 0) return part;
    const text = String(requireKnown(evaluate(page, part)));
    return index === 1 && parts[0] === '' ? text : percentEncode(text);
  };
  const url = catchUnknown(() => parts.map(write).join(''));
  return {
    alwaysSucceeds: true,
    sends: { ...sends, url },
    code: () => request(page, 'img', requireKnown(url).replaceAll('&amp;', '&')),
  };
}

function prepare(page: PageState, event: PageEvent, tag: Entity): Prepared {
  if (tag.type === 'html') return prepareCustomHtml(page, tag);
  const { fields } = resolveFields(page, tag);
  const sends = withTables(tag, fields);
  const { template } = tag;
  if (template !== undefined) {
    const code = (report: ReportResult) =>
      requireKnown(templateOf(page, template) ?? missingTemplate(template))({
        ...dataOf(tag, fields),
        gtmOnSuccess: () => report(true),
        gtmOnFailure: () => report(false),
        gtmTagId: page.container.tagIds.get(tag.name),
        gtmEventId: event.id,
      });
    return { sends, code };
  }
  if (tag.type === 'img') return prepareImage(page, tag, sends);
  if (tag.type === 'gaawe' && fields.sendEcommerceData === true) {
    sends.ecommerce =
      fields.getEcommerceDataFrom === 'customObject'
        ? fields.ecommerceMacroData
        : event.kept.ecommerce;
  }
  return { sends };
}

function metadataOf(page: PageState, tag: Entity): Fields {
  const metadata = resolve(page, tag.monitoringMetadata);
  const nameKey = tag.monitoringMetadataTagNameKey;
  return { ...(isPlain(metadata) && metadata), ...(nameKey && { [nameKey]: tag.name }) };
}

/** Returns the resolved parameters. `done` is called at most once. */
export function startTag(page: PageState, tag: Entity, done: ReportResult): Fields {
  const { event } = page;
  const { clock, trace, stubs } = page.visitor;
  const started = clock.now;
  const id = String(page.container.tagIds.get(tag.name));
  // A tag that has not reported by the time of the event's callbacks has timed out.
  const entry: Fields = { ...metadataOf(page, tag), id, status: 'timeout' };
  event.reports.push(entry);
  function settle(result: Truth, status = result ? 'success' : 'failure') {
    if (entry.status !== 'timeout') return;
    entry.status = result instanceof Unknown ? 'unknown' : status;
    entry.executionTime = clock.now - started;
    done(result);
  }
  // A report takes effect on a later tick, so what follows the tag sees what it pushed.
  const report = (result: Truth) => void clock.schedule(() => settle(result));

  const { sends, code, alwaysSucceeds } = runAsTag(page, tag, () => prepare(page, event, tag));
  const sent = toData(sends) as Fields;
  const stub = own(stubs?.tags, tag.name);
  if (code && !stub) {
    const result = runCode(page, tag, () => code(report));
    if (alwaysSucceeds) report(true);
    else if (result === false) settle(false, 'exception');
    else if (result !== true) report(result);
  } else {
    const reason = stub ? 'it is a stub' : "its code is the vendor's";
    trace.opaque.push({ tag: tag.name, reason });
    report(stub !== 'failure');
  }
  return sent;
}
