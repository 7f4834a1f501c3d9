title: A first run of example-id
# Made-up counts of the people on exactly these lists.
data:
  counts: { A: 120, B: 95, C: 80, A&B: 30, A&C: 24, B&C: 20, A&B&C: 6 }
analyses:
  - estimator: example-id
    options: { captures: 1 }
    stages:
      - fit
      - bootstrap: { replicates: 1000 }
  - estimator: chao
