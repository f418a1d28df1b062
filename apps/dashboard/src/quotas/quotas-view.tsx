import {
  Anchor,
  Badge,
  Button,
  Group,
  Paper,
  SegmentedControl,
  Skeleton,
  Stack,
  Table,
  Text,
  Title,
} from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Check, CircleDashed, Gauge as GaugeIcon, TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { answer, api } from '../api/client';
import type { Schemas } from '../api/types';
import { OpenBadge } from '../batches/badges';
import { documentKey } from '../live/live-plan';
import { usePlant } from '../live/plant';
import { ReportDialog } from '../live/report-dialog';
import { addressOf, setParameters, useParameters } from '../shell/address';
import { Page } from '../shell/page';
import { Empty, WithPlan } from '../states/states';
import type { Clock } from '../time/clock';
import { amount, capitalised } from '../words/words';
import { Bounds, Gauge, scaleOf } from './gauge';
import classes from './quotas.module.css';
import { CLOSINGS, exactForm, type Rule } from './rule-words';

type Line = Schemas['RuleLine'];

const FIRST_ROWS = 6;
const MORE_ROWS = 50;
const SCOPES = new Intl.Collator('en', { numeric: true });

export function QuotasView(): ReactNode {
  const { id, path, document, may } = usePlant();
  const rules = Object.entries(document.rules ?? {});
  const show = useParameters().get('show') ?? 'all';
  const analyses = useQuery({
    queryKey: documentKey(id, 'rules'),
    queryFn: () => answer(api.GET('/api/v1/plants/{id}/rules', { params: { path } })),
    staleTime: Infinity,
  });
  const filter = rules.length > 0 && (
    <SegmentedControl
      size="xs"
      aria-label="Show"
      value={show}
      onChange={(value) => setParameters({ show: value })}
      data={['all', 'open', 'closed'].map((value) => ({ value, label: capitalised(value) }))}
    />
  );
  const add = may('planner') && (
    <Button component={Link} href={addressOf('/admin/plant', { form: 'rules' })}>
      Add a rule
    </Button>
  );
  const enforcedOf = (name: string): string | undefined =>
    analyses.data?.rules.find(({ rule }) => rule === name)?.enforced ?? analyses.error?.message;
  return (
    <Page
      title="Quotas"
      lead="While more work can come, a quota demands only what that work could not make up."
      actions={filter}
    >
      {rules.length === 0 && (
        <Paper>
          <Empty icon={GaugeIcon} title="This plant has no quotas" action={add}>
            A quota is a rule on what a batch, a day or a campaign yields.
          </Empty>
        </Paper>
      )}
      <WithPlan>
        {(plan) =>
          rules.map(([name, rule]) => (
            <RuleCard
              key={name}
              name={name}
              rule={rule}
              enforced={enforcedOf(name)}
              lines={plan.rules.filter(
                (line) => line.rule === name && (show === 'all' || line.open === (show === 'open')),
              )}
            />
          ))
        }
      </WithPlan>
    </Page>
  );
}

function spokenScope({ per }: Rule, scope: string, clock: Clock): string {
  const noon = clock.fromInput(`${scope}T12:00`);
  if (noon !== undefined && (per === 'day' || per === 'week'))
    return `${per === 'week' ? 'Week of ' : ''}${clock.date(noon)}`;
  const start = per === 'shift' ? (clock.fromInput(scope) ?? Date.parse(scope)) : NaN;
  return Number.isNaN(start) ? scope : clock.full(start);
}

/** The lines that matter most: trouble, what closed last, what is open, and then the past. All but trouble keep their order. */
function chosen(lines: readonly Line[], count: number): Line[] {
  const byScope = (a: Line, b: Line): number => SCOPES.compare(a.scope, b.scope);
  const isUrgent = ({ status, open }: Line): boolean => open && status === 'violated';
  const calm = lines.filter((line) => !isUrgent(line)).sort(byScope);
  const closed = calm.filter(({ open }) => !open);
  const ranked = [
    ...lines.filter(isUrgent),
    ...closed.slice(-2),
    ...calm.filter(({ open }) => open),
    ...closed.slice(0, -2).reverse(),
  ];
  return ranked.slice(0, count).sort((a, b) => Number(isUrgent(b)) - Number(isUrgent(a)) || byScope(a, b));
}

