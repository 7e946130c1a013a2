import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.bench import Bench
from benchmarks.jobs import LONG, USUAL
from benchmarks.results import HEADING

JOBS = USUAL | LONG


def main() -> None:
    parser = ArgumentParser(
        "python -m benchmarks", description="Runs the benchmarks, and fails if a target is missed."
    )
    parser.add_argument(
        "jobs", nargs="*", help=f"all, or any of {', '.join(JOBS)}; default: {', '.join(USUAL)}"
    )
    parser.add_argument("--products", type=int, default=1000, help="default: 1000")
    asked = parser.parse_args()
    if unknown := set(asked.jobs) - {"all", *JOBS}:
        parser.error(f"there is no job {min(unknown)}")
    if asked.products < 1:
        parser.error("give at least one product")
    met = True
    with TemporaryDirectory(prefix="strikebook-bench-") as folder:
        bench = Bench(Path(folder), asked.products)
        print(HEADING, flush=True)
        for job in JOBS if "all" in asked.jobs else asked.jobs or USUAL:
            for result in JOBS[job](bench):
                print(result, flush=True)
                met &= result.met
    sys.exit(not met)


if __name__ == "__main__":
    main()
