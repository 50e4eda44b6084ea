"""What a deck may look like, and what becomes of one that is damaged or asks for too much."""
import random
import re

import pytest

from deck_support import STEEL, block, deck, run_deck, section, symmetric
from support import CASES
from test_deck_meaning import DECKS

CAE = (CASES / "decks" / "cae_clamp.inp").read_text()
MODEL = [block("A"), section("A"), symmetric(), STEEL]
PULL = "*STEP;*STATIC;*CLOAD;A_Z1,3,1;*END;"


def line_of(text, words):
    return f"job.inp:{text[:text.index(words)].count(chr(10)) + 1}"


def test_a_deck_with_parts_and_instances_is_read(tmp_path):
    job = run_deck(CAE, tmp_path)
    for time, stress in [(1, 4), (2, 6)]:
        state = job.states[time]
        assert [state["DISP"][node][2] for node in (5, 13, 9)] == pytest.approx(
            [-stress / 1000, -stress / 1000, -2 * stress / 1000], rel=2e-3)
        assert state["STRESS"][16][2] == pytest.approx(-stress, rel=1e-5)
    assert job.stdout.count("Notice: Tertium steers its own solver") == 1
    assert "does not write 'LE'" in job.stdout


def test_general_contact_joins_all_faces(tmp_path):
    general = ("*Contact\n*Contact Inclusions, ALL EXTERIOR\n"
               "*Contact Property Assignment\n,,IntProp-1\n")
    job = run_deck(re.sub(r"\*Contact Pair.*\n.*\n", general, CAE), tmp_path)
    assert job.last["DISP"][9][2] == pytest.approx(-0.012, rel=2e-3)


def test_loose_syntax_is_taken(tmp_path):
    text = deck(block("A", cells=(1, 1, 2)), "*SURFACE,NAME=EMPTY;*node;1,0,0,0;",
                "*Material, Name=soft;*elastic;5.d2, 0.,;", section("A"), symmetric(),
                STEEL.replace(".3", "0"), "*SOLID SECTION,ELSET=EA_Z1,MATERIAL=SOFT;",
                "*STEP;*NSET,NSET=late;A_Z1,;*STATIC;*CLOAD,;LATE,3,.25,;*END;")
    job = run_deck(text.replace("\n", "\r\n\r\n"), tmp_path)
    assert job.last["DISP"][12][2] == pytest.approx(0.5 / 1000 + 0.5 / 500)


def test_all_that_is_lacking_is_listed_at_once(tmp_path):
    text = deck(*MODEL, "*CREEP;1,2,3;*ELEMENT,TYPE=B31,ELSET=B;9,1,2;*MPC;PLANE,1,2,3,4;",
                "*EXPANSION,TYPE=ORTHO;1,2,3;*STEP,PERTURBATION;*STATIC;*CLOAD,USER;A_Z1,3;",
                "*DLOAD;1,P2NU,1;*BOUNDARY;A_Z1,5,5,.1;*END;*STEP;*FREQUENCY;3;*END;")
    message = run_deck(text, tmp_path, status=2).stderr
    for words, named in [("*CREEP", "*CREEP"), ("B31", "*ELEMENT, TYPE=B31"), ("*MPC", "*MPC"),
                         ("ORTHO", "*EXPANSION, TYPE=ORTHO"), ("PERT", "*STEP, PERTURBATION"),
                         ("USER", "*CLOAD, USER"), ("P2NU", "*DLOAD of the kind 'P2NU'"),
                         ("5,5,.1", "a load or motion in a direction"), ("*FREQ", "*FREQUENCY")]:
        assert f"{line_of(text, words)}: {named}" in message
    assert message.count("Error: ") == 1


@pytest.mark.parametrize("old, new, place, cause", [
    ("A_Z1,3,1", "A_Z2,3,1", "A_Z2", "no node or node set 'A_Z2'"),
    ("A_Z1,3,1", "A_Z1,3,1x", "1x", "Expected a finite number"),
    ("1000,.3", "1000,.7", "1000,.7", "Poisson ratio"),
    ("MATERIAL=M", "MATERIAL=N", "MATERIAL=N", "no *MATERIAL 'N'"),
    ("*CLOAD", "*CLOAD,AMPLITUDE=UP", "*CLOAD", "no *AMPLITUDE 'UP'"),
    ("*END STEP\n", "", "*STEP", "has no *END STEP"),
    ("A_X0,1\n", "", "*SOLID", "free to move as a rigid body"),
    ("8,1,1,1\n", "8,-1,-1,-1\n", "1,1,5,7,3", "tangled"),
])
def test_a_mistake_is_told_by_its_line_in_the_deck(old, new, place, cause, tmp_path):
    text = deck(*MODEL, PULL).replace(old, new)
    message = run_deck(text, tmp_path, status=2).stderr
    assert message.startswith(f"Error: {line_of(text, place)}: ") and cause in message


def test_names_stay_text(tmp_path):
    text = deck(*MODEL, PULL).replace("A_Z1", '"=top #1: \\ <b>"').replace("A_Z0", "end")
    assert run_deck(text, tmp_path).last["DISP"][8][2] == pytest.approx(0.004)


def damaged(text, dice):
    lines = text.splitlines()
    first = next(k for k, line in enumerate(lines) if line.upper().startswith("*SOLID"))
    for _ in range(dice.randint(1, 3)):
        k = dice.randrange(min(first, len(lines) - 1) if dice.random() < 0.8 else 0, len(lines))
        fields = re.split(r"([,=])", lines[k])
        fields[dice.randrange(0, len(fields), 2)] = dice.choice(
            ["", "0", "-1", "7", "11", "1e300", "1e-300", "nan", "4294967295",
             "A", "901", '"', "*", "\xff"])
        lines[k:k + 1] = dice.choice([[], [lines[k]] * 2, [dice.choice(lines)], [lines[k][:-3]],
                                      *[["".join(fields)]] * 4])
    return "\n".join(lines) + "\n"


def check_damaged_decks(seeds, folder, arguments):
    output = "*NODE PRINT,NSET=A;U,RF;*EL PRINT,ELSET=EA;S;*CONTACT PRINT;CF"
    texts = [CAE, *(deck(*parts, output=output) for parts in DECKS.values())]
    for seed in seeds:
        dice = random.Random(seed)
        job = run_deck(damaged(dice.choice(texts), dice), folder, arguments=arguments, status=None)
        assert job.status in (0, 1, 2) and job.stderr.count("Error: ") == min(job.status, 1), seed
        assert job.status != 1 or re.search("No convergence|no result", job.stderr), (
            seed, job.stderr)


def test_damaged_decks_end_with_one_message(tmp_path):
    check_damaged_decks(range(40), tmp_path, ["--validate", "job.inp"])


@pytest.mark.long
def test_many_damaged_decks_are_solved_or_end_with_one_message(tmp_path):
    check_damaged_decks(range(1000), tmp_path, ["-i", "job"])
