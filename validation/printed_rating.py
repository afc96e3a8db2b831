"""The printed rating of the 8/53 hypoid, with table factors and with those from BECAL's contact."""

import ltca
from ltca.studies.rating.rate import rate_bevel
from validation.evidence import Comparison, Row
from validation.pairs import changed

_SHARED = ("sigma_H0", "sigma_H")
_COLUMNS = {
    "C": {
        "sigma_H0": (1850.749,),
        "sigma_H": (2377.330,),
        "sigma_HP": (2281.617, 2281.617),
        "S_H": (0.960, 0.960),
        "sigma_F0": (884.708, 984.672),
        "sigma_F": (1269.364, 1412.791),
        "sigma_FP": (1673.460, 2098.104),
        "S_F": (1.318, 1.485),
    },
    "B": {
        "sigma_H0": (1764.907,),
        "sigma_H": (2153.982,),
        "S_H": (1.059, 1.059),
        "sigma_F0": (816.234, 908.461),
        "sigma_F": (1362.756, 1315.294),
        "S_F": (1.228, 1.595),
    },
}


def compare() -> Comparison:
    case = ltca.example("hypoid-8-53-overload")
    factors = {"K_Hbeta": 1.49, "pinion": {"K_Fbeta": 1.67}, "wheel": {"K_Fbeta": 1.45}}
    tabled, given = (
        rate_bevel(each).loads[0]
        for each in (case, changed(case, rating={"effective_face_width": 0.9, "factors": factors}))
    )
    rows = [
        Row("C: K_Hbeta", tabled.factors["K_Hbeta"], 1.65, 0.1),
        Row("C: K_Fbeta", tabled.pinion.factors["K_Fbeta"], 1.435, 0.1),
        Row("C: rho_F, pinion", tabled.pinion.form.fillet_radius, 2.760, 0.1),
        Row("C: rho_F, wheel", tabled.wheel.form.fillet_radius, 1.969, 0.1),
        Row("B: Y_BS", given.factors["Y_BS"], 2.06, 0.3),
    ]
    for column, rating, tolerance in (("C", tabled, 0.1), ("B", given, 0.3)):
        for name, printed in _COLUMNS[column].items():
            owners = {"": rating} if name in _SHARED else {", pinion": rating.pinion, ", wheel": rating.wheel}
            rows += [
                Row(f"{column}: {name}{label}", getattr(owner, name), value, tolerance)
                for (label, owner), value in zip(owners.items(), printed, strict=True)
            ]
    reference = (
        'J. Thomas, "ISO Normung Kegelräder", prints this rating. Method C has the factors from the tables, and '
        "method B those from the program BECAL. Several inputs were inferred from these results, which makes this a "
        "weaker proof than the next."
    )
    return Comparison(
        "Rating of the 8/53 hypoid", "published calculation", reference, "B's factors are printed rounded.", rows
    )
