from .design import DESIGN_NAME as DESIGN_NAME
from .fit import save_material as save_material
from .fit import save_woehler_diagram as save_woehler_diagram
from .spectrum import save_spectrum as save_spectrum
from .studies import BEST_NAME as BEST_NAME
from .studies import CLOSEST_NAME as CLOSEST_NAME
from .studies import save_tca as save_tca
from .studies import save_tolerances as save_tolerances
