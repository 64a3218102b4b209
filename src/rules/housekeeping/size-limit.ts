import { z } from 'zod';
import type { Entity, Parameter } from '../../model/entity.js';
import { isScalar, parameterText } from '../../model/parameter.js';
import { parseTemplate } from '../../model/template.js';
import { rule } from '../rule.js';

const sum = (numbers: number[]) => numbers.reduce((total, one) => total + one, 0);

function lengthOf(parameter: Parameter): number {
  if (isScalar(parameter)) return parameter.value.length;
  return sum(
    (parameter.type === 'list' ? parameter.list : Object.values(parameter.map)).map(lengthOf),
  );
}

const codeLength = (text: string) => parseTemplate(text).code.text.length;
const limit = z.int().positive();

export const sizeLimit = rule({
  id: 'size-limit',
  severity: 'warning',
  summary: 'A Custom HTML tag, or the container, is over a size limit.',
  contexts: ['web'],
  options: {
    html: limit.describe('Characters in one Custom HTML tag.'),
    container: limit.describe('Characters in all parameter values and template code.'),
  },
  *check(scope, { html = 102_400, container = 204_800 }) {
    for (const entity of scope.all('tag', 'html')) {
      const length = parameterText(entity, 'html')?.length ?? 0;
      if (length <= html) continue;
      yield {
        entity,
        path: ['parameter', 'html'],
        message: `has ${length} characters of HTML; the limit is ${html}`,
        hint: 'Serve the script from your site, and load it with <script src>.',
      };
    }
    const sizeOf = ({ parameter: map = {}, templateData, paused }: Entity) => {
      if (templateData !== undefined) return scope.once(codeLength, templateData);
      return paused ? 0 : lengthOf({ type: 'map', map });
    };
    const size = sum(Array.from(scope.entities.values(), sizeOf));
    if (size <= container) return;
    yield {
      message: `holds about ${Math.round(size / 1000) * 1000 || size} characters of values and code; the limit is ${container}`,
      hint: "This estimates GTM's own measure. Remove what is unused, and move large scripts to your site.",
    };
  },
});
