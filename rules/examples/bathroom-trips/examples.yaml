- name: four visits, on both sides of midnight
  scenario: &night stand:1,silent:30000
  at: "23:00"
  inputs:
    - {after: 30m, name: bathroom, value: "on"}
    - {after: 2h, name: bathroom, value: "on"}
    - {after: 4h, name: bathroom, value: "on"}
    - {after: 6h, name: bathroom, value: "on"}
  raises: [bathroom_trips]

- name: three visits, one of them long
  scenario: *night
  at: "23:00"
  inputs:
    - {after: 30m, name: bathroom, value: "on"}
    - {after: 40m, name: bathroom, value: "on"}
    - {after: 50m, name: bathroom, value: "on"}
    - {after: 4h, name: bathroom, value: "on"}
    - {after: 6h, name: bathroom, value: "on"}
  never: [bathroom_trips]
