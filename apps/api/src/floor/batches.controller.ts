import { Controller, Get, Param, Res } from '@nestjs/common';
import { batchesOf, batchOf, hasBatch, viewSchemas, type BatchView } from '@panfloor/plant';
import type { Response } from 'express';
import { z } from 'zod';
import { AT, BATCH, LATER } from '../docs/examples';
import { named } from '../docs/named';
import { Route } from '../docs/route';
import { NO_PLAN, PlansService } from '../plans/plans.service';
import { Problem } from '../problems/problem';
import {
  badParameter,
  flagSchema,
  idSchema,
  limitSchema,
  orderSchema,
  PlantId,
  queryOf,
  QueryOf,
} from '../requests/parameters';

const batch = named('Batch', viewSchemas.batch);
const page = named('Batches', z.object({ batches: z.array(batch) }));
const detail = named('BatchDetail', batch.extend({ tasks: z.array(named('BatchTask', viewSchemas.batchTask)) }));

const listQuery = queryOf({
  after: idSchema.optional().describe('The last id of the page before.'),
  order: orderSchema,
  limit: limitSchema,
  state: z
    .enum([...batch.shape.state.options, 'live'])
    .optional()
    .describe('`live` is planned or running.'),
  recipe: idSchema.optional(),
  campaign: idSchema.optional(),
  open: flagSchema.optional(),
  late: flagSchema.optional().describe('Whether it ends after its due date or its deadline.'),
  search: idSchema.optional().describe('Part of the id, in any letter case.'),
});
type Filter = z.infer<typeof listQuery>;

const TASK = { step: 'boil', round: 1, state: 'planned', on: 'pan-1', mode: null, start: AT, end: LATER };
const DETAIL = {
  ...BATCH,
  tasks: [{ ...TASK, machines: ['pan-1'], modes: [], values: [], tanks: { draws: [], fills: [] }, pin: null }],
};

@Controller('api/v1/plants/:id/batches')
export class BatchesController {
  constructor(private readonly plans: PlansService) {}

  @Get()
  @Route({
    may: 'viewer',
    summary: 'List the batches, with their rounds and readings',
    description: 'In the order of their adding.',
    answer: { schema: page, example: { batches: [BATCH] } },
    problems: NO_PLAN,
  })
  async listBatches(
    @PlantId() id: string,
    @QueryOf(listQuery) query: Filter,
    @Res({ passthrough: true }) response: Response,
  ): Promise<z.infer<typeof page>> {
    return this.plans.view(id, response, (facts, plan) => {
      if (query.after !== undefined && !hasBatch(facts, query.after))
        throw badParameter('after', 'no batch has this id.');
      const batches: BatchView[] = [];
      for (const each of batchesOf(facts, plan, query))
        if (passes(each, query) && batches.push(each) === query.limit) break;
      return { batches };
    });
  }

  @Get(':batch')
  @Route({
    may: 'viewer',
    summary: 'Read a batch, with its tasks',
    answer: { schema: detail, example: DETAIL },
    problems: NO_PLAN,
  })
  async getBatch(
    @PlantId() id: string,
    @Param('batch', { schema: idSchema }) name: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<z.infer<typeof detail>> {
    const found = await this.plans.view(id, response, (facts, plan) => batchOf(facts, plan, name));
    if (!found) throw new Problem(404, `No batch is called ${JSON.stringify(name)}. GET …/batches lists them.`);
    return found;
  }
}

function passes(batch: BatchView, { state, recipe, campaign, open, late, search = '' }: Filter): boolean {
  const isLive = batch.state === 'planned' || batch.state === 'running';
  return (
    (state === 'live' ? isLive : batch.state === (state ?? batch.state)) &&
    batch.recipe === (recipe ?? batch.recipe) &&
    batch.campaign === (campaign ?? batch.campaign) &&
    batch.open === (open ?? batch.open) &&
    (late === undefined || late === (batch.late > 0 || missesDeadline(batch))) &&
    batch.id.toLowerCase().includes(search.toLowerCase())
  );
}

function missesDeadline({ state, end, deadline }: BatchView): boolean {
  return state !== 'cancelled' && end !== null && deadline !== null && Date.parse(end) > Date.parse(deadline);
}
