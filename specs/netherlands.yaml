# Data: Chan, Silverman and Vincent (2021), Table 9, from van Dijk et al. (2017).
# Lists: the labour inspectorate, the border force, shelters, the police, regional coordinators and others.
title: Presumed trafficking victims, the Netherlands, 2010-2015
data: { file: data/netherlands-trafficking.csv }
analyses:
  - name: Stepwise, p at most 0.02
    estimator: sparse-mse
  - name: All pairs                  # I:K and K:R have nobody in common, and stand at minus infinity
    estimator: sparse-mse
    stages:
      - fit: { terms: all-pairs }