function RuleCard({
  name,
  rule,
  enforced,
  lines,
}: {
  name: string;
  rule: Rule;
  enforced?: string;
  lines: readonly Line[];
}): ReactNode {
  const [rows, setRows] = useState(FIRST_ROWS);
  return (
    <Paper component="section" aria-label={name}>
      <Stack p="md" pb="xs" gap="xs">
        <Group gap="xs">
          <Title order={2}>{name}</Title>
          <Badge color="gray">per {rule.per}</Badge>
          {rule.soft && <Badge color="gray">soft</Badge>}
          <Text size="sm" c="dimmed">
            {rule.description}
          </Text>
        </Group>
        <dl className={classes.binds}>
          <div>
            <dt>Binds now, while open</dt>
            <dd>
              {rule.soft
                ? 'Nothing: it is soft. Missing it only adds to the cost of a plan.'
                : (enforced ?? <Skeleton h={14} mt={5} />)}
            </dd>
          </div>
          <div>
            <dt>{rule.soft ? 'What it aims for' : CLOSINGS[rule.per]}</dt>
            <dd>{exactForm(rule)}</dd>
          </div>
        </dl>
      </Stack>
      {lines.length > 0 ? (
        <Lines rule={rule} lines={chosen(lines, rows)} />
      ) : (
        <Text size="sm" c="dimmed" p="md" pt="xs">
          There is no such {rule.per} in the plan.
        </Text>
      )}
      {lines.length > rows && (
        <Button variant="subtle" size="xs" m={6} onClick={() => setRows(rows + MORE_ROWS)}>
          Show more ({amount(lines.length - rows)})
        </Button>
      )}
    </Paper>
  );
}

function Lines({ rule, lines }: { rule: Rule; lines: readonly Line[] }): ReactNode {
  const { clock, may } = usePlant();
  const [closing, setClosing] = useState<string>();
  const mayClose = rule.per === 'campaign' && may('planner');
  const scale = scaleOf(lines);
  const addsUp = rule.kind === 'sum' || rule.kind === 'among';
  const number = (value: number | null): string => (value === null ? '–' : amount(value));
  const column = (name: string, key: string): ReactNode => (
    <Table.Th ta="right" w={88} className={classes.number}>
      <span className={`${classes.key} ${key}`} />
      {name}
    </Table.Th>
  );
  return (
    <Table.ScrollContainer minWidth={660} type="native">
      <Table horizontalSpacing="sm" verticalSpacing={7} layout="fixed">
        <Table.Thead>
          <Table.Tr>
            <Table.Th w={['batch', 'campaign', 'day'].includes(rule.per) ? 108 : 156} pl="md">
              {capitalised(rule.per)}
            </Table.Th>
            <Table.Th w={92}>State</Table.Th>
            <Table.Td fz="xs" c="dimmed" className="nowrap">
              <Bounds line={lines[0]} scale={scale} />
            </Table.Td>
            {column('Done', classes.done)}
            {column(addsUp ? 'Planned' : 'In all', classes.planned)}
            {column('Needed', classes.needed)}
            <Table.Th w={140}>On this plan</Table.Th>
            {mayClose && <Table.Td w={76} />}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {lines.map((line) => (
            <Table.Tr key={line.scope}>
              <Table.Th scope="row" fw={550} pl="md" pr={0}>
                {rule.per === 'batch' ? (
                  <Anchor component={Link} size="sm" fw={600} href={addressOf('/batches', { batch: line.scope })}>
                    {line.scope}
                  </Anchor>
                ) : (
                  spokenScope(rule, line.scope, clock)
                )}
              </Table.Th>
              <Table.Td>
                <OpenBadge open={line.open} />
              </Table.Td>
              <Table.Td>
                <Gauge line={line} scale={scale} addsUp={addsUp} />
              </Table.Td>
              <Table.Td ta="right">{number(line.done)}</Table.Td>
              <Table.Td ta="right">{number(addsUp ? line.planned : line.value)}</Table.Td>
              <Table.Td ta="right" fw={line.needed > 0 ? 650 : undefined}>
                {line.needed > 0 ? amount(line.needed) : '–'}
              </Table.Td>
              <Table.Td>
                <Standing line={line} />
              </Table.Td>
              {mayClose && (
                <Table.Td pl={0} ta="right">
                  {line.open && (
                    <Button
                      size="compact-xs"
                      variant="default"
                      aria-label={`Close ${line.scope}`}
                      onClick={() => setClosing(line.scope)}
                    >
                      Close
                    </Button>
                  )}
                </Table.Td>
              )}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {closing !== undefined && (
        <ReportDialog
          title={`Close ${closing}?`}
          action="Close the campaign"
          done={`No more batches will join ${closing}. It stays open while any of them is.`}
          event={{ type: 'campaign.closed', campaign: closing }}
          onClose={() => setClosing(undefined)}
        >
          <Text size="sm">No more batches will join it. Its quotas bind in full once its batches are closed.</Text>
        </ReportDialog>
      )}
    </Table.ScrollContainer>
  );
}

function Standing({ line: { status, over, open } }: { line: Line }): ReactNode {
  if (status === 'met')
    return (
      <Badge color="teal" leftSection={<Check size={12} />}>
        Met
      </Badge>
    );
  if (status === 'reachable')
    return (
      <Badge color="yellow" leftSection={<CircleDashed size={12} />}>
        Within reach
      </Badge>
    );
  return (
    <Badge color="red" leftSection={<TriangleAlert size={12} />}>
      {over > 0 ? `${amount(over)} over` : open ? 'Out of reach' : 'Missed'}
    </Badge>
  );
}
