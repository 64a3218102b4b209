/** The user environments that a definition declares. */
import type { ContainerApi } from '../../gtm/container.js';
import { saveEnvironment, type StoredEnvironment } from '../../gtm/environments.js';
import type { Environment, Target } from '../../model/target.js';
import type { EnvironmentChange } from '../../plan/plan.js';

function changeOf(
  wanted: Environment,
  stored: StoredEnvironment | undefined,
): EnvironmentChange | undefined {
  const fields = (['url', 'description'] as const)
    .filter((field) => (wanted[field] || undefined) !== stored?.[field])
    .map((field) => ({ path: [field], before: stored?.[field], after: wanted[field] }));
  return stored && fields.length === 0
    ? undefined
    : { action: stored ? 'update' : 'create', name: wanted.name, fields };
}

export const environmentChanges = (
  { environments }: Target,
  stored: readonly StoredEnvironment[],
) =>
  environments.flatMap(
    (wanted) =>
      changeOf(
        wanted,
        stored.find(({ name }) => name === wanted.name),
      ) ?? [],
  );

/** Saves those that differ, and serves the version to the one named. Says whether that one changed. */
export async function saveEnvironments(
  container: ContainerApi,
  target: Target,
  all: readonly StoredEnvironment[],
  serve: { environment?: string; version?: string },
): Promise<boolean> {
  const declared = new Map(target.environments.map((one) => [one.name, one]));
  let isServed = false;
  for (const name of new Set([...declared.keys(), serve.environment ?? []].flat())) {
    const stored = all.find((environment) => environment.name === name);
    const wanted = declared.get(name) ?? stored ?? { name };
    const version = name === serve.environment ? serve.version : stored?.version;
    if (version === stored?.version && !changeOf(wanted, stored)) continue;
    await saveEnvironment(container, { ...stored, ...wanted, version });
    isServed ||= name === serve.environment;
  }
  return isServed;
}
