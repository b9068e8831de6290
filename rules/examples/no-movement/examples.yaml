- name: still in bed at 10:00
  scenario: lie-down:150
  at: "09:58"
  raises: [no_movement]

- name: walked before 10:00
  scenario: walk:20,sit:130
  at: "09:58"
  never: [no_movement]

- name: in bed, but it is early
  scenario: lie-down:150
  at: "07:58"
  never: [no_movement]

- name: in hospital
  scenario: stand:1,silent:300
  at: "09:58"
  paused: true
  never: [no_movement]
