"""One passage through a door: what was asked, and what the product claimed."""


class Refused(Exception):
    """The product gave no answer, or missed the tolerance, and said so."""


class Objection(Exception):
    """The product claimed something false, broke a promise of its manual, or crashed."""


def demand(holds, complaint):
    if not holds:
        raise Objection(complaint)


class Visit:
    def __init__(self, dice, problem, product):
        self.dice = dice
        self.problem = problem
        self.product = product
        #: Why a refusal would be in order, if it would.
        self.excuse = problem.excuse
        self.engine = None
        self.transcript = []
        self._claims = []

    def claim(self, judge, *arguments):
        """`judge(truth, *arguments)` is called later, for each solution that may be meant."""
        self._claims.append((judge, arguments))

    def allow_refusal(self, reason):
        self.excuse = self.excuse or reason

    def record_method(self, method):
        self.engine = "general" if method.startswith("upwind") else "convection"

    def hear(self, truths):
        """All claims must hold for one and the same solution."""
        if not self._claims:
            return
        objections = []
        for truth in truths:
            try:
                for judge, arguments in self._claims:
                    judge(truth, *arguments)
                return
            except Objection as objection:
                objections.append(str(objection))
        raise Objection("; or ".join(objections) or f"it was answered, but {self.problem.excuse}")
