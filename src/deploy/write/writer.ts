/**
 * Sends writes to a workspace, in as few calls as GTM will take. Whether it takes `bulk_update`,
 * or `new_N` in a trigger field, is not known, so a refusal makes us fall back: one call with
 * `new_N` ids, then calls in stages that need none, then one call for each entity.
 */
import { ApiError, failedWith } from '../../gtm/errors.js';
import type { Wire } from '../../gtm/wire/wire.js';
import type { Entry } from '../../gtm/workspace.js';
import type { Key, Kind } from '../../model/entity.js';
import { label } from '../../model/kinds.js';
import { UserError } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { subject, type Difference } from '../../plan/diff.js';
import { inStages, inWriteOrder } from '../../plan/order.js';
import type { WorkspaceContents } from '../workspace-contents.js';
import { Entries, replyKey } from './entries.js';

export const MOST_IN_A_CALL = 200;

/** What the workspace holds is no longer certain: read it, and write what is left. */
export class RereadNeeded extends Error {}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

const isConsumed = ({ failure }: ApiError) => /already submitted/i.test(failure.message);
const isRefusal = (cause: unknown): cause is ApiError =>
  failedWith(cause, 400, 404, 405, 409, 413, 501) && !isConsumed(cause);
const refusesMethod = ({ failure }: ApiError) =>
  [405, 501].includes(failure.status) || /support bulk/i.test(failure.message);

export class Writer {
  /** Entities that were sent with a `new_N` reference. */
  readonly usedNewIds = new Set<Key>();
  /** Each entity that we wrote, as GTM's reply had it. */
  readonly replies = new Map<Key, Entry>();
  /** Entities that GTM may have written, with or without a reply. */
  readonly sent = new Set<Key>();
  /** It halves while GTM answers 500, until the entity that causes that is alone. */
  callSize = MOST_IN_A_CALL;
  private serverErrors = 0;
  private failedAlone?: Difference;
  /** Kinds that a bulk call refused and a single call took. */
  private readonly singleKinds = new Set<Kind>();
  private entries!: Entries;
  private trustsBuiltIns = false;
  private trustsFingerprints = true;

  constructor(
    private readonly contents: WorkspaceContents,
    private readonly target: Target,
    public mode: 'bulk' | 'staged' | 'single',
  ) {}

  async write(writes: readonly Difference[], renames: ReadonlyMap<Key, Key>): Promise<void> {
    const { workspace, snapshot } = this.contents;
    this.entries = new Entries(snapshot, renames, workspace.container);
    // After a rename GTM may itself rewrite what refers to the entity, which is nobody's edit.
    if (renames.size > 0) this.trustsFingerprints = false;
    const builtIns = writes.filter((write) => subject(write).kind === 'builtInVariable');
    const others = inWriteOrder(
      writes.filter((write) => subject(write).kind !== 'builtInVariable'),
    );
    // A template's id makes the type of its tags, so it cannot share a call with them.
    const goesAlone = ({ before, after }: Difference) =>
      after?.kind === 'template' && (!before || after.gallery !== undefined);
    const disabled = builtIns.filter(({ after }) => !after);
    const frees = (write: Difference) =>
      this.target.entities.has(`variable:${subject(write).name}`);

    await this.setBuiltIns(disabled.filter(frees), false);
    await this.setBuiltIns(
      builtIns.filter(({ after }) => after),
      true,
    );
    for (const write of others.filter(goesAlone))
      await this.namingEntity(write, () => this.writeTemplate(write));
    const rest = others.filter((write) => !goesAlone(write));
    for (const stage of this.mode === 'staged' ? inStages(rest) : [rest]) {
      for (const batch of chunks(stage, this.callSize)) await this.writeBatch(batch);
    }
    await this.setBuiltIns(
      disabled.filter((write) => !frees(write)),
      false,
    );
  }

  /** The last failure of a run, with the entity's name if that entity alone caused a 500 each time. */
  withEntity(cause: unknown): unknown {
    if (!this.failedAlone || !failedWith(cause, 500)) return cause;
    const { key } = this.failedAlone;
    return new UserError(
      `GTM fails each time that it is sent the ${label(subject(this.failedAlone))}: ${cause.failure.message} (HTTP 500)`,
      'GTM answers 500 to some entities that it does not accept. Check its type and parameters, or run again later.',
      this.target.locate(key),
    );
  }

  private async setBuiltIns(writes: readonly Difference[], enabled: boolean): Promise<void> {
    if (writes.length === 0) return;
    const builtIns = writes.map(subject);
    try {
      await this.contents.workspace.setBuiltIns(
        builtIns.map(({ type = '' }) => type),
        enabled,
      );
    } catch (cause) {
      const [only] = writes;
      if (!failedWith(cause, 400, 409) || isConsumed(cause) || !only) throw cause;
      // A workspace may have built-ins that no version shows, and enabling one twice may be refused.
      if (!this.trustsBuiltIns) {
        this.trustsBuiltIns = true;
        throw new RereadNeeded();
      }
      if (writes.length === 1) throw this.refusalOf(only, cause);
      for (const half of chunks(writes, Math.ceil(writes.length / 2)))
        await this.setBuiltIns(half, enabled);
    }
    for (const { kind, name, type } of builtIns)
      this.contents.apply({ kind, status: enabled ? 'added' : 'deleted', wire: { name, type } });
  }

