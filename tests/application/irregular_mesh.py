"""Small meshes with no symmetry, written as Abaqus input."""
import itertools

import numpy as np

CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
TYPES = {(2, 3): "CPE3", (2, 4): "CPE4", (3, 4): "C3D4", (3, 8): "C3D8"}


def simplices(corner):
    for order in itertools.permutations(range(len(corner))):
        path = [corner]
        for axis in order:
            path.append(tuple(c + (i == axis) for i, c in enumerate(path[-1])))
        yield path


def write_cube(file, dimension, cell_type, shuffle=None, offset=0.0, size=4):
    """The unit square or cube with its inner nodes displaced. `gap` is the second layer of cells.

    cell_type is box, simplex or mixed. A seed in `shuffle` renumbers the nodes and cells."""
    grid = list(itertools.product(range(size + 1), repeat=dimension))
    points = np.array(grid, dtype=float)
    noise = np.random.default_rng(1).uniform(-0.15, 0.15, points.shape)
    points = (points + noise * (points % size != 0)) / size + offset

    cells = []
    for corner in itertools.product(range(size), repeat=dimension):
        region = "gap" if corner[-1] == 1 else "block"
        if cell_type == "simplex" or (cell_type == "mixed" and corner[0] % 2):
            cells += [(region, nodes) for nodes in simplices(corner)]
        else:
            cells.append((region, [tuple(map(sum, zip(corner, step)))
                                   for step in CORNERS[:2**dimension]]))

    numbers = np.arange(len(grid)) + 1
    if shuffle is not None:
        random = np.random.default_rng(shuffle)
        numbers = random.permutation(numbers)
        cells = [cells[index] for index in random.permutation(len(cells))]
    number = dict(zip(grid, numbers))
    lines = ["*Node"] + [", ".join([str(n), *map(repr, map(float, points[index]))])
                         for n, index in sorted(zip(numbers, range(len(grid))))]
    for index, (region, nodes) in enumerate(cells):
        lines += [f"*Element, type={TYPES[dimension, len(nodes)]}, elset={region}",
                  ", ".join(map(str, [index + 1, *(number[node] for node in nodes)]))]
    file.write_text("\n".join(lines) + "\n")


def on_cube(case, file, cell_type=None, **options):
    """The case with its layers replaced by such a mesh."""
    mesh = dict(case["Mesh"])
    own_type = mesh.pop("Cell type", "box")
    write_cube(file, case["Dimension"], cell_type or own_type, **options)
    for key in ("Extent", "Cells", "Layers"):
        del mesh[key]
    return {**case, "Mesh": {**mesh, "Source": "file", "File": file}}
