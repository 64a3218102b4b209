/**
 * Brings a workspace to the planned state. Only planned entities and GTM's own additions are ever
 * written, whatever else turns up in the workspace meanwhile.
 */
import { idsByKey, keysById, type EntityId } from '../../gtm/wire/ids.js';
import { text, type Snapshot } from '../../gtm/wire/wire.js';
import { isServerAdded } from '../../model/catalogue.js';
import { isAutomaticConfig, isDestinationTag } from '../../model/destinations.js';
import { keyOf, type Entity, type Key } from '../../model/entity.js';
import { label } from '../../model/kinds.js';
import { UserError } from '../../model/problem.js';
import { listOf } from '../../model/text.js';
import {
  compare,
  diffFields,
  serverDefault,
  subject,
  type Difference,
  type FieldChange,
} from '../../plan/diff.js';
import type { Outcome } from '../../plan/outcome.js';
import { applyRenames, type Renames } from '../../plan/renames.js';
import { addsGoogleTag, keptAddition, mayBringAdditions } from '../../plan/server-added.js';
import { couldBeDefault, verify, type Verdict } from '../../plan/verify.js';
import type { Diff } from '../prepare/differ.js';
import type { ContainerState } from '../prepare/read-state.js';
import { entityHash, withWorkspaceNotes, type WorkspaceNotes } from '../record/workspace-notes.js';
import type { WorkspaceContents } from '../workspace-contents.js';
import type { WriteOptions } from './open-workspace.js';
import { conflictError } from './sync-workspace.js';
import { RereadNeeded, Writer } from './writer.js';

const MOST_ROUNDS = 3;

export class Convergence {
  /** What GTM added by itself: it appeared after our own write. */
  readonly serverAdded = new Map<Key, Outcome['serverAdded'][number]>();
  private readonly writer: Writer;
  /** The plan's result, and those of GTM's additions that stay. */
  private readonly goal: Map<Key, Entity>;
  /** The key that each entity of the workspace has in the goal. */
  private readonly keys = new Map<EntityId, Key>();
  private readonly expectsAdditions: boolean;
  /** Entities that were there before gtmctl wrote, so GTM did not add them to its write. */
  private readonly earlier = new Set<EntityId>();

  /** `notes` are those in the workspace's description. */
  constructor(
    private readonly state: ContainerState,
    private readonly diff: Diff,
    readonly contents: WorkspaceContents,
    private readonly notes: WorkspaceNotes,
    private readonly options: WriteOptions,
  ) {
    this.writer = new Writer(contents, state.target, options.bulk === false ? 'single' : 'bulk');
    this.goal = new Map(diff.next);
    for (const [key, id] of diff.snapshot ? idsByKey(diff.snapshot) : [])
      this.keys.set(id, diff.renames.get(key) ?? key);
    // An addition can come late, so an earlier preview's writes count too.
    this.expectsAdditions = mayBringAdditions(
      [...diff.differences, ...state.liveDiff.differences],
      diff.next,
    );
    if (!state.changes?.wrote.size) this.noteEarlier(contents.snapshot);
  }

  noteEarlier(snapshot: Snapshot): void {
    for (const id of keysById(snapshot).keys()) this.earlier.add(id);
  }

  async run(): Promise<void> {
    const planned = new Set(this.diff.differences.map(({ key }) => key));
    // GTM may store an entity otherwise than it was sent. Sending it again would not help.
    await this.write(({ key }) => planned.has(key) && !this.writer.replies.has(key));
    // The version is checked anyway, so a new workspace whose replies match the plan is not read.
    const { intent, contents: existing } = this.state;
    const isKnown = intent.goal === 'release' && !existing && !addsGoogleTag(this.diff);
    if (!isKnown || this.remaining().differences.length > 0) await this.undoServerChanges();
  }

  /** What GTM did by itself to a workspace or a version, and a write can undo. */
  serverChanges(snapshot: Snapshot): Difference[] {
    this.noteAdditions(snapshot);
    return this.remaining(snapshot).differences.filter((one) => this.needsRewrite(one, snapshot));
  }

