- name: getting up at 02:00
  scenario: &rest walk:5,lie-down:90,get-up:5
  at: "02:00"
  raises: [out_of_bed]

- name: getting up after a nap
  scenario: *rest
  at: "14:00"
  never: [out_of_bed]

- name: staying in bed
  scenario: walk:5,lie-down:90
  at: "02:00"
  never: [out_of_bed]

- name: a resident who is not watched
  scenario: *rest
  at: "02:00"
  parameters: {night_watch: 0}
  never: [out_of_bed]
