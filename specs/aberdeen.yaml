# Data: Sutherland (2003), Table 2.8, with one cell corrected from its Table 2.6. The strata are sex and lower age.
# The totals of its Table 2.9 are not maximum-likelihood fits; see docs/methods/partial-stratification.md.
title: Drug users in Aberdeen, with idle lists
data: { file: data/aberdeen-partial.csv, strata: [stratum] }
analyses:
  - name: Model (g)
    estimator: partial-stratification
    stages: [fit]
  - name: Model (e)
    estimator: partial-stratification
    stages:
      - fit: { terms: [L1:L3, L1:L4, L2:L4] }
