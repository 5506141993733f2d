import pytest

from rcrel.studies.ranking import judge_equations, left_out_notes, ranking
from rcrel.tables.shear_tests import read_tests
from rcrel_core import InputError

EXPECTED = {"fc": 30, "d": 400, "vu": 2, "rho": 0.02, "rho_w": 0.002, "fyw": 400, "a_d": 3}


@pytest.mark.parametrize(
    "content",
    [
        "id,fc,d,vu (MPa),rho (%),rho_w (%),fyw,a/d\nA,30,400,2,2,0.2,400,3",
        "Beam,f'c,b,d,Vu (kN),As,Asv,s,fyv,a\nA,30,250,400,200,2000,100,200,400,1200",
        "id,fcu,b,d_cm,V,ρ,ρw,fyw,a_d\nA,37.5,250,40,200,0.02,0.002,400,3",
        "ID;FC;B;H;D;VU;RHO;RHO_W*FYW;A (m)\nA;30;250;450;400;2,0;2;0,8;1,2",
        "id,fc,d,v,rho,rho_w,fyw,a/d\nA,30,400,2,2%,0.2%,400,3",
    ],
)
def test_every_way_to_give_a_test(content):
    tests, table = read_tests(content.encode())
    assert table.errors() == []
    assert tests.drop(columns="id").iloc[0].to_dict() == pytest.approx(EXPECTED)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("fc,d,vu,rho_w,fyw\n30,400,2,0.04,400", "a ratio or a percentage"),
        ("fc,d,vu,rho\n30,400,2,0.02\n30,400,2,1.5", "a ratio or a percentage"),
        ("fc,b,d,V\n30,76,95,16", "stress in MPa or a force in kN"),
        ("fc,D,vu\n30,400,2", "overall depth or the effective"),
        ("fc,d,V (kN)\n30,400,200", "no column for b"),
    ],
)
def test_what_the_file_does_not_settle_is_refused(content, words):
    with pytest.raises(InputError, match=words):
        read_tests(content.encode())


def test_an_equation_leaves_out_the_rows_it_does_not_apply_to():
    content = "id,fc,d,vu (MPa),rho (%),rho_w (%),fyw,a/d\n"
    content += "bare,36,400,1.5,2,0,,3\nno span,36,400,2,2,0.2,400,\nhalf,36,400,2,2,,400,3"
    tests, table = read_tests(content.encode())
    assert [error.id for error in table.errors()] == ["half"]
    judged = judge_equations(tests)
    summary = ranking(judged).set_index("id")
    assert list(summary.n[["aci318-11", "en1992-2004", "zsutty", "ec2"]]) == [2, 1, 1, 2]
    assert list(judged[judged.equation == "aci318-11"].predicted) == pytest.approx([1, 1.8])  # √36 / 6 + ρw fyw
    assert "Zsutty leaves out 1 beam(s): it needs the shear span." in left_out_notes(judged)
