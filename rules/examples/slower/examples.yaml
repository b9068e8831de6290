- name: a slower week
  days:
    - {count: 28, cadence_spm: 100}
    - {count: 7, cadence_spm: 85}
  raises: [walking_slower]

- name: two slow days
  days:
    - {count: 33, cadence_spm: 100}
    - {count: 2, cadence_spm: 70}
  never: [walking_slower]

- name: a week in which the sensor was hardly worn
  days:
    - {count: 28, cadence_spm: 100}
    - {count: 7, cadence_spm: 70, steps: 100, hours_watched: 1}
  never: [walking_slower, mobility_decline]
