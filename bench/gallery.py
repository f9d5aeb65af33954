"""Solves the test set with the command, and writes docs/gallery.md and its pictures."""
import json
import platform
import resource
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
PICTURES = Path("images/gallery")
TOLERANCE = "1e-8"
HARD_SETTINGS = {
    "1e-12": [*range(1, 15), 17, 18, 21], "1e-8": [19, 20, 22, *range(25, 30)],
    "1e-6": [30, 31, 32], "1e-4": [15, 24, 33], "0.011": [16], "0.04": [23],
}
HARD_PROBLEMS = sorted((number, eps) for eps, numbers in HARD_SETTINGS.items()
                       for number in numbers)
WIDTH, HEIGHT, MARGIN = 180, 80, 4


@dataclass
class Entry:
    row: str
    seconds: float
    is_proven: bool


def file_of(number: int) -> str:
    return f"problems/cash_mazzia_{number:02}.bvp"


def sketch(points: list[tuple[float, float]]) -> str:
    """Keeps the points at which the curve, drawn to half a pixel, changes its direction."""
    left, right = points[0][0], points[-1][0]
    low, high = min(y for _, y in points), max(y for _, y in points)
    kept: list[tuple[int, int]] = []
    for x, y in points:
        new = (round(2 * (MARGIN + (WIDTH - 2 * MARGIN) * (x - left) / (right - left))),
               round(2 * (MARGIN + (HEIGHT - 2 * MARGIN) * (high - y) / (high - low))))
        if len(kept) > 1:
            (ax, ay), (bx, by) = kept[-2:]
            along = (bx - ax) * (new[0] - bx) + (by - ay) * (new[1] - by)
            if (bx - ax) * (new[1] - by) == (by - ay) * (new[0] - bx) and along >= 0:
                kept.pop()
        if not kept or new != kept[-1]:
            kept.append(new)
    path = " ".join(f"{x},{y}" for x, y in kept)
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
            f'viewBox="0 0 {2 * WIDTH} {2 * HEIGHT}"><rect width="100%" height="100%" fill="#fff"/>'
            f'<polyline points="{path}" fill="none" stroke="#0072b2" stroke-width="3" '
            'stroke-linejoin="round"/></svg>\n')


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve(program: str, number: int, eps: str) -> Entry:
    file = file_of(number)
    command = [program, "solve", ROOT / file, "--set", f"eps={eps}", "--tol", TOLERANCE, "--json"]
    start = processor_time()
    run = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    seconds = processor_time() - start
    cells = [f"[{number}](../{file})", eps]
    if run.returncode != 0:
        return Entry(" | ".join([*cells, f"Exit status {run.returncode}", "", "", "",
                                 f"{seconds:.2g} s"]), seconds, False)
    result = json.loads(run.stdout)
    with TemporaryDirectory() as folder:
        table = Path(folder, "u.csv")
        subprocess.run([*map(str, command), "--csv", table], capture_output=True, check=True)
        rows = [line.split(",") for line in table.read_text().splitlines()[1:]]
    picture = PICTURES / f"{number:02}.svg"
    (ROOT / "docs" / picture).write_text(sketch([(float(row[0]), float(row[1])) for row in rows]))
    cells += [f"![The solution of problem {number}]({picture})", str(result["cells"]),
              result["precision"], result["bound"], f"{seconds:.2g} s"]
    return Entry(" | ".join(cells), seconds, result["certified"])


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def main() -> None:
    (ROOT / "docs" / PICTURES).mkdir(exist_ok=True)
    entries = [solve(sys.argv[1], number, eps) for number, eps in HARD_PROBLEMS]
    times = [entry.seconds for entry in entries]
    rows = "".join(f"| {entry.row} |\n" for entry in entries)
    (ROOT / "docs/gallery.md").write_text(f"""\
# Gallery

Cash and Mazzia's {len(entries)} test problems, each at a hard setting and with no other option than

    layerbound solve problems/cash_mazzia_NN.bvp --set eps=EPS --tol {TOLERANCE}

{sum(entry.is_proven for entry in entries)} of them are proven. \
The median time is {statistics.median(times):.2g} s, and the longest {max(times):.2g} s.
Times are processor time for the whole command, on one core of an {processor()}.
A picture shows the first unknown over the whole interval, so a layer is a vertical line in it;
`--plot` draws close-ups. `./dev gallery` writes this page.

| Problem | ε | Solution | Cells | Precision | Proven bound | Time |
|---|---|---|---|---|---|---|
{rows}""", encoding="utf-8")


if __name__ == "__main__":
    main()
