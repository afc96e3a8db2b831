"""`ltca rate`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import ltca
from ltca.cli import terminal
from ltca.output import views
from ltca.support.errors import InputError, at_place
from ltca.support.files import check_writable


class Method(StrEnum):
    C = "C"
    B = "B"


def rate(
    case_file: terminal.CaseFile,
    method: Annotated[
        Method, typer.Option(case_sensitive=False, help="C: table factors. B: factors from the loaded contact.")
    ] = Method.C,
    cross_check: Annotated[
        bool, typer.Option("--cross-check", help="Solve the loaded contact with method C too.")
    ] = False,
    step: Annotated[int | None, typer.Option(min=1, help="List this step's factors, not the least safe one's.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="For report.html and rating.json.")
    ] = None,
    as_json: terminal.AsJson = False,
    check: Annotated[bool, typer.Option("--check", help="Exit with 1 unless safeties and life are met.")] = False,
) -> None:
    """Rate pitting and root by ISO 10300; a cylindrical pair by DIN 3990 or VDI 2545."""

    case = ltca.load_case(case_file)
    if output is not None:
        check_writable(output)
    with terminal.progress() as progress, at_place(case_file):
        result = ltca.rate(case, method.value, cross_check, progress)
    if step is not None and step > len(result.loads):
        raise InputError(f"--step: the case has {len(result.loads)} load steps. Choose one of them.")
    if output is not None:
        ltca.save_rating(result, output, step)
    view = views.rating_view(result, None if step is None else step - 1)
    terminal.show(view, as_json, terminal.report_note(output), check)
