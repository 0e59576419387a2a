sdk-version: 3.4.11
name: memberships
version: 2.0.0
source: daml
dependencies:
  - daml-prim
  - daml-stdlib
upgrades: ../v1/.daml/dist/memberships-1.0.0.dar
