"""Prints one table of docs/benchmarks.md: run.py TABLE PROGRAM [DATA]."""

import importlib
import os
import sys
import tempfile
from pathlib import Path


def main() -> None:
    # Peers get one thread unless a table says otherwise; this must precede NumPy's import.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    from harness import Bench

    name, program, *data = sys.argv[1:]
    module, _, table = name.partition(".")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(program), Path(scratch), Path(data[0]).resolve() if data else None)
        rows = list(getattr(importlib.import_module(module), table)(bench))
    for number, row in enumerate(rows):
        print("| " + " | ".join(row) + " |")
        if number == 0:
            print("|---" * len(row) + "|")


if __name__ == "__main__":
    main()
