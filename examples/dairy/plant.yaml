# A yoghurt dairy. Milk is pasteurised into a vat, sets there, waits for the laboratory, and is then filled into pots
# straight from the vat. Pots flow into the cold store, from which the lorries are loaded.
format: 1
name: Dairy
timeZone: Europe/Dublin
clock: events

calendars:
  filling:
    weekly: [{ days: [mon, tue, wed, thu, fri, sat], from: '06:00', to: '22:00' }]

resources:
  pasteuriser: {}
  vat-1: { takes: { min: 2, max: 6 } } # tonnes
  vat-2: { takes: { min: 2, max: 6 } }
  vat-3: { takes: { min: 5, max: 12 } }
  filler:
    calendar: filling
    changeovers:
      - { from: plain, to: hazelnut, duration: 20m }
      - { from: hazelnut, to: plain, duration: 2h, uses: { cleaner: 1 } } # The allergen clean.
  cleaner: {}
  dock: { calendar: filling }

tanks:
  raw-milk:
    capacity: 60
    minimum: 2 # The agitator must stay covered.
    level: 16
    deliveries:
      - { at: '2027-03-01T09:00', amount: 18 }
      - { at: '2027-03-02T09:00', amount: 20 }
      - { at: '2027-03-03T09:00', amount: 20 }
  plain-pots: { capacity: 24, level: 3 }
  hazelnut-pots: { capacity: 12 }

recipes:
  plain:
    quantity: 6
    steps:
      - &pasteurise
        id: pasteurise
        duration: 1h15m
        fixedDuration: 15m
        on: [vat-1, vat-2, vat-3]
        uses: { pasteuriser: 1 }
        draws: { raw-milk: 6 }
        gradual: true
        holds: true
      - &fill
        id: fill
        minWait: 5h # It sets in the vat.
        awaits: { reading: pH, below: 4.7, usually: 45m }
        duration: 3h10m
        fixedDuration: 10m
        uses: { filler: 1 }
        family: plain
        pausable: true
        empties: true
        gradual: true
        fills: { plain-pots: 6 }
  hazelnut:
    quantity: 6
    steps:
      - *pasteurise
      - { <<: *fill, family: hazelnut, fills: { hazelnut-pots: 6 } }
  plain-lorry:
    quantity: 6
    steps: [{ id: load, duration: 30m, uses: { dock: 1 }, draws: { plain-pots: 6 } }]
  hazelnut-lorry:
    quantity: 6
    steps: [{ id: load, duration: 30m, uses: { dock: 1 }, draws: { hazelnut-pots: 6 } }]
