/** One container's way from a reviewed plan to a live version. `outcome` always says how far it got. */
import type { Version } from '../gtm/container.js';
import { saveEnvironment } from '../gtm/environments.js';
import { keyOf } from '../model/entity.js';
import { label } from '../model/kinds.js';
import { UserError } from '../model/problem.js';
import type { Secrets } from '../model/secrets.js';
import { listOf } from '../model/text.js';
import { subject, type Change, type Difference } from '../plan/diff.js';
import type { Counts, Outcome } from '../plan/outcome.js';
import type { Plan } from '../plan/plan.js';
import type { Verdict } from '../plan/verify.js';
import { Convergence } from './write/converge.js';
import { describeVersion } from './record/notes.js';
import { metadataForVersionNotes } from './record/metadata.js';
import { release } from './release/publish-gate.js';
import { environmentChange, masker } from './prepare/review.js';
import { DEFAULT_WORKSPACE, type ContainerState } from './prepare/read-state.js';
import { conflictError, openWorkspace, type OnConflict } from './write/open-workspace.js';
import { MOST_IN_A_CALL } from './write/writer.js';

export interface DeployOptions {
  workspace?: string;
  publish?: boolean;
  environment?: string;
  /** Default: true. */
  bulk?: boolean;
  onConflict?: OnConflict;
  acceptServerChanges?: boolean;
  /** For the version's notes. */
  commit?: string;
  /** The version that a partial rollback takes its entities from. */
  restoredFrom?: string;
}

/** Whether the run goes on from the workspace to a version. */
export const releases = ({ publish, environment }: DeployOptions) =>
  publish === true || environment !== undefined;

export class Deployment {
  readonly outcome: Outcome;
  private readonly mask: (differences: readonly Difference[]) => Change[];
  private version?: Version;

  constructor(
    readonly state: ContainerState,
    readonly plan: Plan,
    private readonly secrets: Secrets,
    private readonly options: DeployOptions,
  ) {
    this.mask = masker(state, secrets);
    const { container, name, liveVersion: previousVersion } = plan;
    const lists = { serverAdded: [], serverDefaults: [], mismatches: [], problems: [] };
    this.outcome = { container, name, status: 'skipped', counts: {}, previousVersion, ...lists };
    if (options.restoredFrom) this.outcome.restoredFrom = options.restoredFrom;
  }

  /** The requests that a deploy like this one takes. Only the progress estimate uses it. */
  get expectedRequests(): number {
    const { live, workspaceDiff } = this.state;
    const differences = workspaceDiff?.differences ?? [];
    const templates = differences.filter(
      ({ before, after }) => !before && after?.kind === 'template',
    ).length;
    const calls =
      this.options.bulk === false
        ? differences.length
        : Math.ceil(differences.length / MOST_IN_A_CALL);
    return workspaceDiff ? (live ? 9 : 13) + templates + Math.max(calls, 1) : 0;
  }

  /** Writes the workspace and, for a release, builds and checks the version. Nothing goes live. */
  async build(): Promise<void> {
    const { state, options, outcome } = this;
    const { workspaceDiff, workspaces, latest, live } = state;
    outcome.status = 'failed';
    if (!workspaceDiff || !workspaces) {
      this.count([]);
      this.use(workspaceDiff ? latest : live);
      outcome.status = workspaceDiff ? 'built' : 'unchanged';
      return;
    }
    const contents = await openWorkspace(
      state,
      options.workspace ?? DEFAULT_WORKSPACE,
      options.onConflict ?? 'abort',
    );
    outcome.workspace = { name: contents.workspace.name, open: true, url: contents.workspace.link };
    const convergence = new Convergence(state, workspaceDiff, contents, options.bulk ?? true);
    await convergence.run();
    this.count(workspaceDiff.differences);
    const isRelease = releases(options);
    const verdict = convergence.verify(contents.snapshot);
    // Until a version is made, what others add to the workspace is their own affair.
    if (!isRelease)
      verdict.mismatches = verdict.mismatches.filter(({ key }) => state.target.entities.has(key));
    this.assertMatchesPlan(verdict, convergence, `The workspace "${contents.workspace.name}"`);
    if (isRelease) await this.createVersion(convergence);
    outcome.status = isRelease
      ? 'built'
      : workspaceDiff.differences.length > 0
        ? 'written'
        : 'unchanged';
  }

  /** Saves the environments and, if asked to, publishes. */
  async release(): Promise<void> {
    const { state, options, outcome, version } = this;
    if (outcome.status === 'built' && version) await this.assertLiveVersionUnchanged(version);
    await this.saveEnvironments();
    if (!options.publish || outcome.status !== 'built' || !version) return;
    const { container, live } = state;
    outcome.problems.push(
      ...(await release(
        container,
        version,
        live?.id,
        metadataForVersionNotes(state, this.secrets),
      )),
    );
    outcome.status = version.id === live?.id ? 'unchanged' : 'published';
  }

