/** One container's way from a reviewed plan to a live version. `outcome` always says how far it got. */
import type { Version } from '../gtm/container.js';
import type { Snapshot } from '../gtm/wire/wire.js';
import { keyOf } from '../model/entity.js';
import { label } from '../model/kinds.js';
import { UserError } from '../model/problem.js';
import type { Secrets } from '../model/secrets.js';
import { listOf } from '../model/text.js';
import { subject, type Change, type Difference } from '../plan/diff.js';
import { emptyOutcome, type Counts, type Outcome } from '../plan/outcome.js';
import type { Plan } from '../plan/plan.js';
import { isNewer } from './history.js';
import type { ContainerState } from './prepare/read-state.js';
import { masker } from './prepare/review.js';
import { amendRecord, recordAdoptions } from './record/amend.js';
import { metadataForVersionNotes, type Commit } from './record/metadata.js';
import { describeVersion, readNotes, withRecord, type Notes } from './record/notes.js';
import { saveEnvironments } from './release/environments.js';
import { publishOver } from './release/publish-gate.js';
import { buildVersion } from './write/build-version.js';
import { Convergence } from './write/converge.js';
import { openWorkspace, reopenWorkspace, type WriteOptions } from './write/open-workspace.js';
import { MOST_IN_A_CALL } from './write/writer.js';

export interface DeployOptions extends WriteOptions, Commit {
  publish?: boolean;
  environment?: string;
  acceptServerChanges?: boolean;
}

/** Whether the run goes on from the workspace to a version. */
export const releases = ({ publish, environment }: DeployOptions) =>
  publish === true || environment !== undefined;

/** The version to release, and whether this run made it. */
interface Built {
  version: Version;
  snapshot: Snapshot;
  isNew: boolean;
}

export class Deployment {
  readonly outcome: Outcome;
  private convergence?: Convergence;
  private built?: Built;

  constructor(
    readonly state: ContainerState,
    readonly plan: Plan,
    private readonly secrets: Secrets,
    private readonly options: DeployOptions,
  ) {
    const restoredFrom = state.intent.restoredFrom?.id;
    this.outcome = {
      ...emptyOutcome(plan.container, plan.liveVersion),
      name: plan.name,
      restoredFrom,
    };
  }

  /** The requests that a deploy like this one takes. Only the progress estimate uses it. */
  get expectedRequests(): number {
    const { live, workspaceDiff, target } = this.state;
    const differences = workspaceDiff?.differences ?? [];
    const templates = differences.filter(
      ({ before, after }) => !before && after?.kind === 'template',
    ).length;
    const calls =
      this.options.bulk === false
        ? differences.length
        : Math.ceil(differences.length / MOST_IN_A_CALL);
    return workspaceDiff
      ? (live ? 7 : 12) + (target.path ? 0 : 1) + templates + Math.max(calls, 1)
      : 0;
  }

  /** Writes the workspace and, for a release, builds and checks the version. Nothing goes live. */
  async build(): Promise<void> {
    const { state, options, outcome } = this;
    const { workspaceDiff, workspaces, latest, live } = state;
    outcome.status = 'failed';
    if (!workspaceDiff || !workspaces) {
      const version = workspaceDiff ? latest : live;
      this.count([]);
      if (version) this.use(version, version.snapshot, false);
      outcome.status = workspaceDiff ? 'built' : 'unchanged';
      return;
    }
    const { contents, notes } = await openWorkspace(state, workspaceDiff, options);
    const { name, link } = contents.workspace;
    outcome.workspace = { name, open: true, url: link };
    const convergence = new Convergence(state, workspaceDiff, contents, notes, options);
    await convergence.run();
    this.convergence = convergence;
    this.count(workspaceDiff.differences);
    this.assertMatchesPlan(convergence, contents.snapshot, `The workspace "${name}"`);
    if (releases(options)) await this.createCheckedVersion(convergence);
    else await convergence.confirmInDescription();
    const isWritten = workspaceDiff.differences.length > 0;
    outcome.status = releases(options) ? 'built' : isWritten ? 'written' : 'unchanged';
  }

  /** Saves the environments and, if asked to, publishes. */
  async release(): Promise<void> {
    const { state, options, outcome, built } = this;
    const { container, target, environments, live } = state;
    const { environment, publish } = options;
    const serve = { environment, version: built?.version.id };
    const isServed = await saveEnvironments(container, target, environments, serve);
    outcome.environment = environment;
    if (environment !== undefined) outcome.status = isServed ? 'deployed' : 'unchanged';
    if (!publish || !built) return;
    if (outcome.status === 'unchanged') {
      outcome.problems.push(...(await recordAdoptions(state)));
      return;
    }
    const { version, snapshot, isNew } = built;
    const isLive = version.id === live?.id;
    if (!isLive) await publishOver(container, version, live?.id);
    outcome.status = isLive ? 'unchanged' : 'published';

    // The record lacks what was learnt from the built version, or an earlier run or a colleague built it.
    const stored = readNotes(version);
    const handMade = !isNew && (!stored || stored.handMade) ? true : undefined;
    const notes = {
      ...this.recordFor(snapshot),
      handMade,
      ...(isLive && { replaces: stored?.replaces }),
    } as const;
    const consequence =
      isNew || isLive
        ? 'The next plan may show values that GTM added as changes.'
        : `A rollback of this version needs --to-version${live ? ` ${live.id}` : ''}.`;
    outcome.problems.push(...(await amendRecord(container, version, notes, consequence)));
  }

