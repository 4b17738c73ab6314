"""A study as one SVG: the gain of every instance above, the mean waste below, each beside the paper's figure."""

from collections.abc import Iterator, Sequence
from itertools import count

from attrs import frozen

from mpcsp_ref.model.numbers import decimal
from mpcsp_ref.report.markup import MUTED, Markup, element, svg, text_width
from mpcsp_ref.study.paper import CLASSES, TABLE_2
from mpcsp_ref.study.summary import BASELINES, Summary, gain, summaries
from mpcsp_ref.study.trials import Study, Trial

WIDTH, HEIGHT, LEFT, RIGHT, PLOT = 860, 680, 56, 840, 210
PAPER, SPARE = "#444444", "#c9ced6"
COLOURS = {"multi-period": "#009e73", "lot-for-lot": "#0072b2", "period-by-period": "#d55e00"}


@frozen
class Panel:
    """A plot with a band for each class, and values from 0 to `ticks` times `step`."""

    top: int
    classes: Sequence[int]
    step: float
    ticks: int

    def x(self, paper_class: int, offset: float = 0) -> float:
        return LEFT + (RIGHT - LEFT) * (self.classes.index(paper_class) + 0.5) / len(self.classes) + offset

    def y(self, value: float) -> float:
        return self.top + PLOT * (1 - value / (self.step * self.ticks))


def headline(study: Study) -> str:
    return (
        f"Seed {study.seed!r}, {study.instances} per class, supply factor {decimal(study.supply_factor)}, "
        f"rotation {'on' if study.rotate else 'off'}, surplus {'on' if study.surplus else 'off'}"
    )


def chart(study: Study, trials: Sequence[Trial]) -> str:
    rows = dict(zip(study.classes, summaries(study, trials), strict=False))
    parts = [*_gains(rows, trials), *_wastes(rows), _label(LEFT, HEIGHT - 14, headline(study), fill=MUTED)]
    return svg("Gains and waste in each class, ours beside the paper's", WIDTH, HEIGHT, *parts) + "\n"


def _gains(rows: dict[int, Summary], trials: Sequence[Trial]) -> Iterator[Markup]:
    dots = [(t, baseline, float(gain(t.waste, baseline))) for t in trials if t.waste for baseline in BASELINES]
    panel = _panel(70, rows, [*(value for _, _, value in dots), *(TABLE_2[number].gain for number in rows)])
    key = {"paper": PAPER} | {f"ours, against {baseline}": COLOURS[baseline] for baseline in BASELINES}
    offsets = dict(zip(BASELINES, (0, 27), strict=True))
    yield from _frame(panel, "Gain of multi-period planning, % (dots: instances; bars: means)", key)
    for trial, baseline, value in dots:
        x = panel.x(trial.paper_class, offsets[baseline] + 3 * (trial.number % 5 - 2))
        yield element("circle", cx=x, cy=panel.y(value), r=2.5, fill=COLOURS[baseline], fill_opacity=0.4)
    for number, row in rows.items():
        yield _box(panel.x(number, -27 - 11), panel.y(TABLE_2[number].gain) - 1.5, 22, 3, PAPER)
        for baseline, offset in offsets.items():
            if gains := row.gain[baseline]:
                yield _box(panel.x(number, offset - 11), panel.y(gains.mean) - 1.5, 22, 3, COLOURS[baseline])


def _wastes(rows: dict[int, Summary]) -> Iterator[Markup]:
    key = {"paper, lot-for-lot": PAPER, "spare area: the most possible": SPARE}
    key |= {policy: COLOURS[policy] for policy in reversed(COLOURS)}
    bars = {number: _millions(number, row) for number, row in rows.items()}
    panel = _panel(390, rows, [value for values in bars.values() for value in values])
    yield from _frame(panel, "Mean waste, millions of units of area", key)
    for number, values in bars.items():
        for index, (value, colour) in enumerate(zip(values, key.values(), strict=True)):
            yield _box(panel.x(number, 15 * index - 37), panel.y(value), 14, panel.y(0) - panel.y(value), colour)


def _millions(paper_class: int, row: Summary) -> list[float]:
    ours = [row.spare_area, *(row.waste[policy] for policy in reversed(COLOURS))]
    return [area / 1e6 for area in (TABLE_2[paper_class].lot_for_lot, *(each.mean if each else 0 for each in ours))]


def _panel(top: int, rows: dict[int, Summary], values: list[float]) -> Panel:
    steps = (digit * 10.0**power for power in count(-2) for digit in (1, 2, 5))
    step = next(step for step in steps if 6 * step > max(values))
    return Panel(top, list(rows), step, int(max(values) / step) + 1)


def _frame(panel: Panel, title: str, key: dict[str, str]) -> Iterator[Markup]:
    yield _label(LEFT, panel.top - 42, title, font_size=15, font_weight="bold")
    x: float = LEFT
    for name, colour in key.items():
        yield _box(x, panel.top - 28, 11, 11, colour)
        yield _label(x + 16, panel.top - 18, name)
        x += 24 + text_width(name, 12)
    for value in (tick * panel.step for tick in range(panel.ticks + 1)):
        yield _box(LEFT, panel.y(value) - 0.5, RIGHT - LEFT, 1, "#e6e6e6" if value else "#888")
        yield _label(LEFT - 8, panel.y(value) + 4, f"{value:g}", text_anchor="end")
    for number in panel.classes:
        x_middle, size = panel.x(number), f"T = {CLASSES[number].periods}, m = {CLASSES[number].items}"
        yield _label(x_middle, panel.y(0) + 18, f"class {number}", text_anchor="middle")
        yield _label(x_middle, panel.y(0) + 33, size, text_anchor="middle", font_size=10, fill=MUTED)


def _box(x: float, y: float, width: float, height: float, colour: str) -> Markup:
    return element("rect", x=x, y=y, width=width, height=height, fill=colour)


def _label(x: float, y: float, text: str, **style: str | float) -> Markup:
    return element("text", text, x=x, y=y, **style)
