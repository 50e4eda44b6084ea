"""The code that the manual shows is code that compiles and runs."""

import csv
import math
import os
import re

import pytest

from install_support import SOURCE, blocks, run


def without_blank_lines(text):
    return re.sub(r"\n+", "\n", text)


@pytest.mark.parametrize("language, file", [("cpp", "step_1.cc"), ("prm", "step_1.prm")])
def test_tutorial_shows_the_whole_file(language, file):
    shown = "".join(blocks("library/first_program.md", language))
    assert without_blank_lines(shown) == without_blank_lines(
        (SOURCE / "contrib/tutorial" / file).read_text())


def test_links_lead_somewhere():
    for page in SOURCE / "README.md", *SOURCE.glob("doc/**/*.md"):
        prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)
        for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / name if name else page
            assert target.is_file(), (page, name)
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-")
                                  for title in titles], (page, name, anchor)


def test_the_cookbook_has_every_example():
    pages = [SOURCE / "doc/tutorial.md", *SOURCE.glob("doc/cookbook/*.md")]
    text = "".join(page.read_text() for page in pages)
    assert [case.stem for case in SOURCE.glob("prm/*.prm")
            if not re.search(rf"`(prm/)?{case.stem}(\.prm)?`", text)] == []


def test_snippets_are_from_the_examples():
    files = [*SOURCE.glob("contrib/*/*.cc"), *SOURCE.glob("tests/install/plugins/*.cc"),
             *SOURCE.glob("tests/extension/*.cc")]
    snippets = blocks("library/extending.md", "cpp")
    assert snippets
    for snippet in snippets:
        assert any(snippet in file.read_text() for file in files), snippet


def test_weak_form_page_shows_the_programs_code():
    code = "".join(file.read_text() for file in sorted(SOURCE.glob("contrib/weak_form/*.[ch]*")))
    snippets = blocks("library/weak_form.md", "cpp")
    assert snippets
    for snippet in snippets:
        assert snippet in code, snippet


def test_only_one_folder_names_epetra_and_ml():
    files = [*SOURCE.glob("source/**/*.[ch]*"), *SOURCE.glob("include/**/*.h")]
    users = {file.parent for file in files
             if re.search(r"#include <(Epetra|ml_|Amesos|Teuchos)", file.read_text())}
    assert users == {SOURCE / "source/solver/trilinos"}


@pytest.mark.parametrize("page, medium", [("meshes.md", "Between = all"),
                                          ("drawn_medium.md", "Regions = gap")])
def test_roller_of_the_guides_gives_hertz_pressure(tmp_path, page, medium):
    (geometry,) = blocks(f"reference/{page}", "geo")
    (case,) = blocks("reference/drawn_medium.md", "prm")
    (tmp_path / "roller.geo").write_text(geometry)
    (tmp_path / "roller.prm").write_text(case.replace("Regions = gap", medium))
    assert "Warning" not in run(os.environ["TERTIUM"], "roller.prm", cwd=tmp_path)

    # Hertz assumes small strains, so this run presses less deeply.
    run(os.environ["TERTIUM"], "roller.prm", "--set", "Boundary top/Displacement y=-0.07 * t",
        cwd=tmp_path)
    with open(tmp_path / "output/roller/results.csv") as file:
        (row,) = csv.DictReader(file)
    contact_modulus = 10 / (2 * (1 - 0.3 ** 2))
    assert float(row["air.max_pressure"]) == pytest.approx(
        math.sqrt(float(row["bottom.force_y"]) * contact_modulus / math.pi), 0.08)
