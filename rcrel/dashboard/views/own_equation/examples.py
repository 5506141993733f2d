"""Problems to start from."""

from rcrel.equation.document import Document, whole_document
from rcrel.studies import form_bs8110, fosm_sensitivity


def _random(distribution: str, mean: float, cov: float) -> dict[str, object]:
    return {"distribution": distribution, "mean": mean, "cov": cov}


def _of_study_1() -> dict[str, object]:
    means, covs = fosm_sensitivity.moments("flexure", fosm_sensitivity.STUDY.defaults)
    return {name: _random("normal", float(f"{mean:.6g}"), covs[name]) for name, mean in means.items()}


def _of_study_3(*names: str) -> dict[str, object]:
    rows = {name: form_bs8110.TABLE_1[name][2:] for name in names}
    return {name: _random("gamma" if name == "qk" else "normal", *row) for name, row in rows.items()}


_EXAMPLES: list[Document] = [
    {
        "name": "R − S",
        "resistance": "R",
        "load": "S",
        "variables": {"R": _random("lognormal", 300, 0.1), "S": _random("gumbel", 130, 0.2)},
    },
    {
        "name": "Study 1: flexure, equation 20",
        "resistance": "(As*fy*d - 0.77*(As*fy)^2/(b*fck)) / 1e6",
        "load": "M",
        "unit": "kN·m",
        "variables": _of_study_1(),
        "method": "fosm",
    },
    {
        "name": "Study 3: bending steel, equation 10",
        "resistance": "0.8265*fy*As*d / 1e6",
        "load": "w = (1.4*a + 1.6)*qk  # a is gk/qk\nw*L^2/8",
        "unit": "kN·m",
        "variables": _of_study_3("fy", "As", "d", "qk", "L") | {"a": 0.2},
    },
    {
        "name": "Crack width: an illustration, with assumed statistics",
        "resistance": "w_lim",
        "load": "# After EN 1992-1-1:2004, 7.3.4\n"
        "d = h - c - φ/2;  ρ = As/(2.5*b*(h - d))\n"
        "σ_s = 1e6*M/(0.87*d*As)\n"
        "ε = max(σ_s - 0.4*f_ct*(1/ρ + 6), 0.6*σ_s)/200000\n"
        "w = θ*(3.4*c + 0.17*φ/ρ)*ε",
        "unit": "mm",
        "variables": {
            **{"w_lim": 0.3, "As": 1257, "b": 300, "h": 550, "φ": 20},
            "M": _random("gumbel", 115, 0.12),
            "f_ct": _random("lognormal", 2.9, 0.2),
            "c": _random("normal", 40, 0.12),
            "θ": _random("lognormal", 0.8, 0.3),
        },
        "target": 1.5,
    },
]
EXAMPLES = {each["name"]: whole_document({"format": 1, **each}) for each in _EXAMPLES}
