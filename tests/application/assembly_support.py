"""Separate blocks with meshes of their own, and the sections that most assemblies have."""
from support import ELEMENTS, listed

E = 1e6
AXES = "xyz"


def blocks(folder, element, parts, share_nodes=False, more=""):
    """The keys of a case with `parts`: name: (lowest corner, sides, cell size). Corners and sides
    are given as x and the height, and in 3D they get the same in y as in x. Each has the face
    groups NAME_bottom and NAME_top. Quadrilaterals and hexahedra are distorted."""
    dimension, keys = ELEMENTS[element]
    is_simplex = keys.get("Cell type") == "simplex"
    kind, face = ("Surface", "Curve") if dimension == 2 else ("Volume", "Surface")
    lines = ['SetFactory("OpenCASCADE");']
    for tag, ((x, z), (width, height), _) in enumerate(parts.values(), 1):
        lines.append(f"Rectangle({tag}) = {{{x}, {z}, 0, {width}, {height}}};" if dimension == 2
                     else f"Box({tag}) = {{{x}, {x}, {z}, {width}, {width}, {height}}};")
    if share_nodes:
        lines.append(f"BooleanFragments{{{kind}{{:}}; Delete;}}{{}}")
    for tag, (name, ((x, z), (width, height), size)) in enumerate(parts.items(), 1):
        lines += [f'Physical {kind}("{name}") = {{{tag}}};',
                  f"MeshSize{{PointsOf{{{kind}{{{tag}}};}}}} = {size * (1 if is_simplex else 2)};"]
        for end, level in (("bottom", z), ("top", z + height)):
            box = ((-1e3, level - 1e-5, -1, 1e3, level + 1e-5, 1) if dimension == 2
                   else (-1e3, -1e3, level - 1e-5, 1e3, 1e3, level + 1e-5))
            lines += [f"all[] = Abs(Boundary{{{kind}{{{tag}}};}}); others[] = all[];",
                      f"others[] -= {face} In BoundingBox{{{listed(box)}}}; all[] -= others[];",
                      f'Physical {face}("{name}_{end}") = {{all[]}};']
    if not is_simplex:
        lines.append(f"Mesh.SubdivisionAlgorithm = {dimension - 1};")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "parts.geo").write_text("\n".join(lines) + "\n" + more)
    return {"Dimension": dimension,
            "Mesh": {"File": folder / "parts.geo",
                     **{key: value for key, value in keys.items() if key != "Cell type"}},
            "Solid steel": {"Regions": listed(parts), "Youngs modulus": E, "Poisson ratio": 0,
                            "Conductivity": 2}}


def axes_of(case):
    return AXES[:case["Dimension"]]


def clamped(case, faces, **more):
    return {"Faces": faces, **{f"Displacement {axis}": 0 for axis in axes_of(case)}, **more}


def place(case, x, height):
    return listed([x] * (case["Dimension"] - 1) + [height])


def load_steps(*names, steps=1):
    return {f"Load step {name}": {"Steps": steps} for name in names}
