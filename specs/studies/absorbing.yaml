# Schaller, Titman and McCrea (2026), Table A-6, with the absorbing list called deaths.
# The table rounds the rates. These are -ln(1 - p) for the round p that give its expected numbers unseen (Table A-7).
# In scenario 7 those imply 0.11 for the last list, where Table A-6 prints 0.16.
title: Four lists, one of them absorbing
runs: 500
scenarios:
  - name: scenario 1
    population: 500
    markov-chain:
      rates: { A: 0.10536, B: 0.22314, deaths: 0.35667, C: 0.51083 }
      factors: { A:B: 1.2, A:deaths: 1.1, B:deaths: 0.9 }
      absorbing: deaths
  - name: scenario 2
    population: 1000
    markov-chain:
      rates: { A: 0.10536, B: 0.22314, deaths: 0.35667, C: 0.16252 }
      factors: { A:B: 1.2, A:C: 1.4, B:deaths: 1.6, B:C: 1.2 }
      absorbing: deaths
  - name: scenario 3
    population: 1000
    markov-chain:
      rates: { A: 0.10536, B: 0.22314, deaths: 0.19845, C: 0.16252 }
      factors: { A:B: 1.2, A:C: 1.4, B:deaths: 1.6, B:C: 1.2 }
      absorbing: deaths
  - name: scenario 4
    population: 5000
    markov-chain:
      rates: { A: 0.10536, deaths: 0.22314, B: 0.19845, C: 0.16252 }
      factors: { A:deaths: 1.2, A:B: 1.13, A:C: 1.4, deaths:B: 0.9, deaths:C: 1.15 }
      absorbing: deaths
  - name: scenario 5
    population: 500
    markov-chain:
      rates: { A: 0.10536, B: 0.22314, deaths: 0.21072, C: 0.16252 }
      factors: { A:B: 1.2, A:deaths: 1.1, B:deaths: 1.6 }
      absorbing: deaths
  - name: scenario 6
    population: 5000
    markov-chain:
      rates: { A: 0.11653, B: 0.35667, deaths: 0.10536, C: 0.22314 }
      factors: { A:B: 1.1, A:deaths: 1.13, B:deaths: 0.8, B:C: 1.15, deaths:C: 1.4 }
      absorbing: deaths
  - name: scenario 7
    population: 5000
    markov-chain:
      rates: { A: 0.22314, B: 0.43078, deaths: 0.35667, C: 0.10536 }
      factors: { A:B: 1.4, A:deaths: 0.9, A:C: 1.2, B:deaths: 1.3, B:C: 1.1 }
      absorbing: deaths
analyses:
  - { name: log-linear, estimator: log-linear, stages: [select] }
  - { name: forced pairs, estimator: log-linear, options: { absorbing: deaths }, stages: [select] }
  - { name: Markov chain, estimator: ctmc-absorbing, options: { absorbing: deaths }, stages: [select] }
