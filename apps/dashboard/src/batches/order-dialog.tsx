import {
  Alert,
  Autocomplete,
  Button,
  Group,
  NativeSelect,
  NumberInput,
  Skeleton,
  Text,
  TextInput,
} from '@mantine/core';
import { useDebouncedValue, useInputState } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { CalendarCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { answer, api } from '../api/client';
import type { Schemas } from '../api/types';
import { useLive, usePlant } from '../live/plant';
import { useReport } from '../live/reports';
import { FormDialog } from '../states/form-dialog';
import { Refusal } from '../states/states';
import { MINUTE, utc } from '../time/clock';
import { InstantInput } from '../time/instant-input';
import { duration } from '../words/words';

export function OrderDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { recipes = {}, rules } = usePlant().document;
  const campaigns = new Set(useLive().plan?.batches.flatMap((each) => each.campaign ?? []));
  const hasCampaigns = campaigns.size > 0 || Object.values(rules ?? {}).some(({ per }) => per === 'campaign');
  const [name, setName] = useInputState('');
  const [recipe, setRecipe] = useInputState(Object.keys(recipes).at(0) ?? '');
  const [quantity, setQuantity] = useState<string | number>('');
  const [weight, setWeight] = useState<string | number>(1);
  const [release, setRelease] = useState<number>();
  const [due, setDue] = useState<number>();
  const [deadline, setDeadline] = useState<number>();
  const [campaign, setCampaign] = useState('');
  const report = useReport({ inPlace: true });

  const usual = recipes[recipe]?.quantity;
  const instant = (ms: number | undefined): string | undefined => (ms === undefined ? undefined : utc(ms));
  const terms = {
    recipe,
    release: instant(release),
    campaign: campaign.trim() || undefined,
    quantity: usual === undefined || quantity === '' ? undefined : Number(quantity),
  };
  const batch = name.trim();

  function submit(): void {
    const order = {
      type: 'batch.added',
      batch,
      ...terms,
      due: instant(due),
      deadline: instant(deadline),
      weight: weight === '' ? undefined : Number(weight),
    } as const;
    report.mutate({ events: [order], done: `${batch} is added.` }, { onSuccess: onClose });
  }

  return (
    <FormDialog title="Add an order" action="Add order" size="lg" request={report} onSubmit={submit} onClose={onClose}>
      <Group grow align="start">
        <TextInput label="Batch" value={name} onChange={setName} required maxLength={200} data-autofocus />
        <NativeSelect label="Recipe" data={Object.keys(recipes)} value={recipe} onChange={setRecipe} />
      </Group>
      <Group grow align="start">
        <InstantInput label="Not before" description="Empty: it can start now." value={release} onChange={setRelease} />
        {usual !== undefined && (
          <NumberInput
            label="Quantity"
            description="Empty: the recipe’s own."
            placeholder={`${usual}`}
            min={0}
            hideControls
            value={quantity}
            onChange={setQuantity}
          />
        )}
      </Group>
      <PromisedDate terms={terms} due={due} onTake={setDue} />
      <Group grow align="start">
        <InstantInput label="Due" description="The date that you promise." value={due} onChange={setDue} />
        <InstantInput
          label="Deadline"
          description="A limit that the plan must keep."
          value={deadline}
          onChange={setDeadline}
        />
      </Group>
      <Group grow align="start">
        <NumberInput
          label="Weight"
          description="How much its lateness counts."
          min={0}
          hideControls
          value={weight}
          onChange={setWeight}
        />
        {hasCampaigns ? (
          <Autocomplete
            label="Campaign"
            description="Empty for none."
            data={[...campaigns]}
            value={campaign}
            onChange={setCampaign}
          />
        ) : (
          <div />
        )}
      </Group>
    </FormDialog>
  );
}

function PromisedDate({
  terms,
  due,
  onTake,
}: {
  terms: Schemas['PromiseQuestion'];
  due?: number;
  onTake: (due: number) => void;
}): ReactNode {
  const { id, path, clock } = usePlant();
  const [asked] = useDebouncedValue(JSON.stringify(terms), 300);
  const { data, error } = useQuery({
    queryKey: ['promise', id, asked],
    queryFn: ({ signal }) =>
      answer(
        api.POST('/api/v1/plants/{id}/promise', { params: { path }, body: JSON.parse(asked) as typeof terms, signal }),
      ),
    gcTime: 0,
  });
  if (error) return <Refusal error={error} />;
  if (!data) return <Skeleton h={72} role="status" aria-label="Working out the earliest date" />;
  const end = Date.parse(data.end);
  const isTooSoon = due !== undefined && due < end;
  return (
    <Alert
      color={isTooSoon || data.violations.length > 0 ? 'yellow' : 'brand'}
      icon={<CalendarCheck size={18} />}
      p="sm"
      mih={72}
      role="status"
    >
      <Group justify="space-between" wrap="nowrap" align="start">
        <div>
          <Text size="sm" fw={600}>
            You can promise {clock.full(end)}
          </Text>
          <Text size="sm">
            {isTooSoon
              ? `The due date is ${duration((end - due) / MINUTE)} too soon, so this batch or another may be late.`
              : data.violations.length === 0 && 'That makes no other batch later than it may be.'}
            {data.open && ' An extra round would add to it.'} {data.violations.map(({ message }) => message).join(' ')}
          </Text>
        </div>
        <Button size="xs" variant="default" flex="none" disabled={due === end} onClick={() => onTake(end)}>
          Use this date
        </Button>
      </Group>
    </Alert>
  );
}
