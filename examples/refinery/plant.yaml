# A white-sugar refinery. Each melt is boiled up to four times; every strike yields half as much as the one before, and
# is twice as dark. The strikes are blended, and the blend must stay under 45 IU. Dried sugar flows into a
# silo, from which the packing orders draw.
format: 1
name: Refinery
timeZone: Europe/Amsterdam
clock: events

shifts:
  day: { from: '06:00', to: '18:00' }
  night: { from: '18:00', to: '06:00' }

calendars:
  packing:
    weekly: [{ days: [mon, tue, wed, thu, fri], from: '06:00', to: '22:00' }]

resources:
  melter: {}
  pan-1: &pan
    takes: { max: 110 } # tonnes melted
    changeovers: &washes
      - { duration: 0 } # Any other grade follows as it is.
      - { from: low, to: fine, duration: 45m, uses: { pan-crew: 1 } }
  pan-2: *pan
  pan-3:
    takes: { min: 60, max: 150 }
    changeovers: *washes
  pan-crew: {}
  centrifuges: { capacity: 3, byShift: { night: 2 } }
  steam: { capacity: 16 } # tonnes an hour
  dryer: {}
  packer: { calendar: packing }

tanks:
  raw-sugar: # tonnes in the shed
    capacity: 600
    level: 250
    deliveries: [{ at: '2027-03-01T14:00', amount: 300 }]
  silo: { capacity: 1200, minimum: 20, level: 60 }

recipes:
  white:
    quantity: 100 # tonnes melted
    unscaled: [colour]
    steps:
      - { id: melt, duration: 1h30m, uses: { melter: 1, steam: 4 }, draws: { raw-sugar: 100 }, gradual: true }
      - id: strikes
        # Boil again while the run-off is still light enough.
        repeat: { atLeast: 3, usually: 4, atMost: 4, while: { reading: syrup colour, below: 6000 } }
        steps:
          - id: boil
            on: [pan-1, pan-2, pan-3]
            holds: true
            byRound:
              - { duration: 2h, family: fine, uses: { steam: 6 } }
              - { duration: 2h15m, family: fine, uses: { steam: 5 } }
              - { duration: 2h45m, family: low, uses: { steam: 4 } }
              - { duration: 3h30m, family: low, uses: { steam: 3 } }
          - id: spin
            maxWait: 3h
            empties: true # The pan is free once the whole strike has been spun.
            uses: { centrifuges: 1 }
            # A longer wash takes colour off the crystals, and some sugar with it.
            byRound:
              - { duration: 1h, values: { sugar: 50, colour: 21 } }
              - { duration: 45m, values: { sugar: 25, colour: 42 } }
              - modes:
                  - { id: plain, duration: 30m, values: { sugar: 12.5, colour: 84 } }
                  - { id: washed, duration: 1h, values: { sugar: 11.5, colour: 60 } }
              - modes:
                  - { id: plain, duration: 30m, values: { sugar: 6.25, colour: 167 } }
                  - { id: washed, duration: 1h, values: { sugar: 5.5, colour: 110 } }
      - { id: dry, duration: 3h, uses: { dryer: 1 }, fills: { silo: 90 }, gradual: true }
  bags:
    quantity: 90
    steps:
      - { id: pack, duration: 2h, uses: { packer: 1 }, pausable: true, draws: { silo: 90 }, gradual: true }

rules:
  blend: { per: batch, kind: weightedAverage, of: colour, by: sugar, max: 45 }
  contract: { per: campaign, kind: sum, of: sugar, min: 270 }
