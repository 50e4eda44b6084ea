"""Cases with bare parts."""
from support import CASES, ELEMENTS, changed, column_case

BETWEEN = CASES / "between"


def unlike_blocks(element="Q1", gap=0):
    """Two unit blocks between frictionless walls."""
    case, up = column_case(element, "block: 1: 1")
    dimension, keys = ELEMENTS[element]
    case["Mesh"] = {
        "File": BETWEEN / "unlike_blocks.geo",
        "Geometry parameters": f"dimension = {dimension}, gap = {gap}, "
                               f"boxes = {int('Cell type' not in keys)}",
        **{key: value for key, value in keys.items() if key != "Cell type"}}
    return changed(case, {"Solid rubber": {"Regions": "lower, upper"},
                          "Third medium air": {"Between": "all"}}), up
