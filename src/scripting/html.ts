/** Reads Custom HTML as a browser does. parse5 is slow to load, so import this only when needed. */
import { parseFragment, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { maskReferences } from './references.js';

interface HtmlScript {
  /** `gtmscript` is run by GTM but not compiled. `data`, such as JSON, is not run at all. */
  type: 'classic' | 'module' | 'gtmscript' | 'data';
  hasSrc: boolean;
  isClosed: boolean;
  /** Offsets in the HTML. */
  tagStart: number;
  codeStart: number;
  codeEnd: number;
}

/** The JavaScript MIME types of the MIME Sniffing standard. */
const JAVASCRIPT =
  /^((text|application)\/(x-)?(java|ecma)script|text\/(javascript1\.[0-5]|jscript|livescript))$/;

const attribute = ({ attrs }: Tree.Element, name: string) =>
  attrs.find((one) => one.name === name)?.value;

/** In source order. The content of comments, `<noscript>` and `<template>` is not elements. */
function findElements(html: string, tagNames: string[]): Tree.Element[] {
  const nodes = [...parseFragment(html, { sourceCodeLocationInfo: true }).childNodes];
  const elements = [];
  for (const node of nodes) {
    if (!('tagName' in node)) continue;
    if (tagNames.includes(node.tagName)) elements.push(node);
    for (const child of node.childNodes) nodes.push(child);
  }
  const start = (element: Tree.Element) => element.sourceCodeLocation?.startOffset ?? 0;
  return elements.sort((a, b) => start(a) - start(b));
}

function scriptType(script: Tree.Element): HtmlScript['type'] {
  const type = attribute(script, 'type')?.trim().toLowerCase();
  if (!type || JAVASCRIPT.test(type)) return 'classic';
  if (type === 'module') return type;
  return /^(text|application)\/gtmscript$/.test(type) ? 'gtmscript' : 'data';
}

/** The HTML may hold `{{references}}`. */
export function findScripts(html: string): HtmlScript[] {
  return findElements(maskReferences(html), ['script']).flatMap((script) => {
    const { startTag, endTag } = script.sourceCodeLocation ?? {};
    if (!startTag) return [];
    return {
      type: scriptType(script),
      hasSrc: attribute(script, 'src') !== undefined,
      isClosed: endTag !== undefined,
      tagStart: startTag.startOffset,
      codeStart: startTag.endOffset,
      codeEnd: endTag?.startOffset ?? html.length,
    };
  });
}

/** The scripts, images and frames that the HTML loads. */
export function findResources(html: string): { tagName: string; src: string }[] {
  return findElements(html, ['script', 'img', 'iframe']).flatMap((element) => {
    const src = attribute(element, 'src');
    return src === undefined ? [] : { tagName: element.tagName, src };
  });
}
