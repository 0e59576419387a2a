# `npm start` generates every sample into out/.
input:
  - parcels
  - lab-results
  - payments
  - bike-hire
  - library
  - tickets
  - memberships
output: ../out
