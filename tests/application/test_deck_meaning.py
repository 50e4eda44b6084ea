"""Small decks mean to Tertium what they mean to CalculiX, in every state that both report."""
import numpy as np
import pytest

from deck_support import (STEEL, block, deck, difference, needs_calculix, run_both, run_deck,
                          section, symmetric)

CUBE = block("A") + section("A") + symmetric() + STEEL
BEAM = block("A", "C3D20", (4, 1, 1), (4, 1, 1)) + section("A") + "*BOUNDARY;A_X0,1,3;" + STEEL
HALVES = "*STEP,NLGEOM;*STATIC,DIRECT;.5,1;"
LINEAR = "*STEP;*STATIC;"
WARM = "*CONDUCTIVITY;2;*SPECIFIC HEAT;3;*DENSITY;1;*INITIAL CONDITIONS,TYPE=TEMPERATURE;A,10;"
STEADY = "*STEP;*HEAT TRANSFER,STEADY STATE,DIRECT;.5,1;"
CURVE = "*AMPLITUDE,NAME=C{};0,.5,.5,2,1.2,1,3,4;"
REFERENCE = "*NODE,NSET=REF;901,5,.2,.5;*NODE,NSET=ROT;902,0,0,0;"
HARD = "*SURFACE INTERACTION,NAME=I;*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR;1e7;"
PAIR = "*CONTACT PAIR,INTERACTION=I,TYPE=SURFACE TO SURFACE{};SB_Z0,SA_Z1;"


def stack(gap, cells=(1, 1, 1), kind="C3D8"):
    return (block("A", kind) + block("B", kind, cells, origin=(0, 0, 1 + gap), first=101)
            + section("A") + section("B") + symmetric() + "B_X0,1;B_Y0,2;" + STEEL)


def plane(kind, thickness=""):
    return block("A", kind, (3, 2), (3, 1), (1, 0)) + section("A", thickness) + STEEL


def sector(kind="C3D20"):
    return block("A", kind, (2, 3, 1), (1, np.pi / 4, 0.5), (1, 0, 0),
                 bend=lambda r, a, z: (r * np.cos(a), r * np.sin(a), z)) + section("A") + STEEL


