"""A study's results as tables for people, and as CSV and JSON with every optimum exact."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeAlias

from attrs import asdict

from mpcsp_ref.formats.json_text import json_text
from mpcsp_ref.model import fields as f
from mpcsp_ref.model.instance import POLICIES
from mpcsp_ref.study.chart import chart, headline
from mpcsp_ref.study.paper import CLASSES
from mpcsp_ref.study.summary import BASELINES, Spread, Summary, gain, spare_area, summaries
from mpcsp_ref.study.trials import Study, Trial

STUDY_FORMAT = "mpcsp-study/1"

Form: TypeAlias = Literal["text", "csv", "json", "svg"]


def render(study: Study, trials: Iterable[Trial], form: Form = "text") -> str:
    """The whole text of a report on the trials, whatever order they come in."""
    forms = {"text": _text, "csv": _csv, "json": _json, "svg": chart}
    return forms[f.one_of(*forms)(form, "form")](study, sorted(trials, key=lambda trial: trial.place))


def _text(study: Study, trials: Sequence[Trial]) -> str:
    rows = summaries(study, trials)
    surplus = (
        "Pieces that nobody ordered may fill gaps, and are not waste; --no-surplus forbids them."
        if study.surplus
        else "Only pieces that were ordered are cut."
    )
    parts = [
        f"{headline(study)}.\n{surplus}",
        "Mean waste: the paper's Table 2, and our exact LP optima.",
        _table([{"Class": row.label} | _waste_cells(row) for row in rows]),
        "Gain of multi-period, in % of a baseline's waste: mean ± standard deviation (least to most).",
        _table([{"Class": row.label} | _gain_cells(row) for row in rows]),
        "Draws. A rejected one counts under the first policy that is infeasible.",
        _table([{"Class": row.label} | _draw_cells(row) for row in rows]),
        "Spare area, supplied less demanded, over all draws. No plan can waste more than its draw has.",
        _table([{"Class": row.label} | _spare_cells(row) for row in rows[:-1]]),
    ]
    return "\n\n".join(parts) + "\n"


def _waste_cells(row: Summary) -> dict[str, str]:
    ours = {policy.capitalize(): _mean_area(row.waste[policy]) for policy in reversed(POLICIES)}
    return {
        "Paper: lot-for-lot": _area(row.paper.lot_for_lot if row.paper else None),
        "Paper: multi-period": _area(row.paper.multi_period if row.paper else None),
    } | ours


def _gain_cells(row: Summary) -> dict[str, str]:
    ours = {f"Against {baseline}": _gains(row.gain[baseline]) for baseline in BASELINES}
    return {"Paper": f"{row.paper.gain:.2f}" if row.paper else "-"} | ours


def _draw_cells(row: Summary) -> dict[str, str]:
    return {
        "First draw feasible": f"{row.first_feasible} of {row.trials}",
        "Kept": str(row.kept),
        "Rejected": str(sum(row.rejected.values())),
    } | {policy.capitalize(): str(row.rejected[policy]) for policy in POLICIES}


def _spare_cells(row: Summary) -> dict[str, str]:
    spare, printed = row.spare_area, row.paper.lot_for_lot if row.paper else None
    return {
        "Mean": _mean_area(spare),
        "Standard deviation": _area(spare.deviation if spare else None),
        "Most": _area(spare.most if spare else None),
        "Paper's lot-for-lot waste / mean": f"{printed / spare.mean:.2f}" if printed and spare and spare.mean else "-",
    }


def _area(value: float | None) -> str:
    return "-" if value is None else f"{value:,.0f}"


def _mean_area(areas: Spread | None) -> str:
    return _area(areas.mean if areas else None)


def _gains(gains: Spread | None) -> str:
    if gains is None:
        return "-"
    if gains.deviation is None:
        return f"{gains.mean:.2f}"
    return f"{gains.mean:.2f} ± {gains.deviation:.2f} ({gains.least:.2f} to {gains.most:.2f})"


def _table(rows: list[dict[str, str]]) -> str:
    """Markdown that also lines up on a terminal."""
    widths = {head: max(len(head), *(len(row[head]) for row in rows)) for head in rows[0]}
    lines = [{head: head for head in widths}, {head: "-" * (width - 1) + ":" for head, width in widths.items()}, *rows]
    return "\n".join("| " + " | ".join(line[head].rjust(widths[head]) for head in widths) + " |" for line in lines)


def _record(study: Study, trial: Trial) -> dict[str, Any]:
    """What is said of the kept draw is None where the trial gave up."""
    kept, waste = (*trial.place, trial.draws), trial.waste
    return (
        {"class": trial.paper_class, "number": trial.number, **CLASSES[trial.paper_class]._asdict()}
        | {"draws": trial.draws}
        | {f"rejected_{policy}": trial.rejected.count(policy) for policy in POLICIES}
        | {"spare_area": waste and spare_area(study.instance(*kept))}
        | {f"waste_{policy}": waste and float(waste[policy]) for policy in POLICIES}
        | {f"gain_{baseline}": waste and float(gain(waste, baseline)) for baseline in BASELINES}
        | {f"exact_{policy}": waste and waste[policy] for policy in POLICIES}
    )


def _csv(study: Study, trials: Sequence[Trial]) -> str:
    records, text = [_record(study, trial) for trial in trials], io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([*records[:1], *(record.values() for record in records)])
    return text.getvalue()


def _json(study: Study, trials: Sequence[Trial]) -> str:
    rows = [asdict(row) | {"paper": row.paper and row.paper._asdict()} for row in summaries(study, trials)]
    records = [_record(study, trial) for trial in trials]
    return json_text({"format": STUDY_FORMAT, "study": study, "summary": rows, "trials": records})
