/** Finds and reads journey files, and checks them before a browser starts. */
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { DEFAULT_CONFIG, isJourneyFile } from '../../../definition/discover.js';
import { child, itemsOf, mapEntries, textOf, type Node } from '../../../definition/node.js';
import { readDocument } from '../../../definition/read/document.js';
import { boundsOf, resolvePath } from '../../../definition/read/paths.js';
import { checkSchema } from '../../../definition/schema-problems.js';
import { error, UserError, type Location, type Problem } from '../../../model/problem.js';
import { filesUnder } from '../../../simulate/scenario/read/discover.js';
import { ACTIONS, journeyFileSchema } from './schema.js';
import { actionOf } from '../../../simulate/scenario/read/step-action.js';

const EXTENSIONS = ['yaml', 'yml', 'json', 'jsonc'];

export interface JourneyFile {
  root: Node;
  /** A file may have none, if it expects nothing of tags. */
  definition?: string;
}

export function hostOf(text: string, at?: Location): string {
  const host = text
    .toLowerCase()
    .replace(/^\w+:\/\/|\/$/g, '')
    .replace(/^\*?\./, '');
  if (/^[\w.-]+(:\d+)?$/.test(host)) return host;
  throw new UserError(`"${text}" is not a host.`, 'Write a name such as cdn.shop.example.', at);
}

function* checkSteps(journey: Node): Generator<Problem> {
  for (const [index, step] of itemsOf(child(journey, 'steps')).entries()) {
    const { action, problem } = actionOf(step, ACTIONS);
    if (problem) yield problem;
    else if (index === 0 && action !== 'load')
      yield error('No page is loaded yet.', 'Start the journey with a `load` step.', step.at);
  }
}

async function readJourneyFile(file: string, cwd: string): Promise<JourneyFile> {
  const document = await readDocument(file);
  let { root } = document;
  // Keys that start with `x-` are the user's, for YAML anchors.
  if (root.is === 'map')
    root = mapEntries(root, (one, key) => (key.startsWith('x-') ? undefined : one));
  const problems = [...document.problems, ...checkSchema(journeyFileSchema, root).problems];
  if (problems.length === 0)
    problems.push(...itemsOf(child(root, 'journeys')).flatMap((one) => [...checkSteps(one)]));
  if (problems.length > 0) throw new UserError(problems);

  const written = child(root, 'definition');
  const definition = written
    ? resolvePath(textOf(written) ?? '', written.at, boundsOf(file, cwd))
    : EXTENSIONS.map((end) => file.replace(/journey\.\w+$/i, end)).find(existsSync);
  return { root, definition };
}

/** A path is a journey file, a folder, or a definition, which stands for the journeys beside it. */
export async function readJourneyFiles(
  paths: readonly string[],
  cwd: string,
): Promise<JourneyFile[]> {
  const found = new Map<string, JourneyFile>();
  for (const path of paths.length > 0 ? paths : [DEFAULT_CONFIG]) {
    const absolute = resolve(cwd, path);
    const stats = statSync(absolute, { throwIfNoEntry: false });
    if (!stats) {
      const hint =
        'Name a journey file, a folder of them, or an address such as https://shop.example.';
      throw new UserError(`There is no file or folder "${path}".`, hint);
    }
    const isDefinition = stats.isFile() && !isJourneyFile(absolute);
    const folder = isDefinition ? dirname(absolute) : absolute;
    const names =
      stats.isFile() && !isDefinition ? [absolute] : filesUnder(folder).filter(isJourneyFile);
    const files: JourneyFile[] = [];
    for (const name of names) files.push(await readJourneyFile(name, cwd));
    const wanted = files.filter(({ definition }) => !isDefinition || definition === absolute);
    if (wanted.length === 0) {
      const example = `${isDefinition ? basename(path).replace(/\.\w+$/, '') : 'NAME'}.journey.yaml`;
      throw new UserError(
        `Found no journey for "${path}".`,
        `Write one in ${example}, or check a site with none: gtmctl verify https://shop.example.`,
      );
    }
    for (const file of wanted) found.set(file.root.at.file, file);
  }
  return [...found.values()];
}
