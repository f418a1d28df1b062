import { type Command, InvalidArgumentError } from 'commander';
import { wholeNumber } from '../frame/flags';
import { logCommand, type ReplayFlags } from '../replay/command';

interface AnswerFlags extends ReplayFlags {
  plan?: string;
}

/** What every question is asked of. */
export interface Subject<Flags = object> {
  readonly plant: string;
  readonly events: string;
  readonly flags: AnswerFlags & Flags;
}

export type OrderFlags = Partial<
  Record<'batch' | 'release' | 'due' | 'campaign' | 'slack', string> & { quantity: number }
>;
export type TrialFlags = { changed?: string };
export type OddsFlags = { runs?: number; again?: Record<string, number[]> };

type Answers = typeof import('./answers');

/** The plan and then the promise each get this, so that the whole command takes under a second. */
const PROMISE_SECONDS = 0.15;

function quantity(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number such as 60 or 12.5.');
}

function chances(text: string, earlier: OddsFlags['again']): OddsFlags['again'] {
  const [, loop, list] = /^(.+)=([\d.]+(?:,[\d.]+)*)$/.exec(text) ?? [];
  const numbers = list?.split(',').map(Number);
  if (numbers?.every((chance) => chance <= 1)) return { ...earlier, [loop]: numbers };
  throw new InvalidArgumentError('Give a loop and its chances from 0 to 1, such as refine=1,0.8,0.35.');
}

export function answerCommands(program: Command): void {
  const question = (name: string, description: string, timeLimit?: number): Command =>
    logCommand(program, name, description, timeLimit).option(
      '--plan <file>',
      'ask of this plan (the last line of the file), and not of a new one',
    );
  const asks = <Flags extends object>(
    command: Command,
    ask: (answers: Answers, subject: Subject<Flags>, words: string[]) => Promise<void>,
  ): void =>
    void command.action(async () => {
      const [plant, events, ...words] = command.args;
      await ask(
        await import('./answers'),
        { plant, events, flags: command.opts<AnswerFlags>() as Subject<Flags>['flags'] },
        words,
      );
    });

  asks(
    question(
      'why',
      'what keeps a task from starting sooner; with no task, why each limit gave way and what would cure it',
    )
      .argument('[batch]')
      .argument('[step]')
      .argument('[round]', 'for a step in a loop', wholeNumber(1, 1000)),
    ({ why }, subject, words) => why(subject, words),
  );
  asks<{ since?: number }>(
    logCommand(program, 'what-changed', 'the tasks that the end of the log added, dropped and moved').option(
      '--since <line>',
      'compare with the plan after this line (default: the last but one)',
      wholeNumber(0, 1e9),
    ),
    ({ changed }, subject) => changed(subject),
  );
  asks<TrialFlags>(
    question('what-if', 'try events or a changed plant on a copy, and show the difference')
      .argument('[trial]', 'JSON Lines of events, in which id and at are optional; - for standard input')
      .option('--changed <plant>', 'a changed plant file, which comes before those events'),
    ({ tried }, subject, [trial]) => tried(subject, trial),
  );
  asks<OrderFlags>(
    question('promise', 'the earliest end of a new order that makes nothing else late', PROMISE_SECONDS)
      .argument('<recipe>')
      .option('--batch <id>', 'what to call the order')
      .option('--quantity <amount>', 'its size', quantity)
      .option('--release <time>', 'when it may start')
      .option('--due <time>', 'when it is wanted')
      .option('--campaign <id>', 'its campaign')
      .option('--slack <duration>', 'how long the answer should hold (default: 15m on the wall clock)'),
    ({ promise }, subject, [recipe]) => promise(subject, recipe),
  );
  asks<OddsFlags>(
    question('how-sure', "each open batch's chance of ending on time, and its likely end")
      .option('--runs <count>', 'how many futures to draw (default: 200)', wholeNumber(1, 10_000))
      .option(
        '--again <loop=chances>',
        'the chance of another round after round 1, 2, …, in place of the history',
        chances,
      ),
    ({ sure }, subject) => sure(subject),
  );
}
