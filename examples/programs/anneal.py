"""Simulated annealing in plain Python: anneal.py INSTANCE SEED SECONDS"""

import csv
import math
import random
import sys
import time
from itertools import accumulate

with open(sys.argv[1]) as file:
    rows = list(csv.DictReader(file))
p, w, d = ([float(row[key]) for row in rows] for key in ("processing_time", "weight", "due_date"))
random.seed(int(sys.argv[2]))
seconds, start = float(sys.argv[3]), time.monotonic()

order, cost, best = sorted(range(len(p)), key=lambda job: d[job]), math.inf, math.inf
while (left := 1 - (time.monotonic() - start) / seconds) > 0 or best == math.inf:
    trial, a, b = order[:], random.randrange(len(p)), random.randrange(len(p))
    trial[a], trial[b] = trial[b], trial[a]
    ends = accumulate(p[job] for job in trial)
    trial_cost = sum(w[job] * (end - d[job]) for job, end in zip(trial, ends) if end > d[job])
    if trial_cost <= cost + 0.001 * cost * abs(left) * random.expovariate(1):
        order, cost = trial, trial_cost
    if cost < best:
        best = cost
        print(*(job + 1 for job in order), flush=True)  # Jobs count from 1.
