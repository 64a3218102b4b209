/** Runs one tag: resolves its parameters, runs its code if we have it, and reports the result. */
import type { Entity } from '../../../../model/entity.js';
import { parameterText } from '../../../../model/parameter.js';
import { own } from '../../../../model/objects.js';
import { VARIABLE_REFERENCE } from '../../../../model/references.js';
import { isPlain, type Fields } from '../../../template/guest/values.js';
import { prepareHtml } from '../code/custom-code.js';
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
  /** It has succeeded once its code returns, so what follows it starts ahead of any push it made. */
  isImmediate?: boolean;
}

function prepareCustomHtml(page: PageState, tag: Entity): Prepared {
  const source = parameterText(tag, 'html') ?? '';
  const html = prepareHtml(page, source, evaluate);
  // A script that uses {{HTML ID}} must report its own success or failure.
  const isImmediate = ![...source.matchAll(VARIABLE_REFERENCE)].some(
    ([, name = '']) => page.container.variables.get(name)?.type === 'htmlId',
  );
  return {
    isImmediate,
    sends: { html: catchUnknown(html.text) },
    code(report) {
      const id = String(page.container.tagIds.get(tag.name));
      page.htmlReports.set(id, report);
      html.run();
    },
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
  if (tag.type === 'img') {
    const code = (report: ReportResult) => {
      report(true);
      request(page, 'img', String(requireKnown(fields.url)));
    };
    return { sends, code };
  }
  if (tag.type === 'gaawe' && fields.sendEcommerceData === true) {
    sends.ecommerce =
      fields.getEcommerceDataFrom === 'customObject'
        ? fields.ecommerceMacroData
        : page.model.get(event.message.eventModel ? 'eventModel' : 'ecommerce', 1);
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
  function report(result: Truth, status = result ? 'success' : 'failure') {
    if (entry.status !== 'timeout') return;
    entry.status = result instanceof Unknown ? 'unknown' : status;
    entry.executionTime = clock.now - started;
    if (isImmediate) done(result);
    else clock.schedule(() => done(result));
  }

  const { sends, code, isImmediate } = runAsTag(page, tag, () => prepare(page, event, tag));
  const sent = toData(sends) as Fields;
  const stub = own(stubs?.tags, tag.name);
  if (code && !stub) {
    const result = runCode(page, tag, () => code((outcome) => report(outcome)));
    if (isImmediate) report(true);
    else if (result !== true) report(result, 'exception');
  } else {
    const reason = stub ? 'it is a stub' : "its code is the vendor's";
    trace.opaque.push({ tag: tag.name, reason });
    report(stub !== 'failure');
  }
  return sent;
}
