# Data: Sutherland (2003), Table 3.3, a simulated example. The list G shares a different identifier with each of the other three.
title: Diabetes, with no identifier on every list
data: { file: data/diabetes-tags-counts.csv }
analyses:
  - name: Model 13                    # the published 45,853 is details.recordBasedTotal
    estimator: incomplete-tags
    options: &tags { tags: { G: [A, B, C], P: [A], O: [B], D: [C] } }
    stages:
      - fit: { terms: [G:P=O:D, G:O=G:D=P:O=P:D] }
  - name: Best of models 3 and 12 to 14
    estimator: incomplete-tags
    options: *tags
    stages:
      - select:
          criterion: qic
          candidates: [[], [G:P=G:O=G:D=P:O=P:D=O:D], [G:P, O:D, G:O=G:D=P:O=P:D], [G:P=O:D, G:O=G:D=P:O=P:D]]
      - bootstrap