DECKS = {
    "loads add up within a step, and replace those of the last": [
        CUBE, HALVES, "*CLOAD;A_Z1,3,2;A_Z1,3,3;*DLOAD;1,P4,5;EA,P4,7;*END;",
        HALVES, "*CLOAD;A_Z1,3,-4;*END;", HALVES, "*DLOAD;1,P4,-9;*END;"],
    "removed loads ramp down": [
        CUBE, HALVES, "*CLOAD;A_Z1,3,5;*DLOAD;1,P4,30;*END;",
        HALVES, "*CLOAD,OP=NEW;A_Y1,2,1;*DLOAD,OP=NEW;*END;"],
    "only the first card of a step renews": [
        CUBE, HALVES, "*CLOAD;A_Z1,3,5;*END;",
        HALVES, "*CLOAD;A_Y1,2,2;*CLOAD,OP=NEW;A_X1,1,1;*END;"],
    "a removed support lets go at once, while a new one ramps from where the node is": [
        CUBE, HALVES, "*BOUNDARY;A_Z1,3,3,.05;*END;",
        HALVES, "*BOUNDARY,OP=NEW;A_X0,1;A_Y0,2;A_Z0,3;A_X1,1,1,.02;*END;"],
    "fixed nodes stay": [
        CUBE, HALVES, "*CLOAD;A_Z1,3,9;*END;",
        HALVES, "*BOUNDARY,FIXED;A_Z1,3;*CLOAD,OP=NEW;A_X1,1,5;*END;"],
    "an amplitude in step time freezes": [
        CUBE, CURVE.format(""), HALVES, "*END;", HALVES,
        "*CLOAD,AMPLITUDE=C;A_Z1,3,4;*BOUNDARY,AMPLITUDE=C;A_X1,1,1,.01;*END;", HALVES, "*END;",
        HALVES, "*CLOAD;A_Z1,3,1;*BOUNDARY;A_X1,1,1,-.01;*END;"],
    "an amplitude in total time goes on": [
        CUBE, CURVE.format(",TIME=TOTAL TIME"), HALVES,
        "*DLOAD,AMPLITUDE=C;1,P2,8;*BOUNDARY,AMPLITUDE=C;A_X1,1,1,.01;*BOUNDARY;A_Y1,2,2,.01;*END;",
        HALVES, "*END;", HALVES, "*DLOAD;1,P2,1;*END;"],
    "an amplitude may be delayed": [
        CUBE, CURVE.format(""), HALVES, "*CLOAD,AMPLITUDE=C,TIME DELAY=.3;A_Z1,3,4;*END;"],
    "a step may bring its loads at once": [
        CUBE, "*STEP,NLGEOM,AMPLITUDE=STEP;*STATIC,DIRECT;.5,1;*CLOAD;A_Z1,3,4;*END;"],
    "NLGEOM is off at first, then stays on until it is turned off": [
        CUBE, LINEAR, "*CLOAD;A_Z1,3,-40;*END;", HALVES, "*END;", "*STEP;*STATIC;*END;",
        "*STEP,NLGEOM=NO;*STATIC;*END;"],
    "a pressure follows only with NLGEOM": [
        BEAM, LINEAR, "*DLOAD;EA,P2,2;*END;", HALVES, "*END;"],
    "gravity replaces only that of its set and direction": [
        CUBE, "*DENSITY;9;", HALVES, "*DLOAD;EA,GRAV,1,0,0,2;EA,GRAV,1,0,0,1;*END;",
        "*STEP;*STATIC;*DLOAD;EA,GRAV,3,0,0,1;EA,GRAV,2,1,0,0;*END;"],
    "spin about an axis off the origin": [
        BEAM, "*DENSITY;2;", LINEAR, "*DLOAD;EA,CENTRIF,.3,-1,.2,0,0,.6,.8;*END;"],
    "thermal strain starts at the initial temperature": [
        CUBE, "*EXPANSION,ZERO=-20;1e-5,0;3e-5,200;*INITIAL CONDITIONS,TYPE=TEMPERATURE;A,20;",
        HALVES, "*TEMPERATURE;A,150;*BOUNDARY;A_X1,1;*END;", HALVES, "*TEMPERATURE,OP=NEW;*END;"],
    "moduli follow the temperature": [
        block("A") + section("A") + symmetric(),
        "*MATERIAL,NAME=M;*ELASTIC;1000,.3,0;400,.4,100;*INITIAL CONDITIONS,TYPE=TEMPERATURE;A,50;",
        LINEAR, "*CLOAD;A_Z1,3,4;*END;", LINEAR, "*TEMPERATURE;A,90;*END;"],
    "engineering constants in turned axes": [
        BEAM.replace("MATERIAL=M", "MATERIAL=M,ORIENTATION=O").replace("*ELASTIC;1000,.3;", ""),
        "*ELASTIC,TYPE=ENGINEERING CONSTANTS;9000,800,500,.3,.2,.4,400,300;200;",
        "*ORIENTATION,NAME=O;1,1,.3,-1,1,.5;", LINEAR, "*CLOAD;A_X1,3,.1;*END;", HALVES, "*END;"],
    **{f"rubber of the form {form}": [
        block("A") + section("A") + symmetric(), f"*MATERIAL,NAME=M;*HYPERELASTIC,{form};{data};",
        HALVES, "*BOUNDARY;A_X1,1;*CLOAD;A_Z1,3,-1;*END;"]
       for form, data in [("NEO HOOKE", "1,.1"), ("MOONEY-RIVLIN", "1,.4,0"),
                          ("YEOH", "1,.1,.02,.3,.01,.001"), ("OGDEN,N=2", "2,2.5,1,-2,.2,.01"),
                          ("REDUCED POLYNOMIAL,N=2", "1,.1,.2,.1")]},
    "plasticity at small strain that softens with heat": [
        CUBE, "*PLASTIC;10,0,0;20,.1,0;5,0,100;8,.1,100;*INITIAL CONDITIONS,TYPE=TEMPERATURE;A,40;",
        "*STEP;*STATIC,DIRECT;.5,1;*CLOAD;A_Z1,3,3;*END;", LINEAR, "*CLOAD;A_Z1,3,0;*END;"],
    **{f"a cantilever of {kind}": [
        block("A", kind, (5, 2, 2), (8, 1, 1),
              bend=lambda x, y, z: (x + .2 * z * x * (8 - x) / 16, y, z)),
        section("A"), "*BOUNDARY;A_X0,1,3;", STEEL, LINEAR, "*CLOAD;A_X1,3,.01;*END;",
        HALVES, "*END;"]
       for kind in ("C3D8", "C3D8I", "C3D20", "C3D20R")},
    **{f"a plate of {kind}": [
        plane(kind, ".05"), "*BOUNDARY;A_X0,1,2;",
        LINEAR, "*CLOAD;A_X1,2,.01;*DLOAD;EA_Y1,P3,.3;*END;"]
       for kind in ("CPE4", "CPE8", "CPE8R", "CPS8")},
    "a force goes round the whole axis": [
        plane("CAX8"), "*BOUNDARY;A_X0,2;", LINEAR, "*CLOAD;A_X1,2,1;*DLOAD;EA_X0,P4,3;*END;"],
    "plates of two thicknesses in contact": [
        block("A", "CPS8", (1, 1)), block("B", "CPS8", (1, 1), origin=(0, 1), first=101),
        section("A", ".02"), section("B", ".05"), symmetric(dim=2), "B_X0,1;", STEEL, HARD,
        PAIR.format("").replace("Z", "Y"), HALVES, "*BOUNDARY;B_Y1,2,2,-.01;*END;"],
    "supports and forces in cylindrical axes": [
        sector(), "*TRANSFORM,NSET=A,TYPE=C;0,0,0,0,0,1;*BOUNDARY;A_Y0,2;A_Z0,3;",
        HALVES, "*BOUNDARY;A_Y1,2,2,.01;*CLOAD;A_X0,1,.1;*END;",
        "*STEP;*STATIC;*BOUNDARY;A_X1,1,1,.02;*END;"],
    "a cyclic sector": [
        sector(), "*SURFACE,NAME=L,TYPE=NODE;A_Y0;*SURFACE,NAME=R,TYPE=NODE;A_Y1;",
        "*TIE,NAME=T,CYCLIC SYMMETRY;L,R;*CYCLIC SYMMETRY MODEL,N=8;0,0,0,0,0,1;",
        "*BOUNDARY;6,1,3;25,3;9,3;", LINEAR, "*CLOAD;A_TIP,1,1;*DLOAD;1,P2,4;*END;"],
    "equations through a node outside the mesh": [
        CUBE, REFERENCE, *(f"*EQUATION;2;{node},3,2,901,1,-1;" for node in (2, 4, 6, 8)),
        HALVES, "*CLOAD;901,1,7;*END;", HALVES, "*BOUNDARY;901,1,1,-.02;*END;"],
    "a rigid body at small and large rotation": [
        BEAM, REFERENCE, "*RIGID BODY,NSET=A_X1,REF NODE=901,ROT NODE=902;",
        LINEAR, "*CLOAD;901,3,1;902,1,2;*END;", HALVES, "*BOUNDARY;902,1,1,.2;*END;",
        HALVES, "*CLOAD;901,3,-.5;*END;"],
    **{f"a {kind[1:].lower()} coupling": [
        block("A", "C3D8I", (4, 2, 2), (4, 1, 1)), section("A"), "*BOUNDARY;A_X0,1,3;", STEEL,
        REFERENCE, f"*COUPLING,REF NODE=901,SURFACE=SA_X1,CONSTRAINT NAME=C;{kind};{dofs};",
        LINEAR, "*CLOAD;901,3,1;901,1,4;*END;"]
       for kind, dofs in [("*KINEMATIC", "1,3"), ("*DISTRIBUTING", "1,6")]},
    "a bolt is tightened, locked and loosened": [
        block("A", "C3D8", (3, 1, 1), (3, 1, 1)), section("A"), symmetric(), "A_X1,1;", STEEL,
        "*EXPANSION;1e-4;*INITIAL CONDITIONS,TYPE=TEMPERATURE;A,0;", REFERENCE,
        "*SURFACE,NAME=CUT;2,S4;*PRE-TENSION SECTION,SURFACE=CUT,NODE=901;1,0,0;",
        HALVES, "*CLOAD;901,1,9;*END;", HALVES, "*BOUNDARY,FIXED;901,1;*END;",
        HALVES, "*BOUNDARY;901,1,1,.01;*END;"],
    "a tie of unlike meshes": [
        stack(0, (2, 3, 1)), "*TIE,NAME=T;SB_Z0,SA_Z1;", LINEAR, "*DLOAD;EB,P2,-5;*END;"],
    **{f"a tie across a gap{adjust}": [
        stack(.05), f"*TIE,NAME=T,POSITION TOLERANCE=.1{adjust};SB_Z0,SA_Z1;",
        LINEAR, "*DLOAD;EB,P2,-5;*END;"] for adjust in ("", ",ADJUST=NO")},
    "a tie of an edge": [
        stack(0), "*NSET,NSET=EDGE;105,107;*SURFACE,NAME=SE,TYPE=NODE;EDGE;*TIE,NAME=T;SE,SA_Z1;",
        LINEAR, "*BOUNDARY;B_Z1,3,3,.01;*END;"],
    **{f"contact over a gap of {gap}{more}{card}": [
        stack(gap), HARD, PAIR.format(more), card,
        "*STEP,NLGEOM;*STATIC;*BOUNDARY;B_Z1,3,3,-.01;*END;"]
       for gap, more, card in [
           (.004, "", ""), (-.004, "", ""), (-.004, ",ADJUST=0", ""), (.004, ",ADJUST=0", ""),
           (.004, ",ADJUST=.005", ""), (.004, ",ADJUST=B_Z0", ""),
           (.05, "", "*CLEARANCE,MASTER=SA_Z1,SLAVE=SB_Z0,VALUE=-.002;")]},
    "a pair is removed and added": [
        stack(0), HARD, PAIR.format(""), HALVES, "*BOUNDARY;B_Z1,3,3,-.01;*END;",
        "*STEP;*STATIC;*MODEL CHANGE,TYPE=CONTACT PAIR,REMOVE;SB_Z0,SA_Z1;*END;",
        "*STEP;*STATIC;*MODEL CHANGE,TYPE=CONTACT PAIR,ADD;SB_Z0,SA_Z1;*END;"],
    "films ramp their coefficient but not their sink": [
        CUBE, WARM, STEADY, "*FILM;1,F2,100,2;1,F2,50,1;*DFLUX;1,S1,4;1,S1,2;EA,BF,3;*END;",
        STEADY, "*FILM;1,F2,20,3;*CFLUX;A_X0,11,1;*END;"],
    "steady temperatures ramp, and a face radiates": [
        CUBE, WARM, "*PHYSICAL CONSTANTS,ABSOLUTE ZERO=-273.15,STEFAN BOLTZMANN=5.67e-8;",
        STEADY, "*BOUNDARY;A_Z0,11,11,300;*END;",
        "*STEP;*HEAT TRANSFER,STEADY STATE;*RADIATE;1,R2,20,.5;*END;"],
    "a transient from uneven temperatures": [
        block("A", "C3D20", (1, 1, 4)), section("A"), STEEL, WARM, "A_Z1,50;",
        "*STEP,INC=1000;*HEAT TRANSFER,DIRECT;.002,.4;*BOUNDARY;A_Z0,11,11,80;",
        "*OUTPUT,FREQUENCY=100;*END;"],
    "a static step takes over the temperatures of a thermal one": [
        CUBE, "*EXPANSION;1e-4;", WARM, STEADY, "*BOUNDARY;A_Z0,11,11,50;*END;", LINEAR, "*END;",
        LINEAR, "*TEMPERATURE;A,20;*END;"],
    "heat crosses a closed contact": [
        stack(0, kind="C3D20"), "*EXPANSION;1e-4;", WARM, "B,10;",
        HARD, "*GAP CONDUCTANCE;1,0;5,10;", PAIR.format(""),
        "*STEP,NLGEOM;*COUPLED TEMPERATURE-DISPLACEMENT,STEADY STATE;",
        "*BOUNDARY;B_Z1,3;A_Z0,11,11,20;B_Z1,11,11,100;*END;"],
    "a damped beam swings from a velocity under a sudden load": [
        BEAM.replace("A_X0,1,3;", "A_X0,1;"), "*DENSITY;1;*DAMPING,ALPHA=.5,BETA=.001;",
        "*INITIAL CONDITIONS,TYPE=VELOCITY;A,3,.1;",
        "*STEP,INC=1000;*DYNAMIC,DIRECT;.005,1;*CLOAD;A_X1,3,-.1;*OUTPUT,FREQUENCY=100;*END;"],
}