  private async saveEnvironments(): Promise<void> {
    const { state, options, outcome } = this;
    const declared = new Map(
      state.target.environments.map((environment) => [environment.name, environment]),
    );
    for (const name of new Set([...declared.keys(), options.environment ?? []].flat())) {
      const stored = state.environments.find((environment) => environment.name === name);
      const wanted = declared.get(name) ?? stored ?? { name };
      const version = name === options.environment ? this.version?.id : stored?.version;
      if (version !== stored?.version || environmentChange(wanted, stored)) {
        await saveEnvironment(state.container, { ...stored, ...wanted, version });
        if (name === options.environment) outcome.status = 'deployed';
      }
    }
    outcome.environment = options.environment;
    if (options.environment !== undefined && outcome.status === 'built')
      outcome.status = 'unchanged';
  }

  private async createVersion(convergence: Convergence): Promise<void> {
    const { state, options, plan, outcome } = this;
    const { contents } = convergence;
    const { name, notes } = describeVersion(
      [...plan.changes, ...plan.unpublished],
      {
        replaces: state.live?.id,
        commit: options.commit,
        ...metadataForVersionNotes(state, this.secrets),
      },
      options.restoredFrom && `Restored from version ${options.restoredFrom}`,
    );
    const create = () => contents.workspace.createVersion(name, notes, state.latestId);
    let built = await create();
    // A destination tag that arrives late breaks compilation, and the workspace is still there.
    if (built.failure === 'compilerError' && (await convergence.undoServerChanges()))
      built = await create();
    if (built.failure === 'mergeConflict')
      throw conflictError(contents.workspace, (await contents.refresh()).conflicts);
    if (built.failure) throw this.buildError(built.failure, convergence);

    // With no change in the workspace GTM may make no version: then the latest one is it.
    const version = built.version ?? state.latest;
    if (!version)
      throw new UserError(
        'GTM made no version of the workspace.',
        `Look at it in GTM: ${contents.workspace.link}`,
      );
    if (built.version && outcome.workspace) outcome.workspace.open = false;
    this.use(version);
    let snapshot = contents.read(version.wire);
    // A reply with no entity at all may be only the version's header.
    if (snapshot.entities.size === 0 && contents.snapshot.entities.size > 0)
      snapshot = contents.read((await state.container.version(version.id)).wire);
    this.assertMatchesPlan(convergence.verify(snapshot), convergence, `Version ${version.id}`);
  }

  private buildError(failure: string, { contents, serverAdded }: Convergence): UserError {
    const hint = `\`gtmctl validate\` finds scripts and regexes that do not compile. For GTM's own reason, press Preview: ${contents.workspace.link}`;
    if (failure === 'syncError')
      return new UserError(
        'GTM could not sync the workspace with the latest version (syncError).',
        'Run again.',
      );
    const mayClash = serverAdded.size > 0 && this.state.target.serverAdded === 'keep';
    return new UserError(
      `GTM could not compile the workspace "${contents.workspace.name}" (compilerError), and gives no reason.`,
      mayClash
        ? `A destination tag that GTM added clashes with a Google tag of the same id: drop \`serverAdded: keep\`. ${hint}`
        : hint,
    );
  }

  private assertMatchesPlan(
    { mismatches, extras }: Verdict,
    { serverAdded }: Convergence,
    what: string,
  ): void {
    const { outcome, options, state } = this;
    const kept = state.target.serverAdded === 'keep';
    outcome.serverAdded = Array.from(serverAdded.values(), ({ kind, name }) => ({
      kind,
      name,
      kept,
    }));
    outcome.serverDefaults = this.mask(extras.filter(({ key }) => !serverAdded.has(key)));
    outcome.mismatches = this.mask(mismatches);
    if (mismatches.length === 0 || options.acceptServerChanges) return;
    throw new UserError(
      `${what} differs from the plan in ${listOf(
        mismatches.map((one) => label(subject(one))),
        5,
      )}.`,
      'GTM changed what it was sent, or someone else is writing. Run again, correct the definition, or take it as it is with --accept-server-changes.',
    );
  }

  /**
   * The plan was made against one live version, so publishing over another would undo what nobody
   * reviewed.
   */
  private async assertLiveVersionUnchanged(version: Version): Promise<void> {
    const { container, live } = this.state;
    if (!this.options.publish) return;
    const now = (await container.live())?.id;
    if (now === live?.id || now === version.id) return;
    throw new UserError(
      `Someone published version ${now} during this run, so version ${version.id} was not published.`,
      'Plan again.',
    );
  }

  private use(version: Version | undefined): void {
    this.version = version;
    this.outcome.version = version?.id;
    this.outcome.versionUrl = version && this.state.container.link(`versions/${version.id}`);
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
