"""The exposure classes that have a source, each as the random parameters of its corrosion law."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..reliability import Distribution, Gamma, Lognormal, Normal, Weibull
from ..reliability.bounded import Beta

Exposure = Mapping[str, Any]  # as a case file holds it: a word, numbers, and a mapping of parameters

_KINDS: dict[str, Callable[..., Distribution]] = {
    "normal": Normal,
    "lognormal": Lognormal,
    "gamma": Gamma,
    "weibull": Weibull,
    "beta": Beta,
}


class Parameter(NamedTuple):
    label: str
    unit: str
    distribution: str
    limits: tuple[float, float]  # of the mean
    mean: float
    std: float
    source: str

    def edited(self, mean: float | None = None, std: float | None = None) -> "Parameter":
        """A skewed parameter that is given a new mean alone keeps its coefficient of variation."""
        mean = self.mean if mean is None else mean
        if std is None:
            std = self.std * mean / self.mean if self.distribution in ("gamma", "weibull") else self.std
        return self._replace(mean=mean, std=std, source="Entered by the user")

    @property
    def variable(self) -> Distribution:
        return _KINDS[self.distribution](self.mean, std=self.std)


class ExposureClass(NamedTuple):
    label: str
    agent: str  # "carbonation" or "chloride"
    rate: tuple[float, float]  # µm of radius a year: mean and standard deviation
    site: dict[str, tuple[float, float]]  # the same for the parameters that depend on the class


def _sea(label: str, rate: tuple[float, float], *site: tuple[float, float]) -> ExposureClass:
    names = ("surface", "surface_error", "environment", "ageing")
    return ExposureClass(label, "chloride", rate, dict(zip(names, site, strict=True)))


CLASSES = {
    "XC3": ExposureClass("Carbonation, sheltered from rain", "carbonation", (2, 3), {"driving_rain": (0, 0)}),
    "XC4": ExposureClass("Carbonation, exposed to rain", "carbonation", (5, 7), {"driving_rain": (0.1, 0)}),
    "XS1": _sea("Sea air", (30, 40), (2.565, 0.356), (0, 0.405), (0.676, 0.114), (0.65, 0.07)),
    "XS2": _sea("Under the sea", (4, 7), (10.348, 0.714), (0, 0.58), (1.325, 0.223), (0.30, 0.05)),
    "XS3": _sea("Sea, tidal zone", (50, 100), (7.758, 1.36), (0, 1.105), (0.92, 0.155), (0.37, 0.07)),
    "XS3-splash": _sea("Sea, splash zone", (30, 40), (7.758, 1.36), (0, 1.105), (0.265, 0.045), (0.37, 0.07)),
}
# For Portland cement, by water/cement ratio.
TESTED_RATIOS = {"chloride": (0.40, 0.45, 0.50), "carbonation": (0.40, 0.45, 0.50, 0.55, 0.60)}
_DIFFUSION, _DIFFUSION_COV = (221, 316, 473), (25.4 / 221, 32.5 / 316, 43.2 / 473)  # mm²/year
_INVERSE_RESISTANCE = (3.1, 5.2, 6.8, 9.8, 13.4)  # 10⁻¹¹ (m²/s)/(kg/m³)


def parameters_of(exposure: Exposure) -> dict[str, Parameter]:
    """Every parameter of the class's law, with the user's changes."""
    kind, cover = CLASSES[exposure["class"]], exposure["cover"]
    law = _chloride if kind.agent == "chloride" else _carbonation
    rows = {
        "cover": Parameter("Cover as built", "mm", "lognormal", (5, 300), cover, cover / 5, "Enright and Frangopol"),
        **law(exposure["w_c"], kind.site),
        "rate": Parameter("Loss of radius", "µm/year", "weibull", (0, 2000), *kind.rate, "fib Model Code 2020"),
    }
    edits = exposure.get("parameters", {})
    return {name: row.edited(**edits[name]) if name in edits else row for name, row in rows.items()}


def _by_ratio(w_c: float, ratios: tuple[float, ...], values: tuple[float, ...]) -> float:
    """Geometric interpolation; past the ends, the trend of the whole table."""
    logs, inside = np.log(values), np.clip(w_c, ratios[0], ratios[-1])
    trend = (logs[-1] - logs[0]) / (ratios[-1] - ratios[0])
    return float(np.exp(np.interp(inside, ratios, logs) + trend * (w_c - inside)))


# fmt: off
def _chloride(w_c: float, site: Mapping[str, tuple[float, float]]) -> dict[str, Parameter]:
    ratios, source = TESTED_RATIOS["chloride"], "DuraCrete"
    diffusion = _by_ratio(w_c, ratios, _DIFFUSION)
    spread = diffusion * float(np.interp(w_c, ratios, _DIFFUSION_COV))
    return {
        "diffusion": Parameter("Diffusion at 28 days D_0", "mm²/year", "normal", (1, 1e4), diffusion, spread, source),
        "ageing": Parameter("Ageing exponent n", "", "beta", (0, 0.9), *site["ageing"], source),
        "environment": Parameter("Environment factor k_e", "", "gamma", (0.01, 10), *site["environment"], source),
        "test_method": Parameter("Test-method factor k_t", "", "normal", (0.1, 10), 0.832, 0.024, source),
        "curing": Parameter("Curing factor k_c", "", "normal", (0.1, 10), 1, 0, f"{source}, 7 days' curing"),
        "surface": Parameter("Surface chloride ÷ w/c", "% of binder", "normal", (0, 50), *site["surface"], source),
        "surface_error": Parameter("Surface chloride, error", "% of binder", "normal", (-10, 10),
                                   *site["surface_error"], source),
        "critical": Parameter("Critical chloride", "% of binder", "normal", (0.01, 10), 0.48, 0.15, source),
    }


def _carbonation(w_c: float, site: Mapping[str, tuple[float, float]]) -> dict[str, Parameter]:
    source, assumed = "fib Bulletin 34", "Assumption: give the site's"
    inverse = _by_ratio(w_c, TESTED_RATIOS["carbonation"], _INVERSE_RESISTANCE)
    return {
        "inverse_resistance": Parameter("Inverse carbonation resistance", "10⁻¹¹ m⁵/(s·kg)", "normal", (0.1, 500),
                                        inverse, 0.69 * inverse**0.78, source),
        "test_method": Parameter("Test-method factor k_t", "", "normal", (0.1, 10), 1.25, 0.35, source),
        "test_error": Parameter("Test-method error", "(mm²/year)/(kg/m³)", "normal", (0, 5000), 315.5, 48, source),
        "co2": Parameter("Carbon dioxide in the air", "g/m³", "normal", (0.1, 100), 0.82, 0.1, source),
        "humidity": Parameter("Relative humidity", "%", "normal", (20, 100), 65, 0, assumed),
        "curing_days": Parameter("Curing", "days", "normal", (1, 365), 7, 0, assumed),
        "curing_exponent": Parameter("Curing exponent b_c", "", "normal", (-2, 0), -0.567, 0.024, source),
        "wet_days": Parameter("Share of days with 2.5 mm of rain", "", "normal", (0, 1), 0.2, 0, assumed),
        "driving_rain": Parameter("Chance of driving rain", "", "normal", (0, 1), *site["driving_rain"], assumed),
        "rain_exponent": Parameter("Rain exponent b_w", "", "normal", (0.01, 2), 0.446, 0.163, source),
    }
# fmt: on
