"""The report of a load spectrum."""

from collections.abc import Mapping
from dataclasses import replace

from ltca.loads.classing import DAMAGE_EXPONENT, equivalent_torque
from ltca.loads.spectrum import Spectrum
from ltca.output.report.first_page import Opening
from ltca.output.report.page import Report
from ltca.output.report.run import run_report
from ltca.output.report.variants import own_section
from ltca.output.views.spectrum import damage_shares, spectrum_view
from ltca.studies.life.run import RunResult
from ltca.support.text import figure, printable

_COUNTING = {
    "revolutions": "Each revolution of the pinion loads a tooth once, with the torque of that moment.",
    "rainflow": "Each revolution of the pinion loads a tooth once, and rainflow counting gives the reversals.",
    "table": "The steps are taken as the table gives them.",
}


def spectrum_report(found: Spectrum, runs: Mapping[str, RunResult], files: Mapping[str, bytes]) -> Report:
    """`runs` are by the method of counting, and `files` hold the spectrum's figures."""
    run = runs.get(found.method)
    view = spectrum_view(found, runs, every_step=run is None)
    view = replace(view, name=printable(view.name, 200))
    if run is None:
        view = replace(view, verdict=f"{_extent(found)} No pair is given, so there is no verdict.")
        return Report(view, [own_section("The spectrum", view, files)], None, _opening(found))
    report = run_report(run, view.findings)
    assert report.opening is not None
    # The run's own section on loads has that diagram.
    first = own_section("The spectrum", view, {name: each for name, each in files.items() if name != "cumulative.png"})
    opening = replace(report.opening, kind="Life under a load spectrum")
    return Report(
        replace(view, name=f"{run.case.name}: {view.name}".removeprefix(": ")),
        [first, *report.sections],
        run.case,
        opening,
    )


def _extent(found: Spectrum) -> str:
    if found.hours is None:
        return f"Rainflow counts {figure(found.rainflow.total if found.rainflow else 0)} cycles."
    return f"The spectrum has {len(found.steps)} load step{'s' * (len(found.steps) > 1)} over {figure(found.hours)} h."


def _opening(found: Spectrum) -> Opening:
    limits, assumptions = ["A life needs the revolutions, and these are not known."], []
    change = "Give the speed and the time, or --revolutions, to get load steps."
    if found.steps:
        shares, change = (
            damage_shares(found.steps),
            "Add --case with a pair's case file, to get its life and a verdict.",
        )
        worst = int(shares.argmax())
        limits = [
            f"Step {worst + 1}, with {found.steps[worst].torque:.6g} N·m, does {100 * shares[worst]:.0f} % of the "
            f"damage. A constant torque of {figure(equivalent_torque(found.steps))} N·m would do as much as all steps."
        ]
        assumptions = [
            _COUNTING[found.method],
            f"Without a pair, damage is taken as revolutions · torque^{DAMAGE_EXPONENT}, as on a flank.",
        ]
    assumptions.append("The files stand for the whole service. A short log misses the rare high torques.")
    return Opening("Load spectrum", [], limits, assumptions, [change])
