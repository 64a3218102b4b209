import { basename, dirname, resolve } from 'node:path';
import { defaultBaselinePath, printBaseline } from '../../definition/baseline-file.js';
import { isDefinitionFileName } from '../../definition/discover.js';
import { buildDefinition } from '../../definition/import/import.js';
import { lossesOf, rootOf } from '../../definition/import/losses.js';
import { writeFiles } from '../../definition/import/write.js';
import { child, textOf } from '../../definition/node.js';
import { isNewer } from '../../deploy/history.js';
import { text } from '../../gtm/wire/wire.js';
import { UserError, type Problem } from '../../model/problem.js';
import { parsePath } from '../../model/target.js';
import { contentsOf } from '../../report/contents.js';
import { shortPath } from '../../report/format/style.js';
import { countFindings, entriesFor } from '../baseline/match.js';
import type { ConnectionOptions } from '../connect.js';
import { findingsOf } from '../findings.js';
import { ownerFor } from '../git/owner.js';
import { perform } from '../run.js';
import { readVersions } from '../sources/read.js';
import { parseSource } from '../sources/source.js';
import type { Version } from '../sources/version.js';
import { originalsOf } from './originals.js';
import { keepCopies, lossWarning } from './replace.js';
import { withUsageContext } from './usage-context.js';

export interface ImportOptions extends ConnectionOptions {
  /** The definition to write. */
  out: string;
  force?: boolean;
  /** The ids to write, one for each source. */
  containers?: readonly string[];
  /** Asked before `force` replaces work in a definition. Without it, the import goes on. */
  confirmLoss?: (loss: Problem) => Promise<boolean>;
}

export interface Imported {
  /** `contents` counts the entities: `3 tags, 1 trigger`. */
  containers: { id?: string; name: string; contents: string }[];
  /** Paths from the folder of `out`. */
  files: string[];
  warnings: Problem[];
  /** How many findings the baseline accepts. */
  accepted: number;
  /** The folder with a copy of each file that `force` replaced, when they held work. */
  copies?: string;
}

/** A workspace's export has version 0, and a version says nothing of another container. */
function originOf(version: Version | undefined, id: string | undefined) {
  if (!id || id !== version?.id) return {};
  const { accountId, containerId, containerVersionId } = version.wire;
  const own = text(containerVersionId) ?? '';
  // Synced with an unpublished version, the first deploy would take the live one for a rollback of it.
  const number = version.live && isNewer(own, version.live) ? version.live : own;
  const path = `accounts/${text(accountId)}/containers/${text(containerId)}`;
  return {
    syncedWith: /^[1-9]\d*$/.test(number) ? `${id}@${number}` : undefined,
    // An export that was never in GTM has zeros.
    path: parsePath(path) && Number(containerId) > 0 ? path : undefined,
  };
}

/** Each source is an export file, a container id, or `GTM-X@latest` or `GTM-X@47`. Several share a base. */
export function importContainers(
  sources: string | readonly string[],
  options: ImportOptions,
): Promise<Imported> {
  return perform(options, async (run) => {
    const { cwd } = run;
    const { out, force = false, containers = [] } = options;
    const [file, names] = [resolve(cwd, out), [sources].flat()];
    if (!isDefinitionFileName(basename(file))) {
      throw new UserError(
        `"${out}" is not a name for a definition.`,
        'Name a .yaml or .json file, such as containers/shop.yaml. A .test.yaml file holds scenarios.',
      );
    }
    if (names.some((name) => resolve(cwd, name) === file))
      throw new UserError('--out names the source itself.', 'Choose another --out.');

    const read = await readVersions(names.map(parseSource), options, run);
    const warnings: Problem[] = [];
    const versions = read.map((version, index) => {
      if (version) return withUsageContext(version, warnings);
      throw new UserError(
        `"${names[index]}" is neither a GTM export nor a container id.`,
        'In GTM, choose Admin, then Export Container, and name that file.',
      );
    });
    const originals = originalsOf(versions, containers).map((original, index) => ({
      ...original,
      ...originOf(versions[index], original.id),
    }));
    // Version notes know a definition by its owner, so a second import keeps it.
    const owner = textOf(child(await rootOf(file), 'owner')) ?? ownerFor(file);
    const built = await buildDefinition(originals, { file, cwd, owner });
    const checked = await findingsOf(built.targets, warnings);
    const entries = entriesFor(
      checked.map(({ target, problems }) => ({ target, counts: countFindings(problems) })),
    );
    const files = new Map([
      [defaultBaselinePath(file), printBaseline(entries, file)],
      ...built.files,
    ]);

    const losses = force ? await lossesOf({ ...built, files }, { file, cwd }) : [];
    let copies: string | undefined;
    if (losses.length > 0) {
      const loss = lossWarning(losses, file, cwd);
      if (!options.confirmLoss) warnings.push(loss);
      else if (!(await options.confirmLoss(loss)))
        throw new UserError('Stopped: nothing was written.');
      copies = shortPath(keepCopies(files, file, cwd), cwd);
    }
    writeFiles(files, dirname(file), force);
    return {
      containers: originals.map(({ id, name, entities }) => ({
        id,
        name,
        contents: contentsOf(entities),
      })),
      files: [...files.keys()],
      warnings: [...built.warnings, ...warnings],
      accepted: entries.reduce((sum, { count = 1 }) => sum + count, 0),
      copies,
    };
  });
}
