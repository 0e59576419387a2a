sdk-version: 3.4.11
name: library
version: 1.0.0
source: daml
dependencies:
  - daml-prim
  - daml-stdlib
