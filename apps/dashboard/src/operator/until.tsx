import { Button, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { MINUTE } from '../time/clock';
import { InstantInput } from '../time/instant-input';
import { duration } from '../words/words';

interface UntilProps {
  readonly label: string;
  readonly from: number;
  readonly minutes: readonly number[];
  readonly value: number | undefined;
  readonly onChange: (value: number | undefined) => void;
}

export function Until({ label, from, minutes, value, onChange }: UntilProps): ReactNode {
  return (
    <>
      <SimpleGrid cols={4} spacing="xs">
        {minutes.map((each) => (
          <Button
            key={each}
            size="xl"
            px={0}
            fz="lg"
            variant={value === from + each * MINUTE ? 'filled' : 'default'}
            aria-pressed={value === from + each * MINUTE}
            onClick={() => onChange(from + each * MINUTE)}
          >
            {duration(each)}
          </Button>
        ))}
      </SimpleGrid>
      <InstantInput size="lg" label={label} value={value} onChange={onChange} />
    </>
  );
}
