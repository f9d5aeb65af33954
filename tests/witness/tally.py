"""Counts the outcomes, and decides whether the run has passed."""
from collections import Counter, defaultdict

from .cases import FALSE, JUDGED, REFUSED

#: Of the cases that the manual promises to solve, in any family or at any door. A random problem
#: can be nearly singular, so it is not 0.
_MOST_REFUSED_SHARE = 0.05
#: One refusal is no evidence in a row of a few cases.
_SPARE_REFUSALS = 1
_OWED, _UNPAID = "owed", "of them owed"
_COLUMNS = (JUDGED, REFUSED, _UNPAID, FALSE)


class Tally:
    def __init__(self):
        self._tables = {title: defaultdict(Counter) for title in ("family", "door", "engine", "")}

    def add(self, outcome):
        keys = outcome.family, outcome.door, outcome.engine or "not named", "all"
        for table, key in zip(self._tables.values(), keys):
            table[key].update({outcome.verdict: 1, _OWED: outcome.is_owed,
                               _UNPAID: outcome.is_owed and outcome.verdict == REFUSED})

    def failures(self):
        total = self._tables[""]["all"]
        found = [f"{total[FALSE]} false"] if total[FALSE] else []
        for title in ("family", "door", ""):
            found += [f"{key}: {row[_UNPAID]} of {row[_OWED]} that should be solved are refused"
                      for key, row in self._tables[title].items()
                      if row[_UNPAID] > _SPARE_REFUSALS + _MOST_REFUSED_SHARE * row[_OWED]]
        return found

    def __str__(self):
        lines = []
        for title, table in self._tables.items():
            lines += ["", f"{title:<30}" + "".join(f"{column:>14}" for column in _COLUMNS)]
            lines += [f"{key:<30}" + "".join(f"{row[column]:>14}" for column in _COLUMNS)
                      for key, row in sorted(table.items())]
        return "\n".join(lines)
