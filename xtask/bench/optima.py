"""Max-min selection and thinning against spopt and max-div, and at scale."""

from functools import partial

import max_div
import pulp
from harness import Bench, Rows, clustered, percent, ratio, seconds, solve_time, timed, uniform
from scipy.spatial.distance import pdist, squareform
from spopt.locate import PDispersion


def milp(bench: Bench) -> Rows:
    yield ["case", "spopt with HiGHS", "farflung", "ratio"]
    for seed in range(2):
        points = uniform(100, 2, seed).astype("f8")
        model = PDispersion.from_cost_matrix(squareform(pdist(points)), 10)
        time, _ = timed(partial(model.solve, pulp.HiGHS(msg=False)))
        ours = bench.solve("select", bench.save(points), "-k", 10, repeats=5)
        assert ours["status"] == "optimal"
        assert abs(model.problem.objective.value() / ours["value"] - 1) < 1e-3
        times = [seconds(time), seconds(solve_time(ours)), ratio(time / solve_time(ours))]
        yield [f"10 of 100 uniform points, seed {seed}", *times]


def heuristic(bench: Bench) -> Rows:
    yield ["100 of 10,000 points", "max-div, 10 s", "0.2 s", "2 s", "default budget", "its gap"]
    for dimensions in (2, 32):
        points = uniform(10_000, dimensions)
        problem = max_div.MaxDivProblem.new(
            points, k=100, diversity_metric=max_div.DiversityMetric.MIN_SEPARATION
        )
        # The first run compiles the peer.
        for limit in (0.1, 10):
            solver = max_div.MaxDivSolverBuilder(problem).with_preset(max_div.seconds(limit))
            chosen = solver.build().solve(verbosity=0).i_selected
        call = ["select", bench.save(points), "-k", 100]
        runs = [bench.solve(*call, "--time-limit", t) for t in (0.2, 2)] + [bench.solve(*call)]
        values = [pdist(points[chosen]).min()] + [run["value"] for run in runs]
        yield [f"{dimensions}-D", *(f"{value:.4f}" for value in values), percent(runs[2]["gap"])]


def thinning(bench: Bench) -> Rows:
    yield ["input", "options", "kept", "bound", "gap", "time", "peak memory"]
    cases = [
        ("1,000,000 clustered", bench.save(clustered(10**6, 2)), f"--spacing {spacing}")
        for spacing in (0.0005, 0.002, 0.01)
    ]
    cases += [("1,000,000 uniform", bench.save(uniform(10**6, 2), "even.npy"), "--spacing 0.1")]
    if bench.data:
        cases += [
            (name, bench.data / "points" / name, options)
            for name, options in [
                ("heteromys.csv", "--spacing 10km"),
                ("airports.csv", "--spacing 50km"),
                ("airports.csv", "--spacing 100km --time-limit 30"),
            ]
        ]
    for name, path, options in cases:
        yield [name, f"`{options}`", *bench.report("thin", path, *options.split())]
