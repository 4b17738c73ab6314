"""Time a solver without its start-up: `in_process.py ours` or `in_process.py peer`.

Reads a JSON list of instances. Writes each one's multi-period optimum, and the seconds that it took from parsed JSON.
"""

import json
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any


def solver(name: str) -> Callable[[dict[str, Any]], Any]:
    if name == "peer":
        import peer

        return lambda instance: peer.solve(instance, "multi-period").get("objective")

    from mpcsp_ref.formats.instance_json import instance_from_json
    from mpcsp_ref.solving import solve

    return lambda instance: solve(instance_from_json(instance)).objective


def main() -> None:
    optimum, results = solver(sys.argv[1]), []
    for instance in json.load(sys.stdin, parse_float=Fraction):
        start = time.perf_counter()
        objective = optimum(instance)
        results.append({"objective": objective, "seconds": time.perf_counter() - start})
    print(json.dumps(results, default=str))


if __name__ == "__main__":
    main()
