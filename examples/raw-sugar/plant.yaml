# A raw-sugar house. Syrup is boiled to crystal and spun; while the run-off is still pure enough, it is boiled again.
format: 1
name: Raw house
timeZone: Australia/Brisbane
clock: events # Time moves with the events, so the example gives the same plans on any day. A live plant uses "wall".

calendars:
  days:
    weekly: [{ days: [mon, tue, wed, thu, fri, sat], from: '06:00', to: '22:00' }]

resources:
  pan-A1: {}
  pan-A2: {}
  pan-B1: {}
  pan-B2: {}
  # The swing pan takes any grade, but needs a wash on the way from a low grade to a higher one.
  swing-pan:
    changeovers:
      - { duration: 0 } # A lower grade follows a higher one as it is.
      - { from: C, to: A, duration: 1h }
      - { from: C, to: B, duration: 45m }
      - { from: B, to: A, duration: 45m }
  pan-C1: {}
  pan-C2: {}
  centrifuges: { capacity: 4 }
  steam: { capacity: 27 } # tonnes an hour
  dryer: { calendar: days }

tanks:
  molasses: { capacity: 400, level: 50 }

recipes:
  raw-sugar:
    steps:
      - id: refine
        repeat: { atLeast: 2, usually: 3, atMost: 5, while: { reading: purity, above: 40 } }
        steps:
          # Each boiling is slower than the one before, and yields less. The last entry serves all later rounds.
          - id: boil
            byRound:
              - { duration: 3h30m, family: A, on: [pan-A1, pan-A2, swing-pan], uses: { steam: 7 } }
              - { duration: 5h30m, family: B, on: [pan-B1, pan-B2, swing-pan], uses: { steam: 3 } }
              - { duration: 7h30m, family: C, on: [pan-C1, pan-C2, swing-pan], uses: { steam: 3 } }
          - id: spin
            maxWait: 4h # Massecuite that waits longer sets.
            uses: { centrifuges: 2 }
            byRound:
              - modes:
                  - { id: quick, duration: 1h, values: { sugar: 26 } }
                  - { id: full, duration: 1h30m, values: { sugar: 29 } }
              - { duration: 1h, values: { sugar: 12.5 } }
              - { duration: 1h, values: { sugar: 5 } }
      - { id: dry, duration: 45m, uses: { dryer: 1 }, fills: { molasses: 12 } }

rules:
  batch-yield: { per: batch, of: sugar, kind: sum, min: 40, max: 60 }
  daily-output: { per: day, of: sugar, kind: sum, max: 260 }

planning:
  freeze: 30m
