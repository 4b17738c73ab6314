"""What the judge says. Each claim in an answer ends up verified, violated or undecided."""

from collections.abc import Iterable

from attrs import frozen

from mpcsp_ref.checker.violation import Violation, violation
from mpcsp_ref.model.instance import Policy


@frozen
class Verdict:
    """True if it is `ok`, so `assert check(instance, solution)` means what it says."""

    violations: tuple[Violation, ...] = ()
    """What is wrong, each with a `kind`, a `message` and a `witness`."""
    verified: tuple[str, ...] = ()
    """What was found to be true, in words."""
    undecided: tuple[str, ...] = ()
    """What could be neither confirmed nor refuted, in words."""
    policy: Policy | None = None
    """The policy under which a solution was judged. None for any other kind of answer."""
    integer: bool | None = None
    """Whether it was judged as a plan in whole sheets, or as the LP's."""
    unread: tuple[str, ...] = ()
    """The keys of the answer that were passed over. The verdict says nothing of what they hold."""

    @property
    def ok(self) -> bool:
        return not self.violations and not self.undecided

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        lines = [f"wrong ({found.kind}): {found.message}" for found in self.violations]
        lines += [f"undecided: {claim}" for claim in self.undecided]
        lines += [f"verified: {claim}" for claim in self.verified]
        if self.policy is not None:
            lines.append(f"judged as: {self.policy}, {'integer (whole sheets)' if self.integer else 'LP'}")
        if self.unread:
            lines.append(f"not read: {', '.join(map(repr, self.unread))}")
        return "\n".join(lines)


def wrong(kind: str, message: str, **witness: object) -> Verdict:
    return Verdict(violations=(violation(kind, message, **witness),))


def verified(claim: str) -> Verdict:
    return Verdict(verified=(claim,))


def undecided(claim: str) -> Verdict:
    return Verdict(undecided=(claim,))


def unless(violations: Iterable[Violation], claim: str) -> Verdict:
    """The claim is verified unless there are violations."""
    found = tuple(violations)
    return Verdict(violations=found) if found else verified(claim)


def in_turn(parts: Iterable[Verdict]) -> Verdict:
    """All the parts as one, up to the first that is wrong. So a generator of parts may rely on what it has yielded."""
    confirmed: list[str] = []
    still_open: list[str] = []
    for part in parts:
        confirmed += part.verified
        still_open += part.undecided
        if part.violations:
            return Verdict(part.violations, tuple(confirmed), tuple(still_open))
    return Verdict((), tuple(confirmed), tuple(still_open))
