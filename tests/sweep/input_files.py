"""The mesh file and the parameter file of a problem in a frame."""
from meshes import Body


def mesh_text(problem, frame):
    """The mesh in Gmsh's format 2.2. The regions are numbered from 1 in the frame's order."""
    groups = [(problem.dim, body.name, [(body, cell) for cell in body.cells])
              for body in frame.bodies]
    groups += [(problem.dim - 1, name + "_faces",
                [(body, face) for body, side in where for face in body.sides[side]])
               for name, (where, _) in problem.boundaries.items() if isinstance(where, list)]
    first, nodes, elements = {}, [], []
    for body in frame.bodies:
        first[body] = len(nodes) + 1
        nodes += [" ".join(map(repr, (frame.place(point) + [0])[:3])) for point in body.points]
    for tag, (_, _, members) in enumerate(groups, 1):
        elements += [f"{e.type} 2 {tag} {tag} " + " ".join(str(first[body] + n) for n in e.nodes)
                     for body, e in members]
    blocks = {"PhysicalNames": [f'{dim} {tag} "{name}"'
                                for tag, (dim, name, _) in enumerate(groups, 1)],
              "Nodes": [f"{i} {line}" for i, line in enumerate(nodes, 1)],
              "Elements": [f"{i} {line}" for i, line in enumerate(elements, 1)]}
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(
        "\n".join([f"${title}", str(len(lines)), *lines, f"$End{title}\n"])
        for title, lines in blocks.items())


def case_text(problem, frame, name):
    parts = [f"set Dimension = {problem.dim}\n"
             + "set Geometry = axisymmetric\n" * problem.axisymmetric,
             frame.section("Mesh", {"File": name + ".msh"})]
    parts += [frame.section(f"Solid {b.name}", {"Regions": b.name, **b.material})
              for b in frame.bodies]
    parts.append(frame.section("Third medium air", {"Between": frame.between, **problem.medium}))
    for title, (where, keys) in problem.boundaries.items():
        if isinstance(where, Body):
            place = {"Regions": where.name}
        elif isinstance(where, list):
            place = {"Faces": title + "_faces"}
        else:
            place = {"Point": frame.place(where)}
        parts.append(frame.section(f"Boundary {title}", {**place, **keys}))
    parts += [frame.section(f"Probe {title}", {"Point": frame.place(point)})
              for title, point in problem.probes.items()]
    parts += [frame.section(title, keys) for title, keys in problem.sections.items()]
    if problem.has_load_steps:
        parts += [frame.section(f"Load step phase{phase}", {"Steps": frame.steps_per_phase})
                  for phase in range(problem.phases)]
    else:
        steps = problem.phases * frame.steps_per_phase
        parts.append(frame.section("Loading", {"End time": problem.phases, "Steps": steps,
                                               "Inertia": str(problem.has_inertia).lower()}))
    parts.append(frame.section("Output", {"Include medium": "false"}))
    return "\n".join(parts)
