# A resident with a walker. No EPL is needed: copy preset and parameters to their place in the config.
# Someone who holds on goes down slowly and lands softly, and may not get up alone.
- name: a fall is raised, and a long lie after half a minute
  preset: &preset sensitive
  parameters: &walker {impact_g: 1.3, sink_mps: 0.5, long_lie_s: 30}
  scenario: stand:2,walk:5,fall:40
  raises: [fall, long_lie]

- name: sitting and lying down are no fall
  preset: *preset
  parameters: *walker
  scenario: daily
  never: [fall]
