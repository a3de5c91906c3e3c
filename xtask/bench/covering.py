"""Covering against spopt, and at scale."""

from functools import partial

import numpy as np
import pulp
from harness import Bench, Rows, ratio, seconds, solve_time, timed, uniform
from scipy.spatial.distance import cdist
from spopt.locate import LSCP


def milp(bench: Bench) -> Rows:
    yield ["1,000 points, 200 sites", "spopt with HiGHS", "its count", "farflung", "count", "ratio"]
    points, sites = uniform(1000, 2).astype("f8"), uniform(200, 2, seed=1).astype("f8")
    files = [bench.save(points), "--sites", bench.save(sites, "sites.npy"), "--radius", 0.15]

    def peer(capacity: int | None) -> LSCP:
        amounts = [np.ones(1000), np.full(200, capacity)] if capacity else []
        model = LSCP.from_cost_matrix(cdist(points, sites), 0.15, None, *amounts)
        return model.solve(pulp.HiGHS(msg=False, timeLimit=60), results=False)

    for capacity in (None, 30):
        time, model = timed(partial(peer, capacity))
        flags = ["--capacity", capacity] if capacity else []
        ours = bench.solve("cover", *files, *flags, repeats=3)
        theirs = round(model.problem.objective.value())
        assert ours["bound"] <= theirs
        case = f"capacity {capacity}" if capacity else "no capacity"
        count = f"{ours['value']}, {ours['status']}"
        own = solve_time(ours)
        yield [case, seconds(time), str(theirs), seconds(own), count, ratio(time / own)]


def scale(bench: Bench) -> Rows:
    yield ["input", "options", "sites", "bound", "gap", "time", "peak memory"]
    sites = bench.save(uniform(50_000, 2, seed=1), "sites.npy")
    files = [bench.save(uniform(10**6, 2)), "--sites", sites]
    for options in ("--radius 0.0113", "--radius 0.0113 --capacity 200"):
        report = bench.report("cover", *files, *options.split())
        yield ["1,000,000 points, 50,000 sites", f"`{options}`", *report]
    if bench.data:
        for options in ("50km", "100km --time-limit 30", "100km --capacity 8 --time-limit 30"):
            call = ["cover", bench.data / "points" / "airports.csv", "--radius", *options.split()]
            yield ["airports.csv", f"`--radius {options}`", *bench.report(*call)]