@needs_calculix
@pytest.mark.parametrize("name", DECKS)
def test_a_deck_has_the_states_that_calculix_finds(name, tmp_path):
    text = deck(*DECKS[name], output="*NODE FILE,OUTPUT=2D;U,NT")
    theirs, ours = (job.states for job in run_both(text, tmp_path))
    assert max(ours) == max(theirs) and ("DIRECT" not in text or ours.keys() == theirs.keys())
    for field in ("DISP", "NDTEMP"):
        times = [time for time in ours if field in ours[time] and field in theirs[time]]
        want, got = ({(time, node): values for time in times
                      for node, values in states[time][field].items()}
                     for states in (theirs, ours))
        assert not times or difference(want, got) < 0.01, field
    assert ours[max(ours)].keys() & {"DISP", "NDTEMP"}


def test_kinematic_hardening_shifts_the_yield_stress_in_a_cycle(tmp_path):
    """With a slope H of 100 and E of 1000, σ = (±10 + H ε) E / (E + H) whenever it flows."""
    steps = [f"{LINEAR}*BOUNDARY;A_Z1,3,3,{strain};*END;" for strain in (0.03, -0.02, 0.01)]
    job = run_deck(deck(CUBE, "*PLASTIC,HARDENING=KINEMATIC;10,0;110,1;", *steps,
                        output="*EL PRINT,ELSET=EA;S"), tmp_path)
    assert job.history("stresses")[:, 4] == pytest.approx([13 / 1.1, -12 / 1.1, 11 / 1.1], rel=1e-6)


