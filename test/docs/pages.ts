/** The manual, taken apart. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/cli.js';

const DOCS = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...DOCS.map((name) => `docs/${name}`),
];

const FENCE = /^( *)(`{3,}|~{3,})(.*)\n([^]*?)^\1\2$/gm;
const HEADING = /^#+ (.*)/gm;

const textOf = (page) => readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');

/** The page with its fenced blocks blanked, so that positions stay. */
export const proseOf = (page) => textOf(page).replace(FENCE, (all) => all.replace(/./g, ' '));

export const linksOf = (page) =>
  Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g), ([, link]) => link);

export const headingsIn = (prose) => Array.from(prose.matchAll(HEADING), ([, title]) => title);

/**
 * A file is named by a comment on its first line or, if it can hold none, after its language.
 * A `diff` that names a file is an edit to it.
 */
export function blocksOf(page) {
  const prose = proseOf(page);
  return Array.from(textOf(page).matchAll(FENCE), ({ 1: indent, 3: info, 4: body, index }) => {
    const [language, named] = info.split(' ');
    const text = body.replace(new RegExp(`^${indent}`, 'gm'), '');
    const before = prose.slice(0, index);
    const file = named ?? /^(?:#|<!--) (\S+\.\w+)(?: -->)?\n/.exec(text)?.[1];
    return {
      language,
      text,
      [language === 'diff' ? 'edits' : 'file']: file,
      section: headingsIn(before).at(-1),
      at: `${page}:${before.split('\n').length}`,
    };
  });
}

export const shownFiles = (page) =>
  Object.fromEntries(blocksOf(page).flatMap(({ file, text }) => (file ? [[file, text]] : [])));

/** The body rows of the tables between a heading and the next one, as lists of cells. */
export function rowsUnder(page, heading) {
  const parts = proseOf(page).split(HEADING);
  const rows = parts[parts.indexOf(heading) + 1].split('\n').filter((line) => line.startsWith('|'));
  const isRule = (line = '') => /^[-| ]+$/.test(line);
  return rows
    .filter((line, index) => !isRule(line) && !isRule(rows[index + 1]))
    .map((line) =>
      line
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
}

export const codeIn = (text) => Array.from(text.matchAll(/`([^`]+)`/g), ([, code]) => code);
