"""Solves one problem of libs/scheduling with CP-SAT: JSON on standard input, and the trace of its costs on the output.

It knows options, order, lags, releases, due dates, earliness, started tasks, holds, changeovers, tanks and budgets, and
one upkeep by tasks and work on a machine with changeovers. That is what the benchmarks' plants need.
"""

import json
import sys
from collections import defaultdict

from ortools.sat.python import cp_model


class Translation:
    def __init__(self, problem, hints):
        self.model = cp_model.CpModel()
        self.problem = problem
        self.now = problem["now"]
        self.horizon = self.serial_length()
        self.bookings = defaultdict(list)
        self.spending = defaultdict(list)
        self.visits = defaultdict(list)
        self.flows = defaultdict(list)
        self.batch_ends = []
        self.other_costs = []
        last_end = self.time()
        self.costs = [problem["makespanWeight"] * last_end]
        for batch in problem["batches"]:
            self.add_batch(batch, hints.get(batch["id"], {}), last_end)
        self.add_limits()
        for resource, visits in self.visits.items():
            self.add_changeovers(problem["resources"][resource], visits)
        self.model.minimize(sum(self.costs) + sum(self.other_costs))

    def cost_of(self, solution):
        """From the ends themselves, since the objective of a first solution may lie above them."""
        ends = [max(solution.value(end) for end in each) for each in self.batch_ends]
        dated = [(batch, end) for batch, end in zip(self.problem["batches"], ends) if "due" in batch]
        lateness = sum(batch.get("weight", 0) * max(0, self.now + end - batch["due"]) for batch, end in dated)
        lateness += sum(solution.value(cost) for cost in self.other_costs)
        return lateness + self.problem["makespanWeight"] * max(ends)

    def serial_length(self):
        tasks = [task for batch in self.problem["batches"] for task in batch["tasks"]]
        lags = [lag["length"] for batch in self.problem["batches"] for lag in batch.get("lags") or []]
        work = sum(max(option["duration"] for option in task["options"]) for task in tasks)
        last_release = max(task.get("release", self.now) for task in tasks) - self.now
        changeovers = [each for resource in self.problem["resources"] for each in resource.get("changeovers") or []]
        work += len(tasks) * max((each["duration"] for each in changeovers), default=0)
        upkeeps = [each for resource in self.problem["resources"] for each in resource.get("upkeep") or []]
        work += len(tasks) * sum(each["duration"] for each in upkeeps)
        dues = [batch["due"] - self.now for batch in self.problem["batches"] if batch.get("earlyWeight")]
        return max(0, last_release, *dues) + work + sum(length for length in lags if length > 0)

    def time(self, earliest=0):
        return self.model.new_int_var(max(0, earliest), self.horizon, "")

    def add_batch(self, batch, hints, last_end):
        tasks = batch["tasks"]
        starts = [self.start_of(task) for task in tasks]
        ends = []
        for index, task in enumerate(tasks):
            followers = [starts[at] for at, other in enumerate(tasks) if index in other["after"]]
            ends.append(self.add_task(task, starts[index], followers, hints.get(task["id"])))
        for task, start in zip(tasks, starts):
            for before in [] if "started" in task else task["after"]:
                self.model.add(start >= ends[before])
        for lag in batch.get("lags") or []:
            self.model.add(starts[lag["to"]] >= starts[lag["from"]] + lag["length"])
        followed = {before for task in tasks for before in task["after"]}
        late = self.time()
        self.batch_ends.append(ends)
        for end in (end for index, end in enumerate(ends) if index not in followed):
            self.model.add(last_end >= end)
            if "due" in batch:
                self.model.add(late >= end - (batch["due"] - self.now))
        self.costs.append(batch.get("weight", 0) * late)
        if batch.get("earlyWeight") and "due" in batch:
            early = self.time()
            self.model.add(early >= batch["due"] - self.now - ends[-1])
            self.other_costs.append(batch["earlyWeight"] * early)

    def start_of(self, task):
        if "started" in task:
            return task["started"]["start"] - self.now
        return self.time(task.get("release", self.now) - self.now)

    def add_task(self, task, start, followers, hint):
        """Returns its end."""
        options = task["options"]
        lengths = [option["duration"] for option in options]
        if "started" in task:
            lengths = [task["started"]["end"] - task["started"]["start"]]
        chosen = [self.model.new_bool_var("") for _ in options] if len(options) > 1 else [True]
        self.model.add_exactly_one(chosen)
        if hint and "started" not in task:
            self.model.add_hint(start, max(0, int(hint["start"]) - self.now))
            for option, literal in zip(options, chosen) if len(options) > 1 else []:
                self.model.add_hint(literal, option.get("machine") == hint["on"])
        for option, length, literal in zip(options, lengths, chosen):
            if "holds" in option and followers:
                stay = self.time(length)
                interval = self.model.new_optional_interval_var(start, stay, followers[0], literal, "")
            else:
                interval = self.model.new_optional_fixed_size_interval_var(start, length, literal, "")
            for use in option["uses"]:
                self.bookings[use["resource"]].append((interval, use["units"]))
                if self.problem["resources"][use["resource"]].get("changeovers") and "started" not in task:
                    self.visits[use["resource"]].append((interval, option["family"], literal))
            for flow in option.get("draws") or []:
                self.flows[flow["tank"]].append((start, -flow["amount"], literal))
            for flow in option.get("fills") or []:
                self.flows[flow["tank"]].append((start + length, flow["amount"], literal))
            for series, value in enumerate(option.get("values") or []):
                self.spending[series].append((value or 0) * literal)
        if len(set(lengths)) == 1:
            return start + lengths[0]
        end = self.time()
        self.model.add(end == start + sum(length * literal for length, literal in zip(lengths, chosen)))
        return end

    def add_limits(self):
        for resource, booked in self.bookings.items():
            intervals, units = zip(*booked)
            capacity = self.problem["resources"][resource]["capacity"]
            if capacity == 1:
                self.model.add_no_overlap(intervals)
            else:
                self.model.add_cumulative(intervals, units, capacity)
        for rule in self.problem.get("rules") or []:
            self.model.add(sum(self.spending[rule["series"]]) <= rule["spec"]["max"])
        for index, flows in self.flows.items():
            tank = self.problem["tanks"][index]
            times, amounts, literals = zip(*flows)
            room = tank["capacity"] - tank["level"]
            self.model.add_reservoir_constraint_with_active(times, amounts, literals, -tank["level"], room)

    def add_changeovers(self, resource, visits):
        """A circuit through the machine's tasks in running order. Node 0 is the task that started there last."""
        listed = {(each["from"], each["to"]): each for each in resource["changeovers"]}
        upkeep = Upkeep(self.model, resource, visits) if resource.get("upkeep") else None
        last = resource.get("last") or {"family": None, "end": self.now}
        ends = [(last["end"] - self.now, last["family"])] + [(each.end_expr(), family) for each, family, _ in visits]
        arcs = [(0, 0, self.model.new_bool_var(""))]
        for node, (interval, family, literal) in enumerate(visits, 1):
            arcs.append((node, 0, self.model.new_bool_var("")))
            if literal is not True:
                arcs.append((node, node, ~literal))
            for before, (end, former) in enumerate(ends):
                if before != node:
                    follows = self.model.new_bool_var("")
                    arcs.append((before, node, follows))
                    changeover = listed.get((former, family), {})
                    gap = changeover.get("duration", 0)
                    self.model.add(interval.start_expr() >= end + gap).only_enforce_if(follows)
                    if changeover.get("cost"):
                        self.other_costs.append(changeover["cost"] * follows)
                    if upkeep:
                        upkeep.link(before, node, follows, interval.start_expr() - end)
        self.model.add_circuit(arcs)


