import type { Path } from '../input/findings';
import { LIMITS } from '../input/limits';
import { quoted, suggestion } from '../input/spelling';
import { readJoinedWays } from './same-machine';
import { refuseRepeats, type Reading } from './read-ways';
import { recipeOf, type Choice, type Condition, type Entry, type Loop, type Recipe, type Step } from './recipe';
import type { WrittenEntry, WrittenRecipe } from './schema';

/** Reads one recipe's entries, and checks what lies within it. */
export function readRecipe(reading: Reading, written: WrittenRecipe): Recipe {
  return new RecipeReader(reading).read(written, ['recipes', reading.recipe]);
}

class RecipeReader {
  private readonly stepIds = new Set<string>();
  private readonly earlier = new Map<string, Step>();

  constructor(private readonly reading: Reading) {}

  read({ steps, quantity, unscaled, spawns }: WrittenRecipe, path: Path): Recipe {
    const { findings, recipe: id } = this.reading;
    const entries = this.list(steps, path, (entry, at, after): Entry => {
      const isLoop = entry.repeat ?? entry.steps;
      return isLoop ? this.loop(entry, at, after) : this.stepOrChoice(entry, at, after, false);
    });
    if (steps[0].minWait || (steps[0].maxWait ?? steps[0].startsAfter) !== undefined) {
      findings.warn([...path, 'steps', 0], 'no step comes before this one, so its wait has no effect.');
    }
    const named = spawns.map((spawn) => ({ ...spawn, id: spawn.id ?? spawn.recipe }));
    refuseRepeats(
      findings,
      [...path, 'spawns'],
      named.map((spawn) => spawn.id),
      'spawn',
    );
    named.forEach(({ after, when }, index) => {
      const at = [...path, 'spawns', index];
      if (!after === !when) findings.error(at, 'give either "after", a step, or "when", a condition on a reading.');
      if (when) this.checkCondition(when, [...at, 'when']);
      if (after === undefined || this.stepIds.has(after)) return;
      findings.error([...at, 'after'], `this recipe has no step ${quoted(after)}. ${suggestion(after, this.stepIds)}`);
    });
    return recipeOf({ id, entries, quantity, unscaled: new Set(unscaled), spawns: named });
  }

  private list<Item>(
    entries: readonly WrittenEntry[],
    owner: Path,
    read: (entry: WrittenEntry, path: Path, after: string[]) => Item,
  ): Item[] {
    const { findings } = this.reading;
    const ids = entries.map(({ id }) => id);
    const earlier = new Set<string>();
    refuseRepeats(findings, [...owner, 'steps'], ids, 'step');
    return entries.map((entry, index) => {
      const path = [...owner, 'steps', index];
      const after = [...new Set(entry.after ?? ids.slice(Math.max(0, index - 1), index))];
      for (const id of after.filter((name) => !earlier.has(name))) {
        const remedy = ids.includes(id) ? 'Move this step below it.' : suggestion(id, earlier, 'Leave "after" out.');
        findings.error([...path, 'after'], `no earlier step or loop of this list is called ${quoted(id)}. ${remedy}`);
      }
      earlier.add(entry.id);
      return read(entry, path, after);
    });
  }

  private loop(entry: WrittenEntry, path: Path, after: string[]): Loop {
    const { findings } = this.reading;
    this.refuseOtherKeys(entry, path, 'loop', ['repeat', 'steps']);
    if (!entry.repeat)
      findings.error([...path, 'repeat'], 'this is missing. Say how often the steps repeat, as in { atMost: 3 }.');
    if (!entry.steps) findings.error([...path, 'steps'], 'this is missing. List the steps that repeat.');
    const { atLeast = 1, usually = atLeast, atMost = Infinity, while: condition } = entry.repeat ?? {};
    if (atLeast > atMost)
      findings.error([...path, 'repeat', 'atMost'], `this is below atLeast. Give ${atLeast} or more.`);
    else if (usually < atLeast || usually > atMost) {
      findings.error([...path, 'repeat', 'usually'], 'this is not between atLeast and atMost. Change one of them.');
    }
    if (condition) this.checkCondition(condition, [...path, 'repeat', 'while']);
    const steps = this.list(entry.steps ?? [], path, (...part) => this.stepOrChoice(...part, true));
    if (usually * steps.length > LIMITS.tasksABatch) {
      findings.error([...path, 'repeat'], `these rounds make over ${LIMITS.tasksABatch} tasks a batch. Plan fewer.`);
    }
    return { kind: 'loop', id: entry.id, after, atLeast, usually, atMost, while: condition, steps };
  }

  private stepOrChoice(entry: WrittenEntry, path: Path, after: string[], inLoop: boolean): Step | Choice {
    if (!entry.routes) return this.step(entry, path, after, inLoop);
    this.refuseOtherKeys(entry, path, 'choice of routes', ['routes']);
    refuseRepeats(
      this.reading.findings,
      [...path, 'routes'],
      entry.routes.map(({ id }) => id),
      'route',
    );
    const routes = entry.routes.map(({ id, steps }, index) => ({
      id,
      steps: this.list(steps, [...path, 'routes', index], (...part) => this.step(...part, inLoop)),
    }));
    return { kind: 'choice', id: entry.id, after, routes };
  }

  private step(entry: WrittenEntry, path: Path, after: string[], inLoop: boolean): Step {
    const { findings } = this.reading;
    const { id, awaits, sameAs } = entry;
    if (this.stepIds.has(id)) findings.error([...path, 'id'], `another step is called ${quoted(id)}. Rename one.`);
    this.stepIds.add(id);
    if (entry.byRound && !inLoop)
      findings.warn([...path, 'byRound'], 'this step is in no loop, so this has no effect.');
    const own = { path, work: entry };
    const rounds = inLoop
      ? entry.byRound?.map((work, index) => [own, { path: [...path, 'byRound', index], work }])
      : undefined;
    const byRound = (rounds ?? [[own]]).map((layers) => readJoinedWays(this.reading, id, layers, sameAs, this.earlier));
    const step = { kind: 'step', id, after, byRound, awaits, sameAs } as const;
    this.earlier.set(id, step);
    return step;
  }

  private refuseOtherKeys(entry: WrittenEntry, path: Path, thing: string, own: readonly string[]): void {
    for (const key of Object.keys(entry).filter((name) => !['id', 'description', 'after', ...own].includes(name))) {
      this.reading.findings.error([...path, key], `a ${thing} cannot have this key. Move it to one of its steps.`);
    }
  }

  private checkCondition({ above, below }: Condition, path: Path): void {
    const { findings } = this.reading;
    if (above === undefined && below === undefined)
      findings.error(path, 'this tests nothing. Add "above", "below" or both.');
    if ((above ?? -Infinity) >= (below ?? Infinity))
      findings.warn(path, 'no reading is both above the one and below the other.');
  }
}
