import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { type SearchFlags, withSearchFlags, workLimitOption } from '../frame/flags';

export interface ReplayFlags extends SearchFlags {
  clock?: 'events' | 'wall';
}

/** A command whose first arguments are a plant and its log. */
export function logCommand(program: Command, name: string, description: string, timeLimit = 1): Command {
  const clock = new Option('--clock <clock>', "where the time comes from (default: the plant's)");
  const command = program
    .command(name)
    .description(description)
    .argument('<plant>', 'a plant file, YAML or JSON')
    .argument('<events>', 'JSON Lines, an event or an array of them a line; - for standard input')
    .addOption(clock.choices(['events', 'wall']));
  return withSearchFlags(command, { timeLimit, threads: Math.min(8, availableParallelism()) });
}

export function replayCommand(program: Command): void {
  logCommand(program, 'replay', 'plan a plant through a log of events, with no database')
    .addOption(workLimitOption())
    .action(async (plant: string, events: string, flags: ReplayFlags) =>
      (await import('./replay')).replay(plant, events, flags),
    );
}