def test_combined_hardening_takes_its_yield_stress_from_the_cyclic_curve(tmp_path):
    steps = [f"{LINEAR}*CLOAD;A_Z1,3,{stress / 4};*END;" for stress in (15, -13)]
    job = run_deck(deck(CUBE, "*PLASTIC,HARDENING=COMBINED;10,0;110,1;*CYCLIC HARDENING;8,0;48,1;",
                        *steps, output="*EL PRINT,ELSET=EA;PEEQ"), tmp_path)
    # The first flow is 7/140, which leaves a centre of 5 and a radius of 10.
    assert job.history("equivalent")[:, 2] == pytest.approx([7 / 140, 15 / 140], rel=1e-6)


def test_only_listed_surfaces_touch(tmp_path):
    job = run_deck(deck(block("A"), block("B", size=(.5, .5, 1), origin=(.2, .2, 1.05), first=101),
                        section("A"), section("B"), symmetric(), "B_X0,1;B_Y0,2;", STEEL, HARD,
                        PAIR.format("").replace("SA_Z1", "SA_X1"),
                        "*STEP,NLGEOM;*STATIC;*BOUNDARY;B_Z1,3,3,-.4;*END;",
                        output="*NODE PRINT,NSET=B_Z1,TOTALS=ONLY;RF"), tmp_path)
    assert np.abs(job.history("total force")).max() < 1e-6
    assert "Warning: At t = 1 the solids overlap by 0." in job.stdout


