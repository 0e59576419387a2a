sdk-version: 3.4.11
name: memberships-audit
version: 1.0.0
source: daml
dependencies:
  - daml-prim
  - daml-stdlib
data-dependencies:
  - ../v1/.daml/dist/memberships-1.0.0.dar
  - ../v2/.daml/dist/memberships-2.0.0.dar
module-prefixes:
  memberships-1.0.0: V1
  memberships-2.0.0: V2
