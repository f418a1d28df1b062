import { faultOf, Findings, Refusal, type Finding } from '../input/findings';
import { InputError, type Fault } from '../input/input-error';
import { LIMITS } from '../input/limits';
import { NormalForms } from '../input/normal-forms';
import { shaped } from '../input/shape';
import { nearest, quoted } from '../input/spelling';
import { textOf, wholeInput } from '../input/text';
import { YamlText } from '../input/yaml';
import { readRecipe } from '../recipes/read-recipe';
import { readRule } from '../rules/read-rule';
import { DAY } from '../time/duration';
import { offsetText } from '../time/instant';
import { Zone } from '../time/zone';
import { checkReleases, crossCheck } from './cross-checks';
import { checkUpkeepHours } from './read-servicing';
import type { Planning, Plant } from './plant';
import { mapped, readSite } from './read-site';
import { plantSchemaIn, type WrittenPlant } from './schema';

const USUAL_OBJECTIVE = {
  tardiness: 10,
  makespan: 1,
  shortfall: 100,
  change: 0.1,
  earliness: 0,
  flow: 0,
  changeover: 0,
};
/** These keep one offset all year, and the sign in Etc/GMT+10 is the reverse of ISO 8601's. */
const MISLEADING_ZONES = /^([em]st|etc\/gmt[+-][1-9]\d?)$/i;

/** Reads a plant file, YAML or JSON. `file` is what its faults and warnings call it. Its names take the `forms` that are known. */
export function readPlant(source: Uint8Array | string, file?: string, forms = new NormalForms()): Plant {
  try {
    const text = new YamlText(undamaged(textOf(source, LIMITS.plantBytes)));
    return read(forms.respelt(text.value), (finding) => ({
      file,
      line: text.lineOf(finding.path),
      ...faultOf(finding),
    }));
  } catch (error) {
    throw error instanceof InputError ? error.within(file) : error;
  }
}

/** Names the two slips with curl that would otherwise read as an empty plant, or as none. */
function undamaged(text: string): string {
  const line = text.trim();
  if (/^[^\s#{]+\.(ya?ml|json)$/i.test(line))
    throw wholeInput('this is the name of a file, and not what it holds. With curl, put @ before the name.');
  const isOneLineOfBlocks = !/[\r\n]/.test(line) && !/^(---\s*)?\{/.test(line);
  if (isOneLineOfBlocks && line.includes('format:') && line.includes('recipes:'))
    throw wholeInput('this YAML has lost its line breaks. With curl, send it by --data-binary, and not by -d.');
  return text;
}

/** Reads a plant document that is already parsed, with its names exactly as they are written. */
export function plantOf(document: unknown): Plant {
  return read(document, faultOf);
}

function read(document: unknown, place: (finding: Finding) => Fault): Plant {
  if (typeof document !== 'object' || document === null || Array.isArray(document)) {
    const what = document === null || document === undefined ? 'empty' : 'not a plant';
    throw wholeInput(`this is ${what}. A plant has the keys format, name, timeZone, resources and recipes.`);
  }
  try {
    const findings = new Findings();
    const plant = checked(document, findings);
    return { ...plant, document, warnings: findings.warnings.map(place) };
  } catch (error) {
    throw error instanceof Refusal ? new InputError(error.findings.map(place), error.kind) : error;
  }
}

/** Each stage relies on those before it, so the first that finds faults is the last to run. */
function checked(document: object, findings: Findings): Omit<Plant, 'document' | 'warnings'> {
  const stopAtErrors = (): void => {
    if (findings.errors.length > 0) throw new Refusal(findings.errors);
  };
  const zoneName = 'timeZone' in document && typeof document.timeZone === 'string' ? document.timeZone : 'UTC';
  const zone = Zone.named(zoneName);
  const written = shaped(plantSchemaIn(zone ?? Zone.utc), document);
  if (!zone) findings.error(['timeZone'], unknownZone(zoneName));
  else if (MISLEADING_ZONES.test(zoneName)) findings.warn(['timeZone'], misleadingZone(zoneName, zone));
  const site = readSite(written, zone ?? Zone.utc, findings);
  const planning = readPlanning(written, findings);
  stopAtErrors();
  checkUpkeepHours(site, findings);
  stopAtErrors();
  const recipes = mapped(written.recipes, (recipe, id) =>
    readRecipe({ site, findings, recipe: id, quantity: recipe.quantity }, recipe),
  );
  stopAtErrors();
  crossCheck(site, recipes, findings);
  const rules = [...(written.rules ?? [])].map(([id, rule]) => readRule(id, rule, { ...site, recipes }, findings));
  stopAtErrors();
  checkReleases({ ...site, recipes, rules }, findings);
  stopAtErrors();
  const { name, timeZone, clock } = written;
  return { ...site, name, timeZone, clock, recipes, rules, planning };
}

function readPlanning({ planning }: WrittenPlant, findings: Findings): Planning {
  const { objective = USUAL_OBJECTIVE, freeze = 0, lookAhead = 7 * DAY } = planning ?? {};
  if (lookAhead > LIMITS.lookAheadDays * DAY) {
    findings.error(['planning', 'lookAhead'], `this is too long. Give at most ${LIMITS.lookAheadDays}d.`);
  }
  return { objective, freeze, lookAhead };
}

function unknownZone(name: string): string {
  const zones = Intl.supportedValuesOf('timeZone');
  const near = zones.find((zone) => zone.toLowerCase().endsWith(`/${name.toLowerCase()}`)) ?? nearest(name, zones);
  const remedy = near ? `Did you mean ${quoted(near)}?` : 'Use a name such as "Australia/Brisbane" or "UTC".';
  return `no time zone is called ${quoted(name)}. ${remedy}`;
}

function misleadingZone(name: string, zone: Zone): string {
  return `${quoted(name)} is UTC${offsetText(zone.wallAt(0))} all year. If that is not meant, name a place, such as "Australia/Brisbane".`;
}