  /** After a failed run, records that what it left behind is gtmctl's, and did not go live. */
  async markLeftovers(): Promise<void> {
    const { outcome, built, convergence, state } = this;
    if (outcome.status === 'failed' && outcome.workspace?.open)
      await convergence?.confirmInDescription();
    if (!built?.isNew || !['built', 'failed'].includes(outcome.status)) return;
    const { version, snapshot } = built;
    const description = withRecord(version.description, {
      ...this.recordFor(snapshot),
      pending: true,
      // Git has not seen what else it holds, so it is no synced version even if others build on it.
      ...(outcome.mismatches.length > 0 && {
        owner: undefined,
        ids: undefined,
        environment: undefined,
      }),
    });
    await state.container.tryUpdateVersionNotes(version, description);
  }

  private recordFor(snapshot: Snapshot): Notes {
    const { state, secrets, options, convergence } = this;
    const serverAdded = [
      ...(state.workspaceDiff?.keptAdditions ?? []),
      ...(convergence?.serverAdded.keys() ?? []),
    ];
    const { commit, subject } = options;
    return metadataForVersionNotes(state, snapshot, { secrets, serverAdded, commit, subject });
  }

  private async createCheckedVersion(convergence: Convergence): Promise<void> {
    const { state, outcome } = this;
    let built = await this.createVersion(convergence, state.latestId);
    // The workspace may have started from a version that someone made after the plan.
    const below = String(Number(built.version.id) - 1);
    const theirs = isNewer(below, state.latestId ?? '1') && (await state.history.find(below));
    if (theirs) convergence.noteEarlier(theirs.snapshot);
    // What GTM added too late to be seen in the workspace is undone in a second version.
    if (built.isNew && convergence.serverChanges(built.snapshot).length > 0) {
      await reopenWorkspace(state, convergence.contents, built.version);
      const { name, link } = convergence.contents.workspace;
      outcome.workspace = { name, open: true, url: link };
      await convergence.undoServerChanges({ isRead: true });
      built = await this.createVersion(convergence, built.version.id);
    }
    this.assertMatchesPlan(convergence, built.snapshot, `Version ${built.version.id}`);
  }

  private async createVersion(
    convergence: Convergence,
    latestId: string | undefined,
  ): Promise<Built> {
    const { state, plan, outcome } = this;
    const { contents } = convergence;
    const created = await buildVersion(state, convergence, latestId, () =>
      describeVersion([...plan.changes, ...plan.unpublished], this.recordFor(contents.snapshot)),
    );
    // With no change in the workspace, the latest version is the planned one.
    const version = created ?? this.built?.version ?? state.latest;
    if (!version)
      throw new UserError(
        'GTM made no version of the workspace.',
        `Look at it in GTM: ${contents.workspace.link}`,
      );
    if (created && outcome.workspace) outcome.workspace.open = false;
    this.use(version, contents.snapshot, created !== undefined);
    let snapshot = contents.read(version.wire);
    // A reply with no entity at all may be only the version's header.
    if (snapshot.entities.size === 0 && contents.snapshot.entities.size > 0)
      snapshot = contents.read((await state.container.version(version.id)).wire);
    return this.use(version, snapshot, created !== undefined);
  }

  private assertMatchesPlan(convergence: Convergence, snapshot: Snapshot, what: string): void {
    const { outcome, options, state, secrets } = this;
    const verdict = convergence.verify(snapshot);
    // Until a version is made, what others add to the workspace is their own affair.
    const mismatches = verdict.mismatches.filter(
      ({ key }) => releases(options) || state.target.entities.has(key),
    );
    const mask = masker(state, secrets);
    outcome.serverAdded = [...convergence.serverAdded.values()];
    outcome.serverDefaults = mask(verdict.extras);
    outcome.mismatches = mask(mismatches);
    if (mismatches.length === 0 || options.acceptServerChanges) return;
    const names = mismatches.map((one) => label(subject(one)));
    throw new UserError(
      `${what} differs from the plan in ${listOf(names, 5)}.`,
      'GTM changed what it was sent, or someone else is writing. Run again, correct the definition, or take it as it is with --accept-server-changes.',
    );
  }

  private use(version: Version, snapshot: Snapshot, isNew: boolean): Built {
    this.outcome.version = version.id;
    this.outcome.versionUrl = this.state.container.link(`versions/${version.id}`);
    return (this.built = { version, snapshot, isNew });
  }

  private count(writes: readonly Difference[]): void {
    const { counts } = this.outcome;
    const of = ({ kind }: Pick<Change, 'kind'>): Counts =>
      (counts[kind] ??= { created: 0, updated: 0, deleted: 0, skipped: 0 });
    const written = new Set(writes.map(({ key }) => key));
    for (const write of writes)
      of(subject(write))[!write.before ? 'created' : write.after ? 'updated' : 'deleted']++;
    for (const entity of this.state.target.entities.values())
      if (!written.has(keyOf(entity))) of(entity).skipped++;
  }
}
