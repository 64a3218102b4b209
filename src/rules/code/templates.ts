import { UNREADABLE } from '../../model/target.js';
import { parseTemplate } from '../../model/template.js';
import { rule, type Finding } from '../rule.js';
import type { Scope } from '../scope.js';

function templateCheck(check: 'dialectProblems' | 'permissionProblems') {
  const findingsIn = async (text: string) =>
    (await import('../template-code/index.js'))[check](parseTemplate(text));
  return async function* (scope: Scope): AsyncIterable<Finding> {
    for (const entity of scope.all('template')) {
      const { templateData, gallery } = entity;
      // GTM loads a gallery template from the gallery, so editing the copy here would fix nothing.
      if (!templateData || templateData === UNREADABLE || (gallery && !gallery.isModified))
        continue;
      for (const found of await scope.once(findingsIn, templateData)) {
        const message = `has an error in its code: ${found.message}`;
        yield { ...found, entity, path: ['templateData'], message };
      }
    }
  };
}

export const templateDialect = rule({
  id: 'template-dialect',
  severity: 'warning',
  summary: "A custom template's code is outside sandboxed JavaScript.",
  check: templateCheck('dialectProblems'),
});

export const templatePermission = rule({
  id: 'template-permission',
  severity: 'warning',
  summary: 'A custom template uses an API without its permission.',
  check: templateCheck('permissionProblems'),
});
