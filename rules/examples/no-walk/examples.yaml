# Three minutes stand for the four hours.
- name: sitting all afternoon
  scenario: walk:10,sit:250
  at: "13:00"
  parameters: &short {no_walk_h: 0.05}
  raises: [no_walk]

- name: a few steps in between
  scenario: walk:10,sit:130,walk:4,sit:130
  at: "13:00"
  parameters: *short
  never: [no_walk]

- name: at night
  scenario: walk:10,sit:250
  at: "23:00"
  parameters: *short
  never: [no_walk]

- name: in hospital
  scenario: walk:10,sit:250
  at: "13:00"
  paused: true
  parameters: *short
  never: [no_walk]

- name: a sensor that is silent for five hours
  scenario: walk:10,sit:10,silent:18000,sit:70
  at: "10:00"
  never: [no_walk]
