export const PLANT_ID = 'sugar-house';

export const PANS = ['Pan A1', 'Pan A2', 'Pan B1', 'Pan C1', 'Pan C2', 'Swing pan'];

export const SUGAR_HOUSE = `# A raw-sugar house. Syrup is boiled to crystal and spun. While the run-off is still pure, it is boiled again.
format: 1
name: Sugar house
timeZone: Australia/Brisbane
clock: events # The simulation moves the clock.

shifts:
  Morning: { from: '06:00', to: '14:00' }
  Afternoon: { from: '14:00', to: '22:00' }
  Night: { from: '22:00', to: '06:00' }

calendars:
  Two shifts:
    weekly: [{ from: '06:00', to: '22:00' }]

resources:
  Pan A1: &pan
    # Scale builds up on the tubes with each strike, until a pan is boiled out.
    upkeep: &boil-out [{ id: boil-out, duration: 2h, every: { tasks: 8, work: 45h }, uses: { Fitters: 1 } }]
  Pan A2: *pan
  Pan B1: *pan
  Pan C1: *pan
  Pan C2: *pan
  Swing pan:
    description: Takes any grade, but needs a wash on the way to a higher one.
    upkeep: *boil-out
    changeovers:
      - { duration: 0 } # A lower grade follows a higher one as it is.
      - { from: C, to: A, duration: 1h }
      - { from: C, to: B, duration: 45m }
      - { from: B, to: A, duration: 45m }
  Fitters: { capacity: 2 }
  Centrifuges: { capacity: 4 }
  Dryer: { calendar: Two shifts }
  Loading bay: { calendar: Two shifts }
  Steam: { capacity: 27, description: Tonnes an hour. }

tanks:
  Molasses: { capacity: 240, level: 150 }

recipes:
  Raw sugar:
    steps:
      - id: refine
        repeat: { atLeast: 2, usually: 3, atMost: 5, while: { reading: purity, above: 40 } }
        steps:
          # Each boiling is slower than the one before. The wait leaves time for the laboratory.
          - id: boil
            byRound:
              - { duration: 4h30m, family: A, on: [Pan A1, Pan A2, Swing pan], uses: { Steam: 7 } }
              - { duration: 4h45m, family: B, on: [Pan B1, Swing pan], uses: { Steam: 3 }, minWait: 30m }
              - { duration: 6h30m, family: C, on: [Pan C1, Pan C2, Swing pan], uses: { Steam: 3 }, minWait: 30m }
          - id: spin
            maxWait: 4h # Massecuite that waits longer sets.
            uses: { Centrifuges: 2 }
            byRound:
              - { duration: 1h30m, values: { sugar: 29 } }
              - { duration: 1h, values: { sugar: 13 } }
              - { duration: 1h, values: { sugar: 5 } }
      - { id: dry, duration: 1h15m, minWait: 30m, uses: { Dryer: 1 }, fills: { Molasses: 12 } }
  Molasses tanker:
    steps:
      - { id: load, duration: 2h30m, uses: { Loading bay: 1 }, draws: { Molasses: 72 } }

rules:
  Batch yield: { per: batch, of: sugar, kind: sum, min: 40, max: 60, description: Tonnes of sugar from one batch. }
  Daily output: { per: day, of: sugar, kind: sum, min: 220, max: 360, description: Tonnes of sugar in a day. }

planning:
  objective: { tardiness: 10, makespan: 1, shortfall: 20, change: 1 }
  freeze: 30m
  lookAhead: 1d
`;
