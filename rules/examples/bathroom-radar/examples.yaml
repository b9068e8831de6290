- name: a report that stands
  scenario: &shelf stand:15
  inputs: [{after: 2s, name: radar, value: "true"}]
  raises: [fall]

- name: a report that is withdrawn
  scenario: *shelf
  inputs:
    - {after: 2s, name: radar, value: "true"}
    - {after: 4s, name: radar, value: "false"}
  never: [fall]

- name: an old report that the broker kept
  scenario: *shelf
  inputs: [{after: 0s, name: radar, value: "true", retained: true}]
  never: [fall]

- name: another sensor
  scenario: *shelf
  inputs: [{after: 2s, name: door, value: "true"}]
  never: [fall]

- name: a word of unknown meaning
  scenario: *shelf
  inputs: [{after: 2s, name: radar, value: normal}]
  never: [fall]
