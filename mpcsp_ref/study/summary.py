"""A study's figures for each class. The optima are exact; their statistics are for people, and are floats."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import mean, median, stdev

from attrs import frozen

from mpcsp_ref.model.instance import POLICIES, Instance
from mpcsp_ref.model.numbers import Exact, quotient
from mpcsp_ref.study.paper import CLASSES, TABLE_2, TABLE_2_MEAN, Printed
from mpcsp_ref.study.trials import Study, Trial

BASELINES = POLICIES[1:]


@frozen
class Spread:
    mean: float
    deviation: float | None
    """The sample standard deviation, which one value does not have."""
    least: float
    median: float
    most: float


@frozen
class Summary:
    """One class, or all that were run."""

    label: str
    paper: Printed | None
    """The row of Table 2 that covers the same classes, if one does."""
    trials: int
    kept: int
    first_feasible: int
    """The trials whose first draw had a multi-period plan."""
    rejected: Mapping[str, int]
    """Draws, by the first policy that was infeasible."""
    waste: Mapping[str, Spread | None]
    gain: Mapping[str, Spread | None]
    """In per cent, against each baseline."""
    spare_area: Spread | None
    """Over every draw, kept or rejected."""


def gain(waste: Mapping[str, Exact], baseline: str) -> Exact:
    """The part of the baseline's waste that multi-period planning saves, in per cent. Of none, it saves none."""
    return waste[baseline] and quotient(100 * (waste[baseline] - waste["multi-period"]), waste[baseline])


def spare_area(instance: Instance) -> Exact:
    """The area supplied less the area demanded. Waste is area cut less area of pieces, so no plan wastes more."""
    supplied = sum(sheet.area * sum(sheet.supply or ()) for sheet in instance.sheets)
    return supplied - sum(item.area * sum(item.demand) for item in instance.items)


def summaries(study: Study, trials: Sequence[Trial]) -> list[Summary]:
    """One for each class, and last one for them all."""
    spare = {trial: _spare_areas(study, trial) for trial in trials}
    rows = [
        _summary(str(number), TABLE_2[number], {t: areas for t, areas in spare.items() if t.paper_class == number})
        for number in study.classes
    ]
    return [*rows, _summary("all", TABLE_2_MEAN if study.classes == tuple(CLASSES) else None, spare)]


def _spare_areas(study: Study, trial: Trial) -> list[Exact]:
    return [spare_area(study.instance(*trial.place, draw)) for draw in range(1, trial.draws + 1)]


def _summary(label: str, paper: Printed | None, trials: Mapping[Trial, list[Exact]]) -> Summary:
    kept = [trial.waste for trial in trials if trial.waste is not None]
    return Summary(
        label,
        paper,
        trials=len(trials),
        kept=len(kept),
        first_feasible=sum(trial.rejected[:1] != ("multi-period",) for trial in trials),
        rejected={policy: sum(trial.rejected.count(policy) for trial in trials) for policy in POLICIES},
        waste={policy: _spread(waste[policy] for waste in kept) for policy in POLICIES},
        gain={baseline: _spread(gain(waste, baseline) for waste in kept) for baseline in BASELINES},
        spare_area=_spread(area for areas in trials.values() for area in areas),
    )


def _spread(numbers: Iterable[Exact]) -> Spread | None:
    if not (values := [float(number) for number in numbers]):
        return None
    return Spread(mean(values), stdev(values) if len(values) > 1 else None, min(values), median(values), max(values))
