"""Five published studies, recomputed with the product's own solver."""

import pandas as pd

from . import doubly_reinforced, form_bs8110, fosm_sensitivity, monte_carlo_flexure, shear_ranking
from .base import Study, comparison_table

STUDIES: dict[int, Study] = {
    1: fosm_sensitivity.STUDY,
    2: doubly_reinforced.STUDY,
    3: form_bs8110.STUDY,
    4: monte_carlo_flexure.STUDY,
    5: shear_ranking.STUDY,
}


def verification() -> pd.DataFrame:
    """Every published value beside the computed one, under each study's own assumptions."""
    parts = [
        comparison_table(study.compare(study.defaults)).assign(study=number, study_status=study.status)
        for number, study in STUDIES.items()
    ]
    table = pd.concat(parts, ignore_index=True)
    return table[["study", *table.columns.drop("study")]]
