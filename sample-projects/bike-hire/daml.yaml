sdk-version: 1.18.3
name: bike-hire
version: 1.0.0
source: daml
dependencies:
  - daml-prim
  - daml-stdlib
