#!/usr/bin/python3
"""Print the plates benchmark as a CalculiX deck with classical thermal contact.

    calculix_plates.py 16 > plates.inp && OMP_NUM_THREADS=2 ccx plates

N is the number of cells along each edge of the quarter model (8, 16 or 32). The solid
mesh and the loads are those of the plates example. CalculiX's neo-Hookean volume term is
K/2 (J-1)^2, not K/2 (ln J)^2, and its contact passes no heat through the open gap, so
this deck compares cost, not results. (At N = 16 its force is about half of ours.)
"""
import sys
from collections.abc import Callable
from itertools import product

n = int(sys.argv[1])
layers = n // 2


def node(body: int, i: int, j: int, k: int) -> int:
    return 1 + i + (n + 1) * (j + (n + 1) * (k + (layers + 1) * body))


def cell(body: int, i: int, j: int, k: int) -> int:
    return 1 + i + n * (j + n * (k + layers * body))


nodes = list(product(range(2), range(n + 1), range(n + 1), range(layers + 1)))
print("*NODE,NSET=EVERYWHERE")
for b, i, j, k in nodes:
    z = 2.5 + k / layers if b else 2 * k / layers
    print(f"{node(b, i, j, k)},{4 * i / n},{4 * j / n},{z}")
print("*ELEMENT,TYPE=C3D8,ELSET=SOLID")
for b, i, j, k in product(range(2), range(n), range(n), range(layers)):
    ring = ((i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1))
    print(cell(b, i, j, k), *(node(b, x, y, z) for z in (k, k + 1) for x, y in ring), sep=",")
node_sets: dict[str, Callable[[int, int, int, int], bool]] = {
    "SYMX": lambda b, i, j, k: i == 0,
    "SYMY": lambda b, i, j, k: j == 0,
    "BASE": lambda b, i, j, k: b == 0 and k == 0,
    "PUNCH": lambda b, i, j, k: b == 1 and k == layers and max(i, j) <= n // 2,
}
for name, holds in node_sets.items():
    print(f"*NSET,NSET={name}", *(f"{node(*p)}," for p in nodes if holds(*p)), sep="\n")
for name, b, k, face in (("LOWER", 0, layers - 1, "S2"), ("UPPER", 1, 0, "S1")):
    print(f"*SURFACE,NAME={name}")
    for i, j in product(range(n), repeat=2):
        print(f"{cell(b, i, j, k)},{face}")
print("""*MATERIAL,NAME=RUBBER
*HYPERELASTIC,NEO HOOKE
5.,0.1
*EXPANSION,ZERO=0.
1.E-5
*CONDUCTIVITY
10.
*SOLID SECTION,ELSET=SOLID,MATERIAL=RUBBER
*SURFACE INTERACTION,NAME=TOUCH
*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR
1.E4
*GAP CONDUCTANCE
1.E4
*CONTACT PAIR,INTERACTION=TOUCH,TYPE=SURFACE TO SURFACE
UPPER,LOWER
*INITIAL CONDITIONS,TYPE=TEMPERATURE
EVERYWHERE,0.
*BOUNDARY
SYMX,1,1
SYMY,2,2
BASE,1,3
PUNCH,1,2
*STEP,NLGEOM,INC=1000
*COUPLED TEMPERATURE-DISPLACEMENT,STEADY STATE
0.2,1.,1.E-5,0.5
*BOUNDARY
BASE,11,11,0.
PUNCH,3,3,-1.2
PUNCH,11,11,100.
*NODE PRINT,NSET=PUNCH,TOTALS=ONLY
RF,RFL
*END STEP""")
