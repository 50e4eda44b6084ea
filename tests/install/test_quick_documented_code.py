"""The code that the manual shows is code that compiles and runs."""

import csv
import math
import os
import re

import pytest

from install_support import SOURCE, run


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", (SOURCE / "doc" / page).read_text(),
                      re.M | re.S)


def without_blank_lines(text):
    return re.sub(r"\n+", "\n", text)


@pytest.mark.parametrize("language, file", [("cpp", "step_1.cc"), ("prm", "step_1.prm")])
def test_tutorial_shows_the_whole_file(language, file):
    assert without_blank_lines("".join(blocks("tutorial.md", language))) == without_blank_lines(
        (SOURCE / "contrib/tutorial" / file).read_text())


def test_snippets_are_from_the_examples():
    files = [*SOURCE.glob("contrib/*/*.cc"), *SOURCE.glob("tests/install/plugins/*.cc"),
             *SOURCE.glob("tests/extension/*.cc")]
    snippets = blocks("extending.md", "cpp")
    assert snippets
    for snippet in snippets:
        assert any(snippet in file.read_text() for file in files), snippet


def test_weak_form_page_shows_the_programs_code():
    code = "".join(file.read_text() for file in sorted(SOURCE.glob("contrib/weak_form/*.[ch]*")))
    snippets = blocks("weak_form.md", "cpp")
    assert snippets
    for snippet in snippets:
        assert snippet in code, snippet


def test_only_one_folder_names_epetra_and_ml():
    files = [*SOURCE.glob("source/**/*.[ch]*"), *SOURCE.glob("include/**/*.h")]
    users = {file.parent for file in files
             if re.search(r"#include <(Epetra|ml_|Amesos|Teuchos)", file.read_text())}
    assert users == {SOURCE / "source/solver/trilinos"}


@pytest.mark.parametrize("page", ["medium.md", "drawn_medium.md"])
def test_roller_of_the_guides_gives_hertz_pressure(tmp_path, page):
    for language in "geo", "prm":
        (text,) = blocks(page, language)
        (tmp_path / f"roller.{language}").write_text(text)
    assert "Warning" not in run(os.environ["TERTIUM"], "roller.prm", cwd=tmp_path)

    # Hertz assumes small strains, so this run presses less deeply.
    run(os.environ["TERTIUM"], "roller.prm", "--set", "Boundary top/Displacement y=-0.07 * t",
        cwd=tmp_path)
    with open(tmp_path / "output/roller/results.csv") as file:
        (row,) = csv.DictReader(file)
    contact_modulus = 10 / (2 * (1 - 0.3 ** 2))
    assert float(row["air.max_pressure"]) == pytest.approx(
        math.sqrt(float(row["bottom.force_y"]) * contact_modulus / math.pi), 0.08)
