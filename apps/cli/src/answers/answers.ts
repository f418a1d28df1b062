import {
  documentOf,
  howSure,
  InputError,
  jsonLines,
  whatChanged,
  LIMITS,
  readPlant,
  tryOut,
  whenPromised,
  whyTask,
  whyViolations,
  type Effort,
  type Plan,
  type Plant,
  type StoredEvent,
} from '@panfloor/plant';
import { BadInput } from '../frame/bad-input';
import { refuseSharedInput, Rehearsal } from '../replay/rehearsal';
import { chunksOf, nameOf, readInput } from '../terminal/input';
import type { OddsFlags, OrderFlags, Subject, TrialFlags } from './command';
import { showChain, showChanges, showOdds, showPromise, showViolations } from './people';
import { atEndOfLog } from './situation';

export function why(subject: Subject, [batch, step, round]: (string | undefined)[]): Promise<void> {
  return atEndOfLog(subject, async (situation) => {
    const { plant } = situation.facts;
    if (batch === undefined) print(subject, plant, await whyViolations(situation, effortOf(subject)), showViolations);
    else print(subject, plant, whyTask(situation, { batch, step, round: round && Number(round) }), showChain);
  });
}

export function changed(subject: Subject<{ since?: number }>): Promise<void> {
  const { since, timeLimit: seconds } = subject.flags;
  return Rehearsal.of(subject.plant, subject.events, subject.flags, async (rehearsal) => {
    // Each plan is searched as `replay` would, or the difference would be the search's and not the events'.
    let [before, after, events, last]: [Plan | undefined, Plan | undefined, StoredEvent[], number] = [
      undefined,
      undefined,
      [],
      0,
    ];
    for await (const turn of rehearsal.turns()) {
      if (last <= (since ?? Infinity)) [before, events] = [after, []];
      after = seconds > 0 && !turn.plan.proved ? await rehearsal.planner.improve({ seconds }) : turn.plan;
      events = events.concat(turn.events);
      last = turn.line;
    }
    if (!after || last <= (since ?? 0))
      throw new BadInput(
        `${nameOf(subject.events)}  there is no event after line ${since ?? 0}. Add one, or give a lower --since.`,
      );
    const plan = documentOf(after);
    const blank = {
      ...plan,
      event: 0,
      status: 'optimal' as const,
      objective: { value: 0, bound: 0 },
      tasks: [],
      batches: [],
      rules: [],
      violations: [],
    };
    print(subject, rehearsal.plant, whatChanged(before ? documentOf(before) : blank, plan, events), showChanges);
  });
}

export async function tried(subject: Subject<TrialFlags>, file = ''): Promise<void> {
  const { plan, changed } = subject.flags;
  if (!file && changed === undefined)
    throw new BadInput('There is nothing to try. Give a file of events, --changed, or both.');
  refuseSharedInput(subject.plant, subject.events, plan, file, changed);
  const trial: { line: number; event: unknown }[] = [];
  for await (const { line, value } of file ? jsonLines(chunksOf(file), nameOf(file)) : [])
    for (const event of [value].flat()) trial.push({ line, event });
  return atEndOfLog(subject, async (situation) => {
    const plant =
      changed === undefined
        ? undefined
        : readPlant(await readInput(changed, LIMITS.plantBytes), nameOf(changed), situation.facts.forms);
    const answer = await tryOut(
      situation,
      plant,
      trial.map(({ event }) => event),
      effortOf(subject),
    ).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      const faults = error.faults.map(({ path, message }) => {
        const [, index, rest = path] = /^\[(\d+)\]\.?(.*)$/.exec(path) ?? [];
        return {
          file: nameOf(index === undefined ? (changed ?? file) : file),
          line: trial[Number(index)]?.line,
          path: rest,
          message,
        };
      });
      throw new InputError(faults);
    });
    print(subject, situation.facts.plant, answer, ({ changes }, plant) => showChanges(changes, plant));
  });
}

export function promise(subject: Subject<OrderFlags>, recipe: string): Promise<void> {
  const { batch, quantity, release, due, campaign, slack } = subject.flags;
  return atEndOfLog(subject, async (situation) => {
    const answer = await whenPromised(
      situation,
      { recipe, batch, quantity, release, due, campaign, slack },
      effortOf(subject),
    );
    print(subject, situation.facts.plant, answer, showPromise);
  });
}

export function sure(subject: Subject<OddsFlags>): Promise<void> {
  const { runs, again, seed } = subject.flags;
  return atEndOfLog(subject, async (situation) => {
    const { seconds = 0 } = effortOf(subject);
    print(
      subject,
      situation.facts.plant,
      await howSure(situation, { runs, again }, { seed, seconds: Math.max(10, seconds) }),
      showOdds,
    );
  });
}

function effortOf({ flags: { timeLimit, seed } }: Subject): Effort {
  return { seconds: timeLimit, seed };
}

function print<Answer>(
  { flags }: Subject,
  plant: Plant,
  answer: Answer,
  show: (answer: Answer, plant: Plant) => void,
): void {
  if (flags.json) process.stdout.write(`${JSON.stringify(answer)}\n`);
  else show(answer, plant);
}
