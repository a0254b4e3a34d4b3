"""What is made of the runs of portfolio.py: the comparison, the cactus plot, and the table of values."""

from pathlib import Path
from statistics import geometric_mean, median

from benchmarks.harness import print_table

OURS = "cliquecolor"
DOCS = Path(__file__).parents[1] / "docs"
TABLES_BEGIN = "<!-- The rest of this page is written by benchmarks/portfolio.py. -->"


def settled(rows):
    return {name: row for name, row in rows.items() if row["value"] is not None}


def bounds(row):
    if row["lower"] is None:
        return "no answer"
    return str(row["upper"]) if row["lower"] == row["upper"] else f"{row['lower']} to {row['upper'] or '?'}"


def compare(solver, ours, theirs):
    """A row of the summary, over the files that both have run on."""
    theirs = {name: row for name, row in theirs.items() if name in ours}
    done = settled(theirs)
    wrong = [
        name
        for name, row in done.items()
        if not (ours[name]["lower"] or 0) <= row["value"] <= (ours[name]["upper"] or row["value"])
    ]
    if wrong:
        raise SystemExit(f"{solver} disagrees on {', '.join(wrong)}")
    missed = [name for name in done if ours[name]["value"] is None]
    slower = [name for name, row in done.items() if ours[name]["seconds"] > 2 * row["seconds"] + 1]
    ratios = [row["seconds"] / ours[name]["seconds"] for name, row in done.items() if row["seconds"] > 1]
    return [
        solver,
        f"{len(done)} of {len(theirs)}",
        median(row["seconds"] for row in theirs.values()),
        ", ".join(missed) or "none",
        ", ".join(slower) or "none",
        f"{geometric_mean(ratios):.1f} on {len(ratios)} files" if ratios else "-",
    ]


def print_comparison(runs):
    ours = runs[OURS]
    others = {solver: rows for solver, rows in runs.items() if solver != OURS}
    header = [
        "solver",
        "settled",
        "median, s",
        "it settles, we do not",
        "we take over 2 x + 1 s",
        "our speed-up where it takes over 1 s",
    ]
    own = [
        OURS,
        f"{len(settled(ours))} of {len(ours)}",
        median(row["seconds"] for row in ours.values()),
        "",
        "",
        "",
    ]
    print_table(
        "All graphs", header, [own, *(compare(solver, ours, rows) for solver, rows in others.items())]
    )
    print(f"\nGraphs left without a coloring: {sum(row['upper'] is None for row in ours.values())}")

    def time_of(rows, name):
        return "" if name not in rows else "-" if rows[name]["value"] is None else rows[name]["seconds"]

    slow = [
        name
        for name in ours
        if any(runs[s].get(name, {}).get("seconds", 0) > 1 for s in runs if s != "cp-sat")
    ]
    rows = (
        [name, bounds(ours[name]), *(time_of(rows, name) for rows in runs.values())] for name in sorted(slow)
    )
    print_table("Seconds on the graphs that take over one (-: not settled)", ["graph", "χc", *runs], rows)


def draw_cactus(runs, limit):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for solver, rows in runs.items():
        times = sorted(row["seconds"] for row in settled(rows).values())
        axes.plot(range(1, len(times) + 1), times, marker=".", markersize=4, label=f"{solver}: {len(times)}")
    axes.set(xlabel=f"graphs settled, of {len(runs[OURS])}", ylabel="seconds for each, as a whole process")
    axes.set(yscale="log", ylim=(None, limit))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(DOCS / "images" / "cactus.png", dpi=130)


def _by_graph(rows):
    yield "| graph | vertices | edges | χc | lower bound by | coloring by |"
    yield "|---|--:|--:|--:|---|---|"
    for name, row in sorted(rows.items(), key=lambda item: item[0].lower()):
        cells = Path(name).stem, row["vertices"], row["edges"], bounds(row), row["lower_by"], row["upper_by"]
        yield f"| {' | '.join(map(str, cells))} |"


def _by_value(rows):
    yield from ("| χc | graphs |", "|--:|---|")
    for value in sorted(set(map(bounds, rows.values()))):
        names = (Path(name).stem.replace("Graph", "") for name in sorted(rows) if bounds(rows[name]) == value)
        yield f"| {value} | {', '.join(names)} |"


def write_values(ours, limit, certified, others):
    page = DOCS / "results.md"
    lines = [page.read_text().partition(TABLES_BEGIN)[0] + TABLES_BEGIN, ""]
    lines += [
        f"**Certified:** {len(certified)} of the {len(certified + others)} lower bounds of 3 or more "
        "in these tables got a [certificate](proofs.md) from",
        "`solve --proof`, which `verify` accepted. A bound of 2 needs only an edge.",
        *([f"Not certified: {', '.join(others)}."] if others else []),
    ]
    for folder, title in (("dimacs/", "DIMACS graphs"), ("named/", "Named graphs")):
        rows = {name.removeprefix(folder): row for name, row in ours.items() if name.startswith(folder)}
        lines += [
            "",
            f"## {title}",
            "",
            f"{len(settled(rows))} of {len(rows)} are settled within {limit:g} s each.",
            "",
        ]
        lines += _by_graph(rows) if folder == "dimacs/" else _by_value(rows)
    page.write_text("\n".join(lines) + "\n")
