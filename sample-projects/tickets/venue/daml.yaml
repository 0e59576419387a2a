sdk-version: 3.4.11
name: tickets-venue
version: 1.0.0
source: daml
dependencies:
  - daml-prim
  - daml-stdlib
data-dependencies:
  - ../api/.daml/dist/tickets-api-1.0.0.dar
