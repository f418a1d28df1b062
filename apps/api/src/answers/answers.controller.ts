import { Controller, Get, Post } from '@nestjs/common';
import { answerSchemas, questionSchemas, ruleAnalysisSchema } from '@panfloor/plant';
import type { Changes, HowSure, Promised, RuleAnalysis, WhatIf, WhyTask, WhyViolations } from '@panfloor/plant';
import { Store } from '@panfloor/store';
import { z } from 'zod';
import { trialDocument } from '../docs/documents';
import { LATER } from '../docs/examples';
import { named } from '../docs/named';
import { Route } from '../docs/route';
import { Errands } from '../errands/errands';
import { NO_PLAN, PlansService } from '../plans/plans.service';
import { PlantsService } from '../plants/plants.service';
import { noPlanYet } from '../problems/problem';
import { JsonBody } from '../requests/body';
import { badParameter, idSchema, numberSchema, PlantId, queryOf, QueryOf, wholeNumber } from '../requests/parameters';
import { ANSWERS } from './examples';

const LONGEST_SECONDS = 30;
const error = `give a number of seconds from 0 to ${LONGEST_SECONDS}.`;
const fromDigits = (text: unknown): unknown =>
  typeof text === 'string' && /^\d*\.?\d+$/.test(text) ? Number(text) : text;

const effortQuery = queryOf({
  seconds: z
    .preprocess(fromDigits, z.number(error).min(0, error).max(LONGEST_SECONDS, error))
    .optional()
    .describe('How long to search.'),
  seed: wholeNumber(0, 2 ** 32 - 1).optional(),
});
type Effort = z.infer<typeof effortQuery>;

const taskQuery = queryOf({ batch: idSchema, step: idSchema, round: numberSchema.optional() });
const changesQuery = queryOf({
  from: numberSchema
    .optional()
    .describe('The number of a plan. By default the last that covers fewer events than `to`.'),
  to: numberSchema.optional().describe('By default the latest.'),
});

const analyses = named('RuleAnalyses', z.object({ rules: z.array(named('RuleAnalysis', ruleAnalysisSchema)) }));
const answer = (name: string, key: keyof typeof answerSchemas): { schema: z.ZodType; example: unknown } => ({
  schema: named(name, answerSchemas[key]),
  example: ANSWERS[key],
});
const ASKED = { may: 'viewer', problems: { ...NO_PLAN, 422: 'The question has a mistake.' } } as const;

/** Questions change nothing, so a viewer may ask them all. */
@Controller('api/v1/plants/:id')
export class AnswersController {
  constructor(
    private readonly store: Store,
    private readonly plants: PlantsService,
    private readonly plans: PlansService,
    private readonly errands: Errands,
  ) {}

  @Get('rules')
  @Route({
    may: 'viewer',
    summary: "Analyse a plant's rules",
    description: 'Which are contractible, and what binds while open.',
    answer: { schema: analyses, example: { rules: [ANSWERS.analysis] } },
  })
  async analyseRules(@PlantId() id: string): Promise<{ rules: RuleAnalysis[] }> {
    return { rules: await this.errands.run('analyseRules', (await this.plants.texts(id)).document) };
  }

  @Get('why')
  @Route({ ...ASKED, summary: 'Ask why a task cannot start sooner', answer: answer('WhyTask', 'whyTask') })
  async whyTask(@PlantId() id: string, @QueryOf(taskQuery) task: z.infer<typeof taskQuery>): Promise<WhyTask> {
    return this.errands.run('whyTask', id, task);
  }

  @Get('violations')
  @Route({
    ...ASKED,
    summary: 'Ask why limits give way, and what would cure each',
    answer: answer('WhyViolations', 'whyViolations'),
  })
  async whyViolations(@PlantId() id: string, @QueryOf(effortQuery) effort: Effort): Promise<WhyViolations> {
    return this.errands.run('whyViolations', id, null, effort);
  }

  @Get('changes')
  @Route({ ...ASKED, summary: 'Ask what changed between two plans, and why', answer: answer('Changes', 'changes') })
  async whatChanged(
    @PlantId() id: string,
    @QueryOf(changesQuery) query: z.infer<typeof changesQuery>,
  ): Promise<Changes> {
    const to = query.to ?? (await this.plants.head(id)).plan;
    if (to === 0) throw noPlanYet();
    const after = await this.plans.numbered(id, to);
    const from = query.from ?? (await this.planBeforeNews(id, to));
    if (from > to) throw badParameter('from', 'this plan comes after "to". Swap them.');
    return this.errands.run('whatChanged', id, (await this.plans.numbered(id, from)).document, after.document);
  }

  @Post('what-if')
  @Route({
    ...ASKED,
    summary: 'Try events, or a changed plant document, on a copy of the plant',
    description: 'Nothing is stored. To apply events, send them to `/reports`. To apply a document, `PUT` it.',
    body: { schema: trialDocument, example: { type: 'resource.down', resource: 'pan-1', until: LATER } },
    answer: answer('WhatIf', 'whatIf'),
  })
  async whatIf(
    @PlantId() id: string,
    @QueryOf(effortQuery) effort: Effort,
    @JsonBody() events: unknown,
  ): Promise<WhatIf> {
    return this.errands.run('whatIf', id, events, effort);
  }

  @Post('promise')
  @Route({
    ...ASKED,
    summary: 'Ask when a new order could be done, without making any other late',
    body: { schema: named('PromiseQuestion', questionSchemas.promise, 'input'), example: { recipe: 'sugar' } },
    answer: answer('Promised', 'promise'),
  })
  async whenPromised(
    @PlantId() id: string,
    @QueryOf(effortQuery) effort: Effort,
    @JsonBody() order: unknown,
  ): Promise<Promised> {
    return this.errands.run('whenPromised', id, order, effort);
  }

  @Post('how-sure')
  @Route({
    ...ASKED,
    summary: 'Ask how likely each batch is to meet its due date',
    body: { schema: named('HowSureQuestion', questionSchemas.howSure, 'input'), example: { runs: 200 } },
    answer: answer('HowSure', 'howSure'),
  })
  async howSure(
    @PlantId() id: string,
    @QueryOf(effortQuery) effort: Effort,
    @JsonBody() question: unknown,
  ): Promise<HowSure> {
    return this.errands.run('howSure', id, question, effort);
  }

  /** The plan itself, where no earlier one is kept. */
  private async planBeforeNews(id: string, number: number): Promise<number> {
    const [{ event }] = await this.store.plans.history(id, { before: number + 1, limit: 1 });
    const earlier = await this.store.plans.history(id, { before: number, maxEvent: event - 1, limit: 1 });
    return earlier.at(0)?.number ?? number;
  }
}
