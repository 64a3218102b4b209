/** A container version, from a file or from GTM. */
import { statSync } from 'node:fs';
import { isScalarNode, type Node } from '../../definition/node.js';
import { parseJson } from '../../definition/read/json.js';
import { readText } from '../../definition/read/text.js';
import { readNotes, type Notes } from '../../deploy/record/notes.js';
import type { Contents } from '../../deploy/record/secrets.js';
import { versionIn } from '../../gtm/export-file.js';
import { usageContextOf } from '../../gtm/wire/read.js';
import { text, type Wire } from '../../gtm/wire/wire.js';
import { UserError, type Problem } from '../../model/problem.js';
import { isObject } from '../../model/objects.js';
import { containerId } from '../../model/target.js';

export interface Version {
  id?: string;
  name?: string;
  usageContext: string;
  /** `live version 4`, or the file's path. */
  label: string;
  wire: Wire;
  notes?: Notes;
  /** For a version that GTM holds: the others that were read, the newest record among them. */
  history?: readonly Contents[];
  /** For a version that GTM holds: the number of the one that is live. */
  live?: string;
}

export function versionOf(wire: Wire, label: string): Version {
  const { container, description } = wire;
  const { publicId, name } = isObject(container) ? container : {};
  return {
    id: containerId(text(publicId) ?? ''),
    name: text(name)?.trim() || undefined,
    usageContext: usageContextOf(container),
    label,
    wire,
    notes: readNotes({ description: text(description) ?? '' }),
  };
}

/** Numbers stay text, as the API has them, so that a long id that lost its quotes keeps its digits. */
function dataOf(node: Node): unknown {
  if (node.is === 'null') return null;
  if (isScalarNode(node)) return node.is === 'boolean' ? node.text === 'true' : node.text;
  if (node.is === 'list') return node.items.map(dataOf);
  return Object.fromEntries(Array.from(node.entries, ([key, value]) => [key, dataOf(value)]));
}

/** Undefined when the path is something else, such as a definition. */
export function readExport(file: string, label: string): Version | undefined {
  if (/\.ya?ml$/i.test(file) || statSync(file, { throwIfNoEntry: false })?.isDirectory())
    return undefined;
  const content = readText(file);
  if (!/^\s*[{/]/.test(content)) return undefined;
  const problems: Problem[] = [];
  const wire = versionIn(dataOf(parseJson(content, file, problems)));
  if (wire && problems.length > 0) throw new UserError(problems);
  return wire && versionOf(wire, label);
}
