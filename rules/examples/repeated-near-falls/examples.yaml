- name: one stumble after another
  scenario: &stumbles stand:2,walk:5,stumble:45,stumble:45,stumble:45,stumble:45,stumble:45
  raises: [unsteady]

- name: the same stumbles, too far apart
  scenario: *stumbles
  parameters: {unsteady_h: 0.01}
  never: [unsteady]

- name: a single stumble
  scenario: stumble
  raises: [near_fall]
  never: [unsteady]
