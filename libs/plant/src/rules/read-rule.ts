import { PatternError, ruleProblems } from '@panfloor/constraints';
import type { Findings, Path } from '../input/findings';
import { quoted, suggestion, unknownName } from '../input/spelling';
import { allWays, type Recipe, type Way } from '../recipes/recipe';
import type { Site } from '../site/site';
import { RuleCode } from './code';
import { covers, isOfNames, needsNumbers, valueOf, type PlantRule } from './rule';
import type { WrittenRule } from './schema';

type Setting = Site & { readonly recipes: ReadonlyMap<string, Recipe> };
type Report = (path: Path, message: string) => void;

const ORDER_FREE = 'sum, average, weightedAverage, maximum, minimum, among, gcc, nValue, allDifferent or interDistance';

/** Checks a rule against the plant, and that it can be turned into the planner's terms. */
export function readRule(id: string, written: WrittenRule, plant: Setting, findings: Findings): PlantRule {
  const rule = { ...written, id };
  const errors = findings.errors.length;
  const error: Report = (path, message) => findings.error(['rules', id, ...path], message);
  const warn: Report = (path, message) => findings.warn(['rules', id, ...path], message);
  const ways = [...plant.recipes.values()].flatMap(allWays);
  checkScope(rule, plant, ways, error);
  checkKeys(rule, error);
  if (findings.errors.length > errors) return rule;
  try {
    checkCode(new RuleCode(rule, plant.recipes), ways, error, warn);
  } catch (problem) {
    if (!(problem instanceof PatternError)) throw problem;
    error(['pattern'], problem.message);
  }
  return rule;
}

function checkScope(
  rule: PlantRule,
  { recipes, resources, shifts }: Setting,
  ways: readonly Way[],
  error: Report,
): void {
  const { per, resource } = rule;
  if (per === 'shift' && shifts.size === 0)
    error(['per'], 'the plant has no "shifts". Add them, as in { day: { from: "06:00", to: "18:00" } }.');
  if (resource === undefined) {
    if (per === 'resource')
      error(['resource'], 'this is missing. Name the resource whose running order the rule is on.');
  } else if (per !== 'resource')
    error(['resource'], 'only a rule per resource has this key. Narrow others by "step" or "recipe".');
  else if (!resources.has(resource)) error(['resource'], unknownName('resource', resource, resources.keys()));
  else if (resources.get(resource)?.capacity !== 1 || ways.some(({ uses }) => (uses.get(resource) ?? 0) % 1 !== 0)) {
    error(
      ['resource'],
      `${quoted(resource)} can run several tasks at once, so it has no running order. Name one of capacity 1.`,
    );
  }
  const steps = new Set(ways.map(({ step }) => step));
  for (const name of rule.recipe ?? [])
    if (!recipes.has(name)) error(['recipe'], unknownName('recipe', name, recipes.keys()));
  for (const name of rule.step ?? []) if (!steps.has(name)) error(['step'], unknownName('step', name, steps));
  const values = new Set(ways.flatMap((way) => [...way.values.keys()]));
  const lacking = (name: string, others: string[]): string =>
    `no step has the value ${quoted(name)}. ${suggestion(name, [...values, ...others], 'Add it to the "values" of a step.')}`;
  if (!isOfNames(rule) && !values.has(rule.of)) error(['of'], lacking(rule.of, ['family', 'mode', 'on']));
  if ('by' in rule && !values.has(rule.by)) error(['by'], lacking(rule.by, []));
}

function checkKeys(rule: PlantRule, error: Report): void {
  const { kind, of, soft } = rule;
  if (isOfNames(rule) && needsNumbers(rule))
    error(['of'], `${kind} needs numbers, and ${of} gives names. Name one of the steps' "values".`);
  if (isOfNames(rule) && kind === 'contiguity' && !rule.values)
    error(['values'], 'this is missing. List the names that must form one block.');
  const ranges: [Path, object][] = [[[], rule]];
  if ('windows' in rule) ranges.push([['windows'], rule.windows]);
  if ('counts' in rule) rule.counts.forEach((range, index) => ranges.push([['counts', index], range]));
  if ('spans' in rule) rule.spans.forEach((range, index) => ranges.push([['spans', index], range]));
  for (const [path, range] of ranges) {
    const { min = -Infinity, max = Infinity } = range as { min?: number; max?: number };
    if (min > max) error([...path, 'max'], `this is below min, so the rule could never hold. Give ${min} or more.`);
  }
  const stray = soft && !soft.measure && Object.keys(soft).find((key) => key !== 'weight');
  if (stray) error(['soft', stray], 'this belongs to a measure. Add "measure: edit" or "measure: decomposition".');
}

function checkCode(code: RuleCode, ways: readonly Way[], error: Report, warn: Report): void {
  const { rule, spec } = code;
  const problems = ruleProblems(spec);
  for (const { path, message } of problems) error(path, message);
  if (problems.length > 0) return;
  const hasOrder = rule.per === 'batch' || rule.per === 'resource';
  if (!hasOrder && code.meaning.dependsOnOrder) {
    error(['kind'], `${rule.kind} depends on order, and the tasks of a ${rule.per} have none. Use ${ORDER_FREE}.`);
  } else if (!hasOrder && rule.soft?.positionWeights) {
    error(['soft', 'positionWeights'], `the tasks of a ${rule.per} have no order. Leave this out.`);
  }
  if (code.alphabet.length === 0)
    warn([], `no task that this rule looks at has a ${quoted(rule.of)}, so it has no effect.`);
  const had = new Set(ways.flatMap((way) => (covers(rule, way) ? String(valueOf(rule.of, way) ?? '') || [] : [])));
  for (const [value, path] of code.named) {
    const text = String(value);
    if (!isOfNames(rule) && (text.trim() === '' || !Number.isFinite(Number(value)))) {
      error(path, `${quoted(text)} is not a number, and ${rule.of} is one. Give a number.`);
    } else if (isOfNames(rule) && !had.has(text)) {
      warn(path, `no task has ${quoted(text)} as its ${rule.of}. ${suggestion(text, had)}`.trim());
    }
  }
}