  /** Undoes what GTM did by itself, and says whether there was anything. */
  async undoServerChanges({ isRead = false } = {}): Promise<boolean> {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (round > 0 || !isRead) await this.contents.refresh();
      if (this.contents.conflicts.length > 0)
        throw conflictError(this.contents.workspace, this.contents.conflicts);
      const due = this.serverChanges(this.contents.snapshot);
      if (due.length === 0) return round > 0;
      this.writer.usedNewIds.clear();
      if (this.writer.mode === 'bulk' && due.some(({ after }) => after))
        this.writer.mode = 'staged';
      const keys = new Set(due.map(({ key }) => key));
      await this.write(({ key }) => keys.has(key));
      // GTM adds nothing after a delete or after a config is changed, so skip the re-read.
      if (due.every(({ after }) => !after || after.kind === 'gtagConfig')) break;
    }
    return true;
  }

  /** Compares a workspace or a version with the plan. */
  verify(snapshot: Snapshot): Verdict {
    this.noteAdditions(snapshot);
    const isUntouched = (key: Key) => this.isAsWritten(key, snapshot);
    const verdict = verify(this.goal, snapshot.entities, {
      defaults: this.state.defaults,
      isUntouched,
    });
    for (const { before, fields } of verdict.extras) if (before) this.learn(before, fields);
    return verdict;
  }

  /** For a workspace that stays: says in its description exactly what GTM stored of our writes. */
  async confirmInDescription(): Promise<void> {
    const { snapshot, workspace } = this.contents;
    const hashesOf = (keys: Key[]) =>
      keys.flatMap((key) => snapshot.entities.get(key) ?? []).map(entityHash);
    const added = [...this.serverAdded.keys(), ...this.diff.keptAdditions];
    const written = [...this.writer.replies.keys()].filter(
      (key) => !added.includes(key) && this.isAsWritten(key, snapshot),
    );
    await workspace.tryDescribe(
      withWorkspaceNotes(workspace.description, {
        wrote: [...new Set([...(this.notes.wrote ?? []), ...hashesOf(written)])],
        serverAdded: hashesOf(added),
        sensitive: this.notes.sensitive,
      }),
    );
  }

  /** Nobody has written to it since we did. */
  private isAsWritten(key: Key, { stored }: Snapshot): boolean {
    const written = text(this.writer.replies.get(key)?.wire.fingerprint);
    return written !== undefined && written === text(stored.get(key)?.fingerprint);
  }

  private noteAdditions(snapshot: Snapshot): void {
    if (!this.expectsAdditions) return;
    for (const [id, key] of keysById(snapshot)) {
      const entity = snapshot.entities.get(key) as Entity;
      // GTM adds no other config unasked, so any other is a colleague's Settings.
      if (!isDestinationTag(entity) && !isAutomaticConfig(entity)) continue;
      if (this.earlier.has(id) || this.keys.has(id) || this.goal.has(key)) continue;
      const kept = keptAddition(entity, this.state.target, this.diff.next);
      if (kept) this.goal.set(key, kept);
      const { kind, name } = entity;
      this.serverAdded.set(key, {
        kind,
        name,
        kept: kept !== undefined,
        ...(kept && kept !== entity && { switchedOff: true }),
      });
    }
  }

  private needsRewrite({ key, before, after, fields }: Difference, snapshot: Snapshot): boolean {
    if (this.serverAdded.has(key)) return true;
    // GTM may have added a config of its own just before the declared one was written.
    if (after && isServerAdded(after) && this.state.target.entities.has(key))
      return !before || !this.keys.has(idsByKey(snapshot).get(key) ?? '');
    // A `new_N` that GTM took and did not resolve shows as a changed reference.
    return (
      this.writer.usedNewIds.has(key) &&
      fields.some(({ path }) => /triggers$|^folder$/i.test(path.at(-1) ?? ''))
    );
  }

  private remaining(snapshot = this.contents.snapshot): {
    renames: Renames;
    differences: Difference[];
  } {
    const renames = new Map<Key, Key>();
    for (const [key, id] of idsByKey(snapshot)) {
      const wanted = this.keys.get(id) ?? key;
      if (wanted !== key) renames.set(key, wanted);
    }
    const current = applyRenames(snapshot.entities, renames);
    return { renames, differences: compare(current, this.goal, this.state.defaults) };
  }

  /** The guard on drafts again, for what was edited in the workspace after the plan read it. */
  private assertNoNewDrafts(due: readonly Difference[]): void {
    const edited = due.filter(({ key, before }) => {
      const seen = this.diff.current.get(key);
      if (this.writer.sent.has(key) || this.serverAdded.has(key)) return false;
      if (!before || !seen)
        return before !== seen && !isServerAdded(subject({ before, after: seen }));
      return keyOf(before) !== keyOf(seen) || diffFields(seen, before).length > 0;
    });
    const names = edited
      .map(subject)
      .filter(({ kind }) => kind !== 'builtInVariable')
      .map(label);
    if (names.length === 0 || this.options.discardDrafts) return;
    throw new UserError(
      `Someone edited the workspace "${this.contents.workspace.name}" during this run, and their draft would be lost: ${listOf(names)}.`,
      'Plan again.',
    );
  }

  private async write(isDue: (difference: Difference) => boolean): Promise<void> {
    const reread = async () => {
      await this.contents.refresh();
      const { differences } = this.remaining();
      if (differences.some((one) => isDue(one) && subject(one).kind === 'builtInVariable'))
        await this.contents.relist('builtInVariable');
    };
    const writeRemaining = async (): Promise<true> => {
      // Only a round that leaves as much to do as before, in calls as large, counts against the bound.
      for (let stalls = 0, fewest = Infinity; stalls < MOST_ROUNDS;) {
        const { differences, renames } = this.remaining();
        const due = differences.filter(isDue);
        this.assertNoNewDrafts(due);
        if (due.length + this.writer.callSize < fewest) fewest = due.length + this.writer.callSize;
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
    await this.state.container.session
      .retryWrite(writeRemaining, () => reread().then(() => undefined))
      .catch((cause: unknown) => {
        throw this.writer.withEntity(cause);
      });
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
