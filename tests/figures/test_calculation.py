"""The typeset calculation, read back from its MathML as a person with a calculator would read it."""

import math
import re
from xml.etree import ElementTree

import pytest

from rcrel.figures import limit_state_tables, units
from rcrel.figures.calculation import sheet_table
from rcrel_core import Beam, Case
from rcrel_core.assessment.analysis import Analysis
from rcrel_core.assessment.states import RANDOM
from rcrel_core.codes import CODES
from rcrel_core.mechanics.member import SUPPORTS
from rcrel_core.mechanics.sheet import Sheet
from rcrel_core.mechanics.spans import TWO_SECTIONS

# In N and mm, from NIST Special Publication 811, appendix B.
SIZES = {"kN": 1e3, "kN·m": 1e6, "kN·m²": 1e9, "in": 25.4, "in²": 645.16, "in³": 16387.06, "in⁴": 416231.4}
SIZES |= {"/in": 1 / 25.4, "kip": 4448.222, "kip·ft": 1355818, "kip/ft": 14.5939, "psi": 0.006894757, "ksi": 6.894757}
FUNCTIONS = {"sqrt": math.sqrt, "log10": math.log10, "ln": math.log, "log": math.log, "exp": math.exp}
PLAIN = str.maketrans("−×⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-*-0123456789", "\u202f, ")


def figure(text):
    return text.replace(" × 10", "e").translate(PLAIN)


def read(node):
    parts = [read(child) for child in node]
    match node.tag:
        case "mn":
            return figure(node.text)
        case "mo":
            return {"−": "-", "×": "*", "=": ""}.get(node.text, node.text)
        case "mfrac":
            return f"(({parts[0]})/({parts[1]}))"
        case "msup":
            return f"{parts[0]}**({parts[1]})"
        case "msqrt":
            return f"sqrt({''.join(parts)})"
        case "mrow" if node[-1].get("class") == "rc-unit":
            return f"({parts[0]}*{SIZES.get(node[-1].text.strip(), 1)})"
    return (node.text or "") + "".join(parts)


def worked_steps(html):
    """Each step's written numbers, and its written result."""
    for row in re.findall("<tr>.*?</tr>", html.replace("<wbr>", "")):
        if len(lines := (cells := ElementTree.fromstring(row)).findall("td/div")) == 2:
            value, unit = re.fullmatch(r"(\S+(?: × \S+)?) ?(.*)", cells[2].text).groups()
            yield read(lines[1]), float(figure(value)) * SIZES.get(unit, 1)


@pytest.mark.parametrize("code", CODES)
def test_the_written_numbers_give_the_written_result(code, random_beams):
    batch, steps = vars(random_beams(list(CODES).index(code), len(SUPPORTS))), []
    for index, support in enumerate(SUPPORTS):
        v = {key: value[index] if hasattr(value, "shape") else value for key, value in batch.items()}
        v |= {"support": support, "partitions": index < 3, "shear_at": ("d", "support")[index % 2]}
        v |= {"As_span": 0.8 * v["As"]} if support in TWO_SECTIONS else {}
        v |= {"left_span": 0.9 * v["span"]} if support == "continuous" else {}
        v |= {"sk": v["qk"], "Pg": 20, "Pq": 15, "humidity": 60} if index % 2 == 0 else {}
        turn = index + list(CODES).index(code)  # each code and each support meets both models and both systems
        case = Case(Beam(**v), code, model=("best", "code")[turn % 2])
        with units.using(("metric", "us")[turn // 2 % 2]):
            for state in RANDOM:
                steps += worked_steps(limit_state_tables.calculation(Analysis(case, state, confirm=False)))
    assert len(steps) > 100
    for numbers, result in steps:
        assert eval(numbers, dict(FUNCTIONS)) == pytest.approx(result, rel=3e-3, abs=1e-12), numbers


def test_a_number_is_put_in_as_its_own_line_shows_it():
    sheet = Sheet({"f_ck": 27.579, "b": 304.8, "d": 508})
    sheet.add("M_g", 99.562e6, "N·mm", "Permanent moment", "")
    sheet.add("M_Ed = 1.35 * M_g", 134.41e6, "N·mm", "Design value", "")
    sheet.add("V_c = 0.17 * sqrt(f_ck) * b * d", 138_230, "N", "Concrete", "")
    metric = re.sub("<.*?>", "", sheet_table(sheet)).replace("\u202f", " ")
    assert "=1.35×99.56 kN·m" in metric
    with units.using("us"):
        us = re.sub("<.*?>", "", sheet_table(sheet)).replace("\u202f", " ")
    assert "=1.35×73.43 kip·ft" in us
    assert "=0.17×27.58 MPa×304.8 mm×508 mm †31.08 kip" in us  # 0.17 is for MPa alone
