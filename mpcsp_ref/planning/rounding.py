"""From fractions of sheets to whole ones, in one step; and how many pieces of an item are worth cutting at all."""

from collections.abc import Sequence
from math import ceil, floor, inf
from typing import TypeAlias

from mpcsp_ref.model.numbers import Exact
from mpcsp_ref.planning.master import Master
from mpcsp_ref.planning.plans import Batch, Plan, plan_of

Needs: TypeAlias = dict[int, tuple[float, ...]]
"""For each period, the most pieces of each item that are worth cutting in it: a whole number, or infinity."""


def needs_of(master: Master) -> Needs:
    """A period needs its demand, and what it may stock for the next. Surplus is needed only as it saves waste."""
    later = [inf if master.instance.costs.waste else 0] * len(master.instance.items)
    needs = {}
    for t in reversed(master.periods):
        for i, wanted in enumerate(later):
            row = master.item_row(i, t)
            due, cap = master.program.rows[row].lower, master.program.variables[row].upper
            stocked = wanted if cap is None else min(int(cap), wanted)
            later[i] = inf if stocked == inf else max(0, int(due or 0) + stocked)
        needs[t] = tuple(later)
    return needs


def rounded_up(master: Master, values: Sequence[Exact], fixed: tuple[Batch, ...] = ()) -> Plan | None:
    """Round cuts up and item stocks down, and leave out the extra pieces. It works unless the sheets run out."""
    program, items, first_cut = master.program, len(master.instance.items), master.first_cut
    whole: list[Exact] = [0 if j < first_cut else ceil(value) for j, value in enumerate(values)]
    short = [row.lower or 0 for row in program.rows]

    def settle(j: int, value: Exact) -> None:
        whole[j] = value
        for row, entry in program.variables[j].entries if value else ():
            short[row] -= entry * value

    for j in range(first_cut, len(whole)):
        settle(j, whole[j])
    for t in master.periods:
        for i in range(items):
            settle(row := master.item_row(i, t), floor(values[row]))
            settle(master.left_out(i, t), -short[row])
        for k, sheet in enumerate(master.instance.sheets):
            if short[row := master.sheet_row(k, t)] < 0 and sheet.supply is not None:
                return None
            settle(row, short[row])
    return plan_of(master, whole, fixed)
