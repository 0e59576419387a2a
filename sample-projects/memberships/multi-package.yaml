packages:
  - v1
  - v2
  - audit
