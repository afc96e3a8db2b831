"""`ltca compare`"""

from pathlib import Path
from typing import Annotated

import typer

from ltca.cli import terminal
from ltca.support.errors import InputError, at_place
from ltca.support.files import check_writable


def compare(
    case_files: Annotated[list[Path], typer.Argument(metavar="CASE...", help="The variants; or one case to sweep.")],
    sweep: Annotated[
        str | None, terminal.option("KEY=VALUES", "Vary one key, as in ease_off.drive.twist=-20,0,20.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="For the maps and compare.json.")
    ] = None,
    as_json: terminal.AsJson = False,
    check: Annotated[bool, typer.Option("--check", help="Exit with 1 if any variant's life falls short.")] = False,
) -> None:
    """Set variants side by side."""
    import ltca
    from ltca.output.comparison import comparison_summary, comparison_table, comparison_warnings
    from ltca.output.folder import save_comparison
    from ltca.output.tables import left_out

    if sweep is not None and (len(case_files) > 1 or "=" not in sweep):
        raise InputError("--sweep: takes one case, and a key with its values, as in ease_off.drive.twist=-20,0,20.")
    cases = [ltca.load_case(path) for path in case_files]
    if output is not None:
        check_writable(output)
    with terminal.progress() as progress:
        if sweep is None:
            found = ltca.compare(cases, progress)
        else:
            key, _, values = sweep.partition("=")
            found = ltca.sweep(cases[0], key.strip(), [_value(each.strip()) for each in values.split(",")], progress)
        if not found.results and (error := found.variants[0].error):
            with at_place(case_files[0]):
                raise error
        if output is not None:
            save_comparison(found, output)
    if as_json:
        terminal.show_json(comparison_summary(found))
    else:
        terminal.show_tables(cases[0].name, [comparison_table(found)])
        terminal.say(left_out(found.results[0].life))
        terminal.say(f"Maps: {output}" if output else "Add -o DIR for the maps.")
    terminal.warn(comparison_warnings(found))
    if check and not all(each.result and each.result.life.met for each in found.variants):
        raise typer.Exit(terminal.FALLS_SHORT)


def _value(text: str) -> float | int | str | bool:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return {"true": True, "false": False}.get(text.lower(), text)
