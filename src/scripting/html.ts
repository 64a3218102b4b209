/** Reads Custom HTML as a browser does. parse5 is slow to load, so import this only when needed. */
import { parseFragment, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { own } from '../model/objects.js';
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

const startOf = (node: Tree.ChildNode) => node.sourceCodeLocation?.startOffset ?? 0;
const isText = (node: Tree.ChildNode): node is Tree.TextNode => node.nodeName === '#text';

function allNodes(html: string, options: { scriptingEnabled?: boolean } = {}): Tree.ChildNode[] {
  const nodes = [...parseFragment(html, { ...options, sourceCodeLocationInfo: true }).childNodes];
  for (const node of nodes)
    if ('tagName' in node) node.childNodes.forEach((one) => nodes.push(one));
  return nodes.sort((a, b) => startOf(a) - startOf(b));
}

/** In source order. The content of comments, `<noscript>` and `<template>` is not elements. */
function findElements(html: string, tagNames: string[]): Tree.Element[] {
  return allNodes(html).filter(
    (node): node is Tree.Element => 'tagName' in node && tagNames.includes(node.tagName),
  );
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

const ADDRESS_ATTRIBUTES: Record<string, string[]> = {
  link: ['href'],
  object: ['data'],
  form: ['action'],
  video: ['src', 'poster'],
};

/** The addresses that elements and styles request, with `<noscript>` fallbacks. */
export function findAddresses(html: string): { text: string; offset: number }[] {
  return allNodes(html, { scriptingEnabled: false }).flatMap((node) => {
    if (!('tagName' in node)) return [];
    if (/canonical|alternate|license|author/.test(attribute(node, 'rel') ?? '')) return [];
    const names = [...(own(ADDRESS_ATTRIBUTES, node.tagName) ?? ['src']), 'style'];
    const styles = node.tagName === 'style' ? node.childNodes.filter(isText) : [];
    return [
      ...names.flatMap((name) => attribute(node, name) ?? []),
      ...styles.map(({ value }) => value.replace(/\/\*[^]*?(\*\/|$)/g, '')),
    ].map((text) => ({ text, offset: startOf(node) }));
  });
}

/** The text that stands outside every element. */
export function findLooseText(html: string): { text: string; offset: number }[] {
  return parseFragment(html, { sourceCodeLocationInfo: true })
    .childNodes.filter(isText)
    .map((node) => ({ text: node.value, offset: startOf(node) }));
}
