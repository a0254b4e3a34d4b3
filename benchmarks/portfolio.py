"""`cliquecolor solve` beside the scripts of baselines.py on the public graphs, as whole processes.

Each run is stored under benchmarks/results/ as it ends, and is not made again unless --fresh is given.
The full run takes about an hour; --solvers and --only choose a part of it.
"""

import json
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks import portfolio_report as report
from benchmarks.harness import BASELINE, CLIQUECOLOR, RESULTS, parser, print_table, run_peer, run_process

FOLDERS = ("pace", "named", "large", "dimacs")
BASELINES = {"cadical": "cadical195", "kissat": "kissat404", "cp-sat": "cp-sat", "clingo": "clingo"}
SINGLE_THREADED = ("cadical", "kissat", "clingo")
STORE = RESULTS / "portfolio.jsonl"

_GRACE = 3  # seconds for starting and for printing the bounds, after which our own run is killed too


def graph_files(corpus, only):
    files = (path for folder in FOLDERS for path in sorted((corpus / folder).iterdir()))
    return [path for path in files if ".td" not in path.suffixes and any(part in str(path) for part in only)]


def run_ours(path, limit, method="auto"):
    run = run_process(
        [*CLIQUECOLOR, "solve", path, "--json", "--timeout", limit, "--method", method], limit + _GRACE
    )
    answer = json.loads(run.output) if run.code in (0, 3) else {}
    settled = run.code == 0 and run.seconds <= limit
    kept = {key: answer.get(key) for key in ("vertices", "edges", "lower", "upper", "lower_by", "upper_by")}
    return {"seconds": min(run.seconds, limit), "value": answer["upper"] if settled else None, **kept}


def run_baseline(path, limit, solver):
    run = run_peer([*BASELINE, path, "--solver", BASELINES[solver]], limit)
    return {
        "seconds": run.seconds if run.code == 0 else limit,
        "value": int(run.output) if run.code == 0 else None,
    }


def stored(limit):
    """The latest run of each solver on each file, with this limit."""
    runs = {solver: {} for solver in (report.OURS, *BASELINES)}
    for row in map(json.loads, STORE.read_text().splitlines() if STORE.exists() else []):
        if row["limit"] == limit:
            runs[row["solver"]][row["file"]] = row
    return runs


def name_of(path):
    return f"{path.parent.name}/{path.name}"


def measure(files, solver, limit, jobs):
    lock = threading.Lock()

    def one(path):
        row = run_ours(path, limit) if solver == report.OURS else run_baseline(path, limit, solver)
        with lock, STORE.open("a") as store:
            print(json.dumps({"solver": solver, "file": name_of(path), "limit": limit, **row}), file=store)

    RESULTS.mkdir(exist_ok=True)
    with ThreadPoolExecutor(jobs if solver in SINGLE_THREADED else 1) as pool:
        list(pool.map(one, files))


def certify(files, ours, limit):
    """The graphs whose lower bound of 3 or more is proven and then verified, and the others."""
    outcomes = {True: [], False: []}
    with tempfile.TemporaryDirectory() as folder:
        for path in files:
            if (lower := ours[name_of(path)]["lower"] or 0) > 2:
                proof = ["--proof", Path(folder, "a.cert"), "--timeout", 10 * limit]
                run_process([*CLIQUECOLOR, "solve", path, "-k", lower - 1, *proof])
                run = run_process([*CLIQUECOLOR, "verify", path, "--json", *proof])
                outcomes[run.code == 0 and json.loads(run.output)["lower"] >= lower].append(path.stem)
                proof[1].unlink(missing_ok=True)
    return outcomes[True], outcomes[False]


def family_rows(limit):
    """Auto beside each single method, where one of the widths is small and SAT has a hard time."""
    from networkx import cycle_graph, mycielski_graph

    from cliquecolor import families
    from cliquecolor.api.files import write_graph

    cases = [
        *(
            (f"odd parity grid {r} x {c}", families.parity_grid(r, c), "treewidth")
            for r, c in [(5, 20), (6, 30), (10, 30)]
        ),
        ("substitution(C5, 20)", families.substitution(cycle_graph(5), 20), "cliquewidth"),
        ("substitution(Grötzsch, 20)", families.substitution(mycielski_graph(4), 20), "cliquewidth"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.gr"
        for name, instance, width_method in cases:
            write_graph(instance.graph, path)
            runs = {"sat": run_ours(path, limit, "sat")}
            for method in ("auto", width_method):
                runs[method] = min(
                    (run_ours(path, limit, method) for _ in range(2)), key=lambda run: run["seconds"]
                )
            if len({run["value"] for run in runs.values()} - {None}) > 1:
                raise SystemExit(f"the methods disagree on {name}")
            auto, width, sat = (runs[method]["seconds"] for method in ("auto", width_method, "sat"))
            best = min(width, sat)
            yield (
                name,
                runs["auto"]["value"],
                auto,
                width,
                sat,
                auto / best,
                "yes" if auto <= 2 * best + 1 else "NO",
            )


def main():
    options = parser(__doc__)
    solvers = [report.OURS, *BASELINES]
    options.add_argument("--solvers", nargs="*", choices=solvers, default=solvers, help="those to run")
    options.add_argument(
        "--only", nargs="+", default=[""], metavar="TEXT", help="files whose path has one of these"
    )
    options.add_argument("--limit", type=float, default=10.0, help="seconds for each run")
    options.add_argument("--jobs", type=int, default=1, help="runs of a single-threaded baseline at a time")
    options.add_argument("--fresh", action="store_true", help="run again what is stored")
    options.add_argument("--no-families", action="store_true", help="skip parity grids and substitutions")
    options.add_argument(
        "--write-docs",
        action="store_true",
        help="certify and update docs/results.md; with all solvers, the cactus plot",
    )
    given = options.parse_args()
    if not given.no_families:
        header = ["graph", "χc", "auto, s", "width method, s", "sat, s", "auto / best", "within 2 x + 1 s"]
        print_table("Auto beside the single methods", header, family_rows(given.limit))
    if given.corpus is None:
        return
    files = graph_files(given.corpus, given.only)
    for solver in given.solvers:
        done = {} if given.fresh else stored(given.limit)[solver]
        measure([path for path in files if name_of(path) not in done], solver, given.limit, given.jobs)
    names = set(map(name_of, files))
    runs = {
        solver: {name: rows[name] for name in rows if name in names}
        for solver, rows in stored(given.limit).items()
    }
    runs = {solver: rows for solver, rows in runs.items() if rows}
    if report.OURS in runs:
        report.print_comparison(runs)
        if given.write_docs:
            if len(runs) == len(solvers):
                report.draw_cactus(runs, given.limit)
            shown = [path for path in files if path.parent.name in ("dimacs", "named")]
            report.write_values(
                runs[report.OURS], given.limit, *certify(shown, runs[report.OURS], given.limit)
            )


if __name__ == "__main__":
    main()
