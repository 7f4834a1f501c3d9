# Data: Chan, Silverman and Vincent (2021), Table 5, from Farrell et al. (2019).
# The paper prints a total of 2,483, with the pair A:E.
title: Trafficking victims, the Western site of a study in the USA
data: { file: data/western-site.csv }
analyses:
  - name: Stepwise, p at most 0.02
    estimator: sparse-mse            # no stages: the estimator's recommended pipeline
  - name: Independent lists
    estimator: log-linear
    stages: [fit]
