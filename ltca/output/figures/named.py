"""The figures of each kind of result, by name: as matplotlib figures, or as PNG files."""

from functools import partial, singledispatch

from matplotlib.figure import Figure

from ltca.geometry.dimensions import Dimensions
from ltca.loads.spectrum import Spectrum
from ltca.output.figures.blanks import blanks_figure
from ltca.output.figures.charts import Drawings
from ltca.output.figures.curves import transmission_error_figure
from ltca.output.figures.fit import woehler_diagram
from ltca.output.figures.maps import tca_sheets, titled_contacts
from ltca.output.figures.mounting import mounting_charts
from ltca.output.figures.rig import rig_drawings
from ltca.output.figures.run import run_charts
from ltca.output.figures.settings import remaining_sheet
from ltca.output.figures.sheet import Sheet
from ltca.output.figures.sheet_figure import sheet_figure
from ltca.output.figures.spectrum import spectrum_charts
from ltca.output.figures.surface_maps import run_sheets
from ltca.output.figures.variants import comparison_sheets, sweep_figure, tolerances_figure, trade_off_figure
from ltca.output.views.optimization import as_comparison
from ltca.studies.design.as_cut.result import DesignResult
from ltca.studies.design.compare import Comparison
from ltca.studies.design.optimize import OptimizeResult
from ltca.studies.design.settings import SettingsResult
from ltca.studies.design.tolerances import ToleranceResult
from ltca.studies.life.run import RunResult
from ltca.studies.pair.kept import kept_dimensions
from ltca.studies.pair.tca import TcaResult
from ltca.studies.rating.cylindrical import CylindricalRating
from ltca.studies.rating.rate import RatingResult
from ltca.studies.rig.campaign import RigResult
from ltca.studies.rig.fit import FitResult


def named_figure(all_drawings: Drawings, name: str) -> Figure:
    drawing = all_drawings[name]
    return sheet_figure(drawing) if isinstance(drawing, Sheet) else drawing()


@singledispatch
def drawings(result: object) -> Drawings:
    """Nothing is drawn yet. A kind of result that is not registered here has no figures."""
    return {}


@drawings.register
def _of_run(result: RunResult) -> Drawings:
    blanks = {} if result.blank.is_cylindrical else drawings(kept_dimensions(result.case, result.blank))
    return {**run_sheets(result), **run_charts(result), **mounting_charts(result), **blanks}


@drawings.register
def _of_rating(result: RatingResult | CylindricalRating) -> Drawings:
    if result.run:
        return drawings(result.run)
    return drawings(kept_dimensions(result.case, result.blank)) if isinstance(result, RatingResult) else {}


@drawings.register
def _of_dimensions(result: Dimensions) -> Drawings:
    return {"blanks": partial(blanks_figure, result)}


@drawings.register
def _of_tca(result: TcaResult) -> Drawings:
    errors = {title: contact.rotation_error for title, contact in titled_contacts(result).items()}
    curves = partial(transmission_error_figure, "Unloaded transmission error", errors)
    return {**tca_sheets(result), "transmission-error": curves}


@drawings.register
def _of_comparison(result: Comparison) -> Drawings:
    if not result.results:
        return {}
    return {**comparison_sheets(result), **({"sweep": partial(sweep_figure, result)} if result.sweep else {})}


@drawings.register
def _of_optimization(result: OptimizeResult) -> Drawings:
    front = {"trade-off": partial(trade_off_figure, result)} if result.trade_off else {}
    return {**comparison_sheets(as_comparison(result)), **front}


@drawings.register
def _of_tolerances(result: ToleranceResult) -> Drawings:
    return {"tolerances": partial(tolerances_figure, result)}


@drawings.register
def _of_design(result: DesignResult) -> Drawings:
    return {**drawings(result.scatter), **drawings(result.scatter.nominal)}


@drawings.register
def _of_settings(result: SettingsResult) -> Drawings:
    return {"remaining": remaining_sheet(result)}


@drawings.register
def _of_fit(result: FitResult) -> Drawings:
    return {"woehler": partial(woehler_diagram, result)}


drawings.register(RigResult, rig_drawings)
drawings.register(Spectrum, spectrum_charts)
