# A dyehouse. Cloth is dyed and compared with the customer's shade, and corrected until it matches. It stays in its jet
# until the next step starts, and a lot that runs in the wash test is stripped and dyed black.
format: 1
name: Dyehouse
timeZone: Europe/Lisbon
clock: events

calendars:
  two-shifts:
    weekly: [{ days: [mon, tue, wed, thu, fri], from: '06:00', to: '22:00' }]

resources:
  jet-1: &jet
    changeovers:
      - { duration: 0 } # Any other shade follows as it is.
      - { from: dark, to: pale, duration: 1h30m, uses: { cleaner: 1 } }
  jet-2: *jet
  cleaner: { calendar: two-shifts }
  stenter: { calendar: two-shifts }
  tumbler: {}
  spinner: {}
  hot-water: { capacity: 30 } # cubic metres an hour

recipes:
  pastel:
    quantity: 400 # kilograms
    steps:
      - id: shade
        repeat: { usually: 2, atMost: 4, while: { reading: colour difference, above: 1 } }
        steps:
          - id: dye
            on: [jet-1, jet-2]
            family: pale
            holds: true
            uses: { hot-water: 12 }
            byRound:
              - { duration: 4h, fixedDuration: 3h, values: { water: 24 } }
              - { duration: 1h, fixedDuration: 1h, values: { water: 6 } }
      - &drying
        id: drying
        routes:
          - id: open width
            steps: [{ id: stretch, duration: 1h, uses: { stenter: 1 } }]
          - id: rope
            steps:
              - { id: spin, duration: 30m, uses: { spinner: 1 } }
              - { id: tumble, duration: 2h, uses: { tumbler: 1 } }
      - { id: pack, duration: 30m, awaits: { reading: fastness, usually: 1h } }
    spawns:
      - { id: redye, recipe: black, when: { reading: fastness, below: 3 }, startWithin: 1d }
  black:
    quantity: 400
    steps:
      - {
          id: dye,
          duration: 6h,
          fixedDuration: 5h,
          on: [jet-1, jet-2],
          family: dark,
          uses: { hot-water: 18 },
          values: { water: 40 },
        }
      - *drying
      - { id: pack, duration: 30m }

rules:
  effluent: { per: day, of: water, kind: sum, max: 150 }
  rest-the-jet:
    per: resource
    resource: jet-1
    of: family
    kind: stretch
    spans: [{ value: dark, max: 2 }]
