"""Packers to test the tests with. Each takes an instance of the packer profile, and returns a solution as JSON."""

import json
from functools import partial

from attrs import evolve

from mpcsp_ref.conformance.packers.profile import sheets_by_area
from mpcsp_ref.conformance.program import Reply
from mpcsp_ref.conformance.protocol import request_from_json


def as_program(packer):
    return lambda text: Reply(json.dumps(packer(request_from_json(json.loads(text)).instance)).encode())


def answer(instance, layouts):
    """A layout is a list of (item's name, x, y, rotated)."""
    sheets = [[dict(zip(("item", "x", "y", "rotated"), piece, strict=True)) for piece in layout] for layout in layouts]
    patterns = [{"sheet": instance.sheets[0].name, "uses": [1], "pieces": pieces} for pieces in sheets]
    return {"status": "feasible", "objective": len(patterns), "patterns": patterns}


def shelves(instance, overhang=0):
    """An honest first-fit packer, with shelves of one height each, which obey any stage rule. It may `overhang`."""
    cutting, sheet = instance.cutting, instance.sheets[0]
    step = -1 if cutting.first_cut == "x" else 1
    length, width = (sheet.length - cutting.trim, sheet.width - cutting.trim)[::step]
    pieces = []
    for item in instance.items:
        along, across = (item.length, item.width)[::step]
        turned = along + cutting.trim > length or across + cutting.trim > width
        pieces += [(along, across, item.name, turned) if turned else (across, along, item.name, turned)] * item.demand[
            0
        ]
    layouts, tops, rows = [], [], []
    for height, along, name, turned in sorted(pieces, reverse=True):
        suited = (row for row in rows if row["height"] == height or not cutting.exact)
        row = next((row for row in suited if row["end"] + along <= length + overhang), None)
        if row is None:
            index = next((k for k, top in enumerate(tops) if top + height <= width + overhang), len(tops))
            if index == len(tops):
                layouts.append([])
                tops.append(cutting.trim)
            row = {"sheet": index, "level": tops[index], "height": height, "end": cutting.trim}
            rows.append(row)
            tops[index] += height + cutting.kerf
        layouts[row["sheet"]].append((name, *(row["end"], row["level"])[::step], turned))
        row["end"] += along + cutting.kerf
    return answer(instance, layouts)


def rectpack(algorithm, **options):
    """That library's packer of this name."""

    def packer(instance):
        import rectpack

        method = partial(getattr(rectpack, algorithm), **options)
        packing = rectpack.newPacker(pack_algo=method, rotation=instance.items[0].rotate)
        packing.add_bin(instance.sheets[0].length, instance.sheets[0].width, count=float("inf"))
        for item in instance.items:
            for _ in range(item.demand[0]):
                packing.add_rect(item.length, item.width, item)
        packing.pack()
        return answer(instance, [[(r.rid.name, r.x, r.y, r.width != r.rid.length) for r in sheet] for sheet in packing])

    return packer


def boasting(packer):
    return lambda instance: packer(instance) | {"status": "optimal"}


def misreading_rules(**changes):
    return lambda instance: shelves(evolve(instance, cutting=evolve(instance.cutting, **changes)))


def one_of_each(instance):
    return shelves(evolve(instance, items=[evolve(item, demand=[1]) for item in instance.items]))


def by_size(instance):
    return shelves(evolve(instance, items={(item.length, item.width): item for item in instance.items}.values()))


def never_turning(instance):
    sheet, trim = instance.sheets[0], instance.cutting.trim
    if any(item.length > sheet.length - 2 * trim or item.width > sheet.width - 2 * trim for item in instance.items):
        return {"status": "infeasible"}
    return shelves(instance)


PLANTED_PACKERS = {
    "not-guillotine": rectpack("MaxRectsBssf"),
    "joined-offcuts": rectpack("GuillotineBssfMaxas"),
    "first-fit": boasting(shelves),
    "one-unit-over": lambda instance: shelves(instance, overhang=1),
    "area-bound": lambda instance: {"status": "feasible", "objective": sheets_by_area(instance)},
    "demand-ignored": one_of_each,
    "twin-items": by_size,
    "rotation-ignored": never_turning,
    "kerf-ignored": misreading_rules(kerf=0),
    "trim": misreading_rules(trim=0),
    "first-cut": misreading_rules(first_cut="y"),
    "exact-stages": misreading_rules(exact=False),
}
"""One for each flag of the packer vectors."""