@pytest.mark.parametrize("penalty, is_soft", [("2e4", True), ("2e5", False)])
def test_a_soft_penalty_is_told(penalty, is_soft, tmp_path):
    """The overlap would be 500 over the penalty times the motion."""
    job = run_deck(deck(stack(0), HARD.replace("1e7", penalty), PAIR.format(""),
                        LINEAR, "*BOUNDARY;B_Z1,3,3,-.01;*END;"), tmp_path)
    assert ("lets the parts overlap by about 0.00025" in job.stdout) == is_soft
    assert ("Contact is hard here" in job.stdout) == is_soft


@pytest.mark.parametrize("law, gap, is_layer", [
    ("TABULAR;0,0;10,.01", 0, True), ("TABULAR;0,0;10,1e-5", 0, False),
    ("EXPONENTIAL;.05,1", .03, True), ("EXPONENTIAL;1e-5,1", 0, False)])
def test_a_law_that_stands_for_a_layer_is_refused(law, gap, is_layer, tmp_path):
    job = run_deck(deck(stack(gap), HARD.replace("LINEAR;1e7", law), PAIR.format(""),
                        LINEAR, "*BOUNDARY;B_Z1,3,3,-.01;*END;"),
                   tmp_path, status=2 if is_layer else 0)
    assert ("stands for a soft layer" in job.stderr) == is_layer
    assert (tmp_path / "job.frd").exists() != is_layer


@pytest.mark.parametrize("gap, times", [(-0.002, [1]), (0, [0.5, 1]), (0.002, [0.5, 1])])
def test_only_the_end_of_a_step_that_makes_a_fit_is_written(gap, times, tmp_path):
    """Before that, CalculiX has only a part of the interference."""
    job = run_deck(deck(stack(gap), HARD, PAIR.format(""),
                        "*STEP;*STATIC;.5,1;*BOUNDARY;B_Z1,3,3,-.01;*END;"), tmp_path)
    assert list(job.states) == times
    assert ("whole from the start" in job.stdout) == (gap < 0)
