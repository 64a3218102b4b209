/**
 * Brings a workspace to the planned state. Only planned entities and GTM's own additions are ever
 * written, whatever else turns up in the workspace meanwhile.
 */
import { text, type Snapshot } from '../../gtm/wire/wire.js';
import { isServerAdded } from '../../model/catalogue.js';
import type { Entities, Entity, Key } from '../../model/entity.js';
import { UserError } from '../../model/problem.js';
import {
  compare,
  diffFields,
  serverDefault,
  subject,
  type Difference,
  type FieldChange,
} from '../../plan/diff.js';
import { applyRenames, pendingRenames } from '../../plan/resolve.js';
import { couldBeDefault, verify, type Verdict } from '../../plan/verify.js';
import type { WorkspaceContents } from '../workspace-contents.js';
import type { Diff, ContainerState } from '../prepare/read-state.js';
import { conflictError } from './open-workspace.js';
import { RereadNeeded, Writer } from './writer.js';

const MOST_ROUNDS = 3;

export class Convergence {
  /** What GTM added by itself. */
  readonly serverAdded = new Map<Key, Entity>();
  private readonly writer: Writer;
  private readonly planned: Set<Key>;
  private readonly goal: Entities;

  constructor(
    private readonly state: ContainerState,
    diff: Diff,
    readonly contents: WorkspaceContents,
    bulk: boolean,
  ) {
    this.writer = new Writer(contents, state.target, bulk ? 'bulk' : 'single');
    this.planned = new Set(diff.differences.map(({ key }) => key));
    this.goal = diff.next;
  }

  async run(): Promise<void> {
    // GTM may store an entity otherwise than it was sent. Sending it again would not help.
    await this.write(({ key }) => this.planned.has(key) && !this.writer.replies.has(key));
    await this.undoServerChanges();
  }

  /** Reads the workspace and undoes what GTM did by itself. Says whether there was anything. */
  async undoServerChanges(): Promise<boolean> {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      await this.contents.refresh();
      if (this.contents.conflicts.length > 0)
        throw conflictError(this.contents.workspace, this.contents.conflicts);
      const due = this.remaining().differences.filter((difference) =>
        this.needsRewrite(difference),
      );
      if (due.length === 0) return round > 0;
      this.writer.usedNewIds.clear();
      if (this.writer.mode === 'bulk' && due.some(({ after }) => after))
        this.writer.mode = 'staged';
      const keys = new Set(due.map(({ key }) => key));
      await this.write(({ key }) => keys.has(key));
      // GTM adds nothing after a delete, so skip the re-read.
      if (due.every(({ after }) => !after)) break;
    }
    return true;
  }

  /** Compares a workspace or a version with the plan. */
  verify({ entities, stored }: Snapshot): Verdict {
    const { defaults, target } = this.state;
    const isUntouched = (key: Key) => {
      const written = text(this.writer.replies.get(key)?.wire.fingerprint);
      return written !== undefined && written === text(stored.get(key)?.fingerprint);
    };
    const verdict = verify(this.goal, entities, {
      defaults,
      keepServerAdded: target.serverAdded === 'keep',
      isUntouched,
    });
    for (const { before, fields } of verdict.extras) if (before) this.learn(before, fields);
    return verdict;
  }

  private needsRewrite(difference: Difference): boolean {
    const entity = subject(difference);
    if (isServerAdded(entity) && !difference.after) {
      this.serverAdded.set(difference.key, entity);
      return this.state.target.serverAdded === 'remove';
    }
    if (isServerAdded(entity)) return true;
    // A `new_N` that GTM took and did not resolve shows as a changed reference.
    return (
      this.writer.usedNewIds.has(difference.key) &&
      difference.fields.some(({ path }) => /triggers$|^folder$/i.test(path.at(-1) ?? ''))
    );
  }

  private remaining() {
    const { entities } = this.contents.snapshot;
    const renames = pendingRenames(this.state.target, entities);
    return {
      renames,
      differences: compare(applyRenames(entities, renames), this.goal, this.state.defaults),
    };
  }

  private async write(isDue: (difference: Difference) => boolean): Promise<void> {
    const reread = async () => {
      await this.contents.refresh();
      const { differences } = this.remaining();
      if (differences.some((one) => isDue(one) && subject(one).kind === 'builtInVariable'))
        await this.contents.relist('builtInVariable');
    };
    const writeRemaining = async (): Promise<true> => {
      // Only a round that leaves as much to do as before counts against the bound.
      for (let stalls = 0, fewest = Infinity; stalls < MOST_ROUNDS;) {
        const { differences, renames } = this.remaining();
        const due = differences.filter(isDue);
        if (due.length < fewest) fewest = due.length;
        else stalls++;
        try {
          await this.writer.write(due, renames);
          this.learnDefaults();
          return true;
        } catch (cause) {
          if (!(cause instanceof RereadNeeded)) throw cause;
          await reread();
        }
      }
      throw new UserError(
        'GTM accepts the writes, but the workspace does not show them.',
        'Run again with --no-bulk.',
      );
    };
    await this.state.container.session.retryWrite(writeRemaining, () =>
      reread().then(() => undefined),
    );
  }

  /** What a write's own reply adds is GTM's doing, and nobody else's. */
  private learnDefaults(): void {
    const { entities, stored } = this.contents.snapshot;
    for (const [key, { wire }] of this.writer.replies) {
      const [sent, held] = [this.goal.get(key), entities.get(key)];
      if (!sent || !held || stored.get(key) !== wire) continue;
      this.learn(
        sent,
        diffFields(sent, held).filter((one) => couldBeDefault(sent, one)),
      );
    }
  }

  private learn(sent: Entity, added: readonly FieldChange[]): void {
    for (const { path, after = '' } of added)
      this.state.defaults.add(serverDefault(sent, path, after));
  }
}
