packages:
  - api
  - venue
