"""OR-Tools CP-SAT with a plain interval model, on whole numbers: cp_sat.py INSTANCE SEED SECONDS"""

import csv
import sys

from ortools.sat.python import cp_model

with open(sys.argv[1]) as file:
    rows = list(csv.DictReader(file))
p, w, d = ([int(row[key]) for row in rows] for key in ("processing_time", "weight", "due_date"))
jobs, horizon = range(len(p)), sum(p)

model = cp_model.CpModel()
starts = [model.new_int_var(0, horizon - p[job], "") for job in jobs]
late = [model.new_int_var(0, max(0, horizon - d[job]), "") for job in jobs]
model.add_no_overlap(model.new_fixed_size_interval_var(starts[job], p[job], "") for job in jobs)
for job in jobs:
    model.add(late[job] >= starts[job] + p[job] - d[job])
model.minimize(sum(w[job] * late[job] for job in jobs))


class Printer(cp_model.CpSolverSolutionCallback):
    def on_solution_callback(self) -> None:
        order = sorted(jobs, key=lambda job: self.value(starts[job]))
        print(*(job + 1 for job in order), flush=True)


solver = cp_model.CpSolver()
solver.parameters.random_seed = int(sys.argv[2]) % 2**31
solver.parameters.max_time_in_seconds = float(sys.argv[3])
solver.parameters.num_workers = 1  # Every other algorithm has one core too.
print(solver.status_name(solver.solve(model, Printer())))
