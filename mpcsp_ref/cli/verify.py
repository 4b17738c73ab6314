"""`verify INSTANCE SOLUTION PROOF`: check a whole-sheet answer against its proof, with no trust in any solver."""

from argparse import ArgumentParser, Namespace

from mpcsp_ref.cli import exits
from mpcsp_ref.cli.check import add_answer_arguments, load_answer, print_verdict
from mpcsp_ref.cli.inputs import limits_of, load_instance
from mpcsp_ref.formats.loading import read_proof
from mpcsp_ref.judge.proofs import verify
from mpcsp_ref.model.errors import InvalidInput


def configure(parser: ArgumentParser) -> None:
    add_answer_arguments(parser)
    parser.add_argument(
        "proof", metavar="PROOF", help="as `solve --integer --proof` writes it, or - for standard input"
    )


def execute(options: Namespace) -> int:
    if [options.instance, options.solution, options.proof].count("-") > 1:
        raise InvalidInput("only one of the instance, the solution and the proof can be standard input")
    instance, limits = load_instance(options), limits_of(options)
    solution, proof = load_answer(options, instance), read_proof(options.proof, limits=limits)
    verdict = verify(instance, solution, proof, tolerance=options.tolerance, limits=limits)
    headline = (
        "The proof shows the solution's claim." if verdict.ok else "The proof does not show the solution's claim."
    )
    print_verdict(verdict, headline, options.json)
    return exits.OK if verdict.ok else exits.WRONG
