/** The hosts that Custom HTML or a script sends requests to. Importing this loads both parsers. */
import type { AnyNode } from 'acorn';
import { lineAt } from '../model/text.js';
import { findAddresses } from './html.js';
import { nodesOf, propertyName, quotedRanges } from './javascript.js';
import { maskReferences } from './references.js';
import { scriptsIn, type Language, type Script } from './scripts.js';

export interface HostUse {
  host: string;
  /** Where it is first used, from 1. */
  line: number;
}

/** Stands for a part of a string that is known only at run time. */
const UNKNOWN = '\0';
const MOST_ALTERNATIVES = 8;

const STRING_TYPES = ['Literal', 'TemplateLiteral', 'BinaryExpression', 'ConditionalExpression'];

/** An address starts a string, or is the value of an attribute in HTML that a script writes. */
const ADDRESS =
  /(?:^\s*|\b(?:src|action)\s*=\s*\\?["']?|\burl\(["']?)(?:https?:|wss?:|\0)?\/\/(?:[^\s/@"']*@)?([\w.\0-]+)/gi;
/** These addresses name a vocabulary, and are never requested. */
const NAMESPACES = ['www.w3.org', 'schema.org', 'www.schema.org', 'ogp.me'];
/** Methods that compare or print their text. */
const READS_TEXT =
  /^(indexOf|lastIndexOf|includes|startsWith|endsWith|match|search|test|split|log|info|warn|error|debug)$/;
const CREDIT = /^(licen[cs]e|homepage|author|copyright|docs|documentation|repository)/i;

/** A part that is known only at run time becomes `*`. */
function hostsInText(text: string): string[] {
  return [...text.matchAll(ADDRESS)].flatMap(([, written = '']) => {
    const host = written
      .toLowerCase()
      .replace(/_{5,}/g, UNKNOWN)
      .replace(/(?<=\.[a-z]{2,})\0+$/, '')
      .replace(/\0+/g, '*');
    return /^[\w*-]+(\.[\w*-]+)+$/.test(host) && !NAMESPACES.includes(host) ? host : [];
  });
}

/** The strings that an expression can give. */
function stringsOf(node: AnyNode): string[] {
  if (node.type === 'Literal') return [String(node.value)];
  if (node.type === 'TemplateLiteral')
    return [node.quasis.map(({ value }) => value.cooked).join(UNKNOWN)];
  if (node.type === 'ConditionalExpression')
    return [...stringsOf(node.consequent), ...stringsOf(node.alternate)].slice(
      0,
      MOST_ALTERNATIVES,
    );
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return [UNKNOWN];
  const join = (starts: string[], ends: string[]) =>
    starts.flatMap((start) => ends.map((end) => start + end)).slice(0, MOST_ALTERNATIVES);
  let [left, ends]: [AnyNode, string[]] = [node, ['']];
  for (; left.type === 'BinaryExpression' && left.operator === '+'; left = left.left)
    ends = join(stringsOf(left.right), ends);
  return join(stringsOf(left), ends);
}

const calledMethod = (node?: AnyNode) =>
  node?.type === 'MemberExpression' ? propertyName(node.property, node.computed) : undefined;

/** Whether the string is a piece of a longer one, or is only compared, printed or a credit. */
function isPassedOver(node: AnyNode, parent: AnyNode | undefined): boolean {
  switch (parent?.type) {
    case 'BinaryExpression':
    case 'SwitchCase':
      return true;
    case 'ConditionalExpression':
      return parent.test !== node;
    case 'CallExpression':
      return READS_TEXT.test(calledMethod(parent.callee) ?? '');
    case 'Property':
      return CREDIT.test(propertyName(parent.key, parent.computed) ?? '');
    default:
      return false;
  }
}

function stringsIn({ program, code, offset }: Script): { text: string; offset: number }[] {
  if (!program) {
    return quotedRanges(code).map(({ start, end }) => ({
      text: code.slice(start, end).replace(/^["'`]/, ''),
      offset: offset + start,
    }));
  }
  return nodesOf(program)
    .filter(({ node, parent }) => STRING_TYPES.includes(node.type) && !isPassedOver(node, parent))
    .flatMap(({ node }) => stringsOf(node).map((text) => ({ text, offset: offset + node.start })));
}

/**
 * Each host once, in source order. Comments, links, JSON-LD and text that is only compared do not
 * count. A template's code is `javascript`.
 */
export function contactedHosts(code: string, language: Language): HostUse[] {
  if (!code.includes('//') && !code.includes('\\/')) return [];
  const texts = [
    ...(language === 'html' ? findAddresses(maskReferences(code)) : []),
    ...scriptsIn(code, language).flatMap(stringsIn),
  ].sort((a, b) => a.offset - b.offset);
  const uses = new Map<string, HostUse>();
  for (const { text, offset } of texts) {
    for (const host of hostsInText(text))
      if (!uses.has(host)) uses.set(host, { host, line: lineAt(code, offset) });
  }
  return [...uses.values()];
}
