/** Values that are read before they are pushed. Only a definition says what a container reads. */
import { dirname } from 'node:path';
import type { Recording } from '../../../browser/recording.js';
import { problemsIn } from '../../../model/problem.js';
import type { Target } from '../../../model/target.js';
import { listOf } from '../../../model/text.js';
import { raceText } from '../../../simulate/scenario/judge/scenario.js';
import { readTargets } from '../../definitions.js';
import type { Run } from '../../run.js';
import type { Journey } from '../read/journey.js';
import { replay, type Replay } from '../replay.js';
import { notChecked, warning, type Found } from './findings.js';
import { containersIn } from './page.js';

/** The containers that are defined in the same folder, as far as they can be read. */
function neighboursOf({ file }: Target, run: Run): Promise<Target[]> {
  return run.once(`neighbours:${dirname(file)}`, async () => {
    try {
      return (await readTargets(dirname(file), {}, run, 'read')).targets;
    } catch (cause) {
      problemsIn(cause);
      return [];
    }
  });
}

const racesIn = (replayed?: Replay) =>
  (replayed?.moves ?? []).flatMap(({ trace, step }) =>
    trace.races.map((race) => {
      const { message, details } = raceText(race, `step ${step + 1}`);
      return warning('read-before-push', message, details, step);
    }),
  );

/** `alone` is the replay on the journey's own container. */
export async function checkRaces(
  journey: Journey,
  recording: Recording,
  alone: Replay | undefined,
  run: Run,
): Promise<Found[]> {
  const { target } = journey;
  const ids = containersIn(recording.entries);
  if (!target || ids.length < 2) return racesIn(alone);

  const known = [target, ...(await neighboursOf(target, run))];
  const defined = ids.flatMap((id) => known.find((one) => one.id === id) ?? []);
  const together = defined.length > 1 ? await replay(journey, recording, defined, run) : alone;
  const others = ids.filter((id) => !defined.some((one) => one.id === id));
  const message = `What the tags of ${listOf(others)} read.`;
  const why = "That takes its definition, in the same folder as this container's.";
  return [
    ...racesIn(together),
    ...(others.length > 0 ? [notChecked('read-before-push', message, [why])] : []),
  ];
}
