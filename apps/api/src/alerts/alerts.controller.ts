import { Controller, Get, Param, Post } from '@nestjs/common';
import { ALERT_KINDS, fields } from '@panfloor/plant';
import { SERVICE_ALERT_KINDS, Store } from '@panfloor/store';
import { z } from 'zod';
import { Caller, Who } from '../access/caller';
import { Changes } from '../audit/changes';
import { instant } from '../docs/documents';
import { ALERT, LATER } from '../docs/examples';
import { named } from '../docs/named';
import { Route } from '../docs/route';
import { PlantsService } from '../plants/plants.service';
import { noSuchPlant, Problem } from '../problems/problem';
import { JsonBody } from '../requests/body';
import {
  afterSchema,
  flagSchema,
  limitSchema,
  numberSchema,
  orderSchema,
  PlantId,
  queryOf,
  QueryOf,
} from '../requests/parameters';

const KINDS = [...ALERT_KINDS, ...SERVICE_ALERT_KINDS] as const;
export const alertKind = named('AlertKind', z.enum(KINDS));

export const alertSchema = named(
  'Alert',
  z.object({
    number: z.int().describe("Counts the plant's alerts from 1."),
    kind: alertKind,
    at: instant.describe("When it happened, by the plant's clock."),
    message: z.string(),
    batches: z.array(z.string()),
    resources: z.array(z.string()),
    raisedAt: instant.describe('When it was stored, by the wall clock.'),
    acknowledged: z.object({ at: instant, by: z.string() }).nullable(),
    withdrawn: z.literal(true).optional().describe('On the stream only: it was false, and is no longer listed.'),
  }),
);

const listQuery = queryOf({
  after: afterSchema.optional().describe('Only numbers above this.'),
  before: numberSchema.optional().describe('Only numbers below this.'),
  kind: z.enum(KINDS).optional(),
  acknowledged: flagSchema.optional(),
  order: orderSchema,
  limit: limitSchema,
});
const page = named(
  'Alerts',
  z.object({ alerts: z.array(alertSchema), unacknowledged: z.int().describe('In the whole plant.') }),
);
const upTo = named('AlertsUpTo', fields.keys({ upTo: z.int().min(1).max(2e9) }), 'input');
const counted = named('Acknowledged', z.object({ acknowledged: z.int().describe('How many were not so before.') }));

@Controller('api/v1/plants/:id/alerts')
export class AlertsController {
  constructor(
    private readonly store: Store,
    private readonly plants: PlantsService,
    private readonly changes: Changes,
  ) {}

  @Get()
  @Route({
    may: 'viewer',
    summary: 'Read the alerts',
    description: 'Those of an event are here once a plan covers it.',
    answer: { schema: page, example: { alerts: [ALERT], unacknowledged: 1 } },
  })
  async listAlerts(
    @PlantId() id: string,
    @QueryOf(listQuery) query: z.infer<typeof listQuery>,
  ): Promise<z.infer<typeof page>> {
    await this.plants.head(id);
    return {
      alerts: await this.store.alerts.list(id, query),
      unacknowledged: await this.store.alerts.countUnacknowledged(id),
    };
  }

  @Post(':number/acknowledge')
  @Route({
    may: 'operator',
    summary: 'Acknowledge an alert',
    description: 'The first acknowledgement stands.',
    answer: { schema: alertSchema, example: { ...ALERT, acknowledged: { at: LATER, by: 'night shift' } } },
    once: true,
  })
  async acknowledgeAlert(
    @Who() caller: Caller,
    @PlantId() id: string,
    @Param('number', { schema: numberSchema }) number: number,
  ): Promise<z.infer<typeof alertSchema>> {
    await this.acknowledge(caller, id, number, number);
    const [alert] = await this.store.alerts.list(id, { after: number - 1, limit: 1 });
    if (!alert) throw new Problem(404, `This plant has no alert ${number}.`);
    return alert;
  }

  @Post('acknowledge')
  @Route({
    may: 'operator',
    summary: 'Acknowledge every alert up to a number',
    body: { schema: upTo, example: { upTo: 12 } },
    answer: { schema: counted, example: { acknowledged: 3 } },
    once: true,
  })
  async acknowledgeAlerts(
    @Who() caller: Caller,
    @PlantId() id: string,
    @JsonBody({ shape: upTo }) body: z.infer<typeof upTo>,
  ): Promise<z.infer<typeof counted>> {
    return { acknowledged: await this.acknowledge(caller, id, 1, body.upTo) };
  }

  private async acknowledge(caller: Caller, plant: string, first: number, last: number): Promise<number> {
    return this.changes.make(caller, async ({ plants, alerts }) => {
      const head = await plants.lock(plant);
      if (!head) throw noSuchPlant(plant);
      const count = await alerts.acknowledge(head, first, last, caller.actor.name);
      const detail = first === last ? `Alert ${last}.` : `${count} of the alerts up to ${last}.`;
      return { answer: count, entry: count > 0 ? { action: 'alerts.acknowledged', plant, detail } : undefined };
    });
  }
}
