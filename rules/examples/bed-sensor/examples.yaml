- name: staying away at 02:00
  scenario: &minute stand:45
  at: "02:00"
  parameters: &quick {bed_away_min: 0.5}
  inputs: &left
    - {after: 0s, name: bed, value: "on", retained: true}
    - {after: 5s, name: bed, value: "off"}
  raises: [not_back_in_bed]

- name: coming back in time
  scenario: *minute
  at: "02:00"
  parameters: *quick
  inputs:
    - {after: 0s, name: bed, value: "on"}
    - {after: 5s, name: bed, value: "off"}
    - {after: 25s, name: bed, value: "on"}
  never: [not_back_in_bed]

- name: getting up in the morning
  scenario: *minute
  at: "07:30"
  parameters: *quick
  inputs: *left
  never: [not_back_in_bed]

- name: a night away from home
  scenario: *minute
  at: "02:00"
  parameters: *quick
  inputs:
    - {after: 0s, name: bed, value: "off", retained: true}
    - {after: 5s, name: bed, value: "off"}
  never: [not_back_in_bed]

- name: a sensor that drops out while the bed is occupied
  scenario: *minute
  at: "02:00"
  parameters: *quick
  inputs:
    - {after: 0s, name: bed, value: "on"}
    - {after: 5s, name: bed, value: unavailable}
  never: [not_back_in_bed]

- name: a sensor that drops out while the bed is empty
  scenario: *minute
  at: "02:00"
  parameters: *quick
  inputs:
    - {after: 0s, name: bed, value: "on"}
    - {after: 5s, name: bed, value: "off"}
    - {after: 10s, name: bed, value: nan}
  raises: [not_back_in_bed]
