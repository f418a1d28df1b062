import { analyseRule } from '@panfloor/constraints';
import { z } from 'zod';
import type { Plant } from '../document/plant';
import { RuleCode } from '../rules/code';

const undecided = z.boolean().nullable();
const values = z.array(z.string());

const analysis = z.object({
  rule: z.string(),
  kind: z.string(),
  per: z.string(),
  of: z.string(),
  soft: z.boolean(),
  contractible: undecided.describe('Whether every prefix of a sequence that holds also holds; null if undecided.'),
  satisfiable: z.boolean().describe("False if no sequence of the recipes' values holds."),
  counterexample: z
    .object({ holds: values, fails: values })
    .optional()
    .describe('A shortest sequence that holds, and its prefix that does not.'),
  enforced: z.string().describe('What binds the plan until the rule closes.'),
  closure: z.object({ suffixes: undecided, subwords: undecided, subsequences: undecided }),
  summary: z.array(z.string()).describe('All of this in sentences.'),
});

/** The shape of a rule's analysis, for OpenAPI. */
export const ruleAnalysisSchema: z.ZodType = analysis;

export type RuleAnalysis = z.output<typeof analysis>;

/** For each rule, what holds of it while it is open, over the values that the plant's recipes can give. */
export function analyseRules({ rules, recipes }: Plant): RuleAnalysis[] {
  return rules.map((rule) => {
    const code = new RuleCode(rule, recipes);
    const nameOf = (term: number): string => code.nameOf(term);
    const amountOf = (amount: number): string => String(code.scale.real(amount));
    const found = analyseRule(code.spec, code.future([code.alphabet], Infinity), { nameOf, amountOf });
    const { contractible, satisfiable, counterexample: example, enforced, closure, summary } = found;
    const counterexample = example && { holds: example.holds.map(nameOf), fails: example.fails.map(nameOf) };
    const { id, kind, per, of, soft } = rule;
    return {
      rule: id,
      kind,
      per,
      of,
      soft: Boolean(soft),
      contractible,
      satisfiable,
      counterexample,
      enforced,
      closure,
      summary: [...summary],
    };
  });
}