  private async writeTemplate(write: Difference): Promise<void> {
    const { gallery, templateData } = subject(write);
    const was = write.before?.gallery;
    if (gallery && (was?.version !== gallery.version || (was.isModified && !gallery.isModified))) {
      try {
        this.saveReply(write, {
          kind: 'template',
          status: 'added',
          wire: await this.contents.workspace.importTemplate(gallery),
        });
        if (!gallery.isModified) return;
      } catch (cause) {
        // If GTM will not import over a template that it holds, the vendored file can update it.
        if (!was || templateData === undefined || !failedWith(cause, 400)) throw cause;
      }
    }
    await this.writeOne(write);
  }

  private async writeBatch(batch: readonly Difference[]): Promise<void> {
    if (
      this.mode === 'single' ||
      batch.every((write) => this.singleKinds.has(subject(write).kind))
    ) {
      for (const write of batch) await this.writeUnlessEdited(write);
      return;
    }
    try {
      await this.sending(batch, () => this.writeBulk(batch));
    } catch (cause) {
      // One 500 can be chance. The call may have been applied, so the workspace is read first.
      if (failedWith(cause, 500) && ++this.serverErrors > 1 && batch.length > 1) {
        this.callSize = Math.ceil(batch.length / 2);
        throw new RereadNeeded();
      }
      if (!isRefusal(cause)) throw cause;
      await this.fallBack(batch, cause);
    }
  }

  private async fallBack(batch: readonly Difference[], refusal: ApiError): Promise<void> {
    const [first] = batch;
    if (refusesMethod(refusal)) {
      this.mode = 'single';
      await this.writeBatch(batch);
    } else if (this.mode === 'bulk') {
      // A refused call is reported to apply nothing, but that is not documented.
      this.mode = 'staged';
      throw new RereadNeeded();
    } else if (batch.length > 1) {
      // GTM does not say which change it refused, so halve until one is left.
      for (const half of chunks(batch, Math.ceil(batch.length / 2))) await this.writeBatch(half);
    } else if (first) {
      await this.namingEntity(first, () => this.writeOne(first));
      this.singleKinds.add(subject(first).kind);
    }
  }

  private async writeBulk(batch: readonly Difference[]): Promise<void> {
    const entries = this.entries.of(batch, (key) => this.usedNewIds.add(key), this.mode === 'bulk');
    const replies = new Map(
      (await this.contents.workspace.bulkUpdate(entries)).map((reply) => [replyKey(reply), reply]),
    );
    let isComplete = true;
    for (const [index, write] of batch.entries()) {
      const sent = entries[index];
      const reply = write.after ? replies.get(write.key) : sent;
      if (reply) this.saveReply(write, reply);
      else isComplete &&= sent?.status !== 'added';
    }
    if (!isComplete) throw new RereadNeeded();
  }

  /** Single calls can take minutes of quota, in which a colleague may edit an entity that is still due. */
  private async writeUnlessEdited(write: Difference): Promise<void> {
    if (this.mode !== 'single' || !this.trustsFingerprints || !write.before || !write.after)
      return this.namingEntity(write, () => this.writeOne(write));
    try {
      await this.sending([write], () => this.writeOne(write, true));
    } catch (cause) {
      if (!isRefusal(cause)) throw cause;
      // The read shows any such edit. If there is none, the fault is the entity's or the fingerprint's.
      this.trustsFingerprints = false;
      throw new RereadNeeded();
    }
  }

  private async writeOne(write: Difference, withFingerprint = false): Promise<void> {
    for (const entry of this.entries.of([write], () => undefined, withFingerprint)) {
      const wire: Wire = await this.contents.workspace.write(entry);
      this.saveReply(write, write.after ? { ...entry, wire } : entry);
    }
  }

  private saveReply({ key, after }: Difference, entry: Entry): void {
    this.contents.apply({ ...entry, status: after ? 'updated' : 'deleted' });
    if (!after) return;
    this.entries.remember(key, entry.kind, entry.wire);
    this.replies.set(key, entry);
  }

  private async namingEntity(write: Difference, send: () => Promise<void>): Promise<void> {
    try {
      await this.sending([write], send);
    } catch (cause) {
      throw isRefusal(cause) ? this.refusalOf(write, cause) : cause;
    }
  }

  private async sending(batch: readonly Difference[], send: () => Promise<void>): Promise<void> {
    const unsent = batch.filter(({ key }) => !this.sent.has(key));
    for (const { key } of unsent) this.sent.add(key);
    try {
      await send();
      this.failedAlone = undefined;
    } catch (cause) {
      if (isRefusal(cause)) for (const { key } of unsent) this.sent.delete(key);
      this.failedAlone = batch.length === 1 ? batch[0] : undefined;
      throw cause;
    }
  }

  private refusalOf(write: Difference, { failure, problems }: ApiError): UserError {
    const entity = subject(write);
    const parameter = /parameter\.(\w+)/.exec(failure.message)?.[1];
    const verb = !write.after ? 'delete' : write.before ? 'update' : 'create';
    const hints: Partial<Record<Kind, string>> = {
      zone: 'Zones need a Tag Manager 360 account.',
      template: entity.gallery && 'Check the gallery owner, repository and version.',
    };
    const hint =
      failure.status === 404
        ? [hints[entity.kind], problems[0]?.hint].join(' ').trim()
        : 'Correct it and run again.';
    const at = this.target.locate(write.key, parameter ? ['parameter', parameter] : []);
    return new UserError(
      `GTM refused to ${verb} the ${label(entity)}: ${failure.message}`,
      hint,
      at,
    );
  }
}
