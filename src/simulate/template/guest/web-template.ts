import { enforce, findApi, type CompiledTemplate, type HostServices } from './apis.js';
import { loadScript } from './dialect.js';
import type { Page } from './page.js';
import { copyValue, type Fields } from './values.js';
import { webApis } from './web-apis.js';

/** Loads a template, whose storage lasts as long as the page. The result throws what it throws. */
export function loadWebTemplate(
  template: CompiledTemplate,
  page: Page,
  host: HostServices,
): (data: Fields) => unknown {
  const grants = new Map(template.permissions);
  const apis = enforce(webApis(page, grants, host), 'web', grants);
  const script = loadScript(template.code, 'web');
  return (data) =>
    copyValue(script({ data: copyValue(data), require: (name: unknown) => findApi(apis, name) }));
}
