"""COLNEW on a problem of the test set, through the program colnew_on_test_set."""
import subprocess

from runs import Reference, Run, best_for

MOST_SECONDS = 600  # the search limits its own work, so this only ends a program that hangs


def colnew_runs(program: str, number: int, eps: str, efforts: dict[float, int],
                reference: Reference) -> dict[float, Run]:
    """`efforts` has, for each tolerance, the number of calls of f for each stage of the search."""
    values = "".join(f"{x:.17g} {u:.17g}\n" for x, u in zip(reference.x, reference.u))
    searches = [str(word) for pair in efforts.items() for word in pair]
    output = subprocess.run([program, str(number), eps, *searches], input=values, text=True,
                            stdout=subprocess.PIPE, check=True, timeout=MOST_SECONDS).stdout
    rows = (line.split(",") for line in output.splitlines())
    found = {float(tolerance): Run(float(seconds), float(error), settings)
             for tolerance, seconds, error, settings in rows}
    return {tolerance: best_for(found.items(), tolerance) for tolerance in efforts}
