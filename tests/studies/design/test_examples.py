"""The examples that `ltca design` has made."""

import re

import pytest

import ltca
from ltca.case.examples import example_files
from validation.evidence import ROOT

AS_CUT = [name for name in example_files() if name.endswith("as-cut")]


@pytest.mark.parametrize("name", AS_CUT)
def test_a_designed_example_is_sound_and_meets_its_requirement(name):
    case = ltca.example(name)
    result = ltca.run(case)
    assert case.machine.pinion and case.machine.wheel and case.tolerances.given
    assert result.life.met and not any(load.loaded_edges for load in result.loads)
    assert {each.code for each in result.findings if each.code.startswith(("cut_", "machine_"))} <= {"cut_angles"}


def test_the_readme_quotes_the_life_of_its_first_command():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    name, hours = re.search(r"ltca run meshes/\S+/(\S+)\.toml", readme)[1], re.search(r"Life: ([\d,]+) h", readme)[1]
    assert name in AS_CUT and len(AS_CUT) == 4
    assert ltca.run(ltca.example(name)).life.hours == pytest.approx(float(hours.replace(",", "")), rel=0.01)