class Upkeep:
    """Each task may begin with one. The use since the last is carried along the machine's circuit."""

    def __init__(self, model, resource, visits):
        [upkeep], [usage] = resource["upkeep"], resource["usage"]
        self.model = model
        self.duration = upkeep["duration"]
        self.comes_before = [None] + [model.new_bool_var("") for _ in visits]
        adds = {"tasks": [1] * len(visits), "work": [interval.size_expr() for interval, _, _ in visits]}
        self.counters = [
            ([usage[key]] + [model.new_int_var(each, most, "") for each in adds[key]], [0] + adds[key])
            for key, most in upkeep["every"].items()
        ]

    def link(self, before, node, follows, gap):
        self.model.add(gap >= self.duration).only_enforce_if([follows, self.comes_before[node]])
        for used, adds in self.counters:
            self.model.add(used[node] >= used[before] + adds[node]).only_enforce_if([follows, ~self.comes_before[node]])


class Trace(cp_model.CpSolverSolutionCallback):
    def __init__(self, translation):
        super().__init__()
        self.translation = translation
        self.points = []

    def on_solution_callback(self):
        seconds = self.wall_time
        cost = round(self.objective_value) if self.points else self.translation.cost_of(self)
        self.points.append({"seconds": seconds, "cost": cost})


question = json.load(sys.stdin)
solver = cp_model.CpSolver()
solver.parameters.merge_text_format(question["settings"])
solver.parameters.max_time_in_seconds = question["seconds"]
translation = Translation(question["problem"], question.get("hints", {}))
trace = Trace(translation)
status = solver.solve(translation.model, trace)
print(json.dumps({"trace": trace.points, "proved": status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)}))
