"""Each comparison yields a sentence if it fails, and nothing if it holds."""


def near(what, got, expected, tolerance, scale=None):
    if not abs(got - expected) <= tolerance * abs(scale or expected):
        yield f"{what} is {got:.6g}, not {expected:.6g}"


def within(what, got, low, high):
    if not low <= got <= high:
        yield f"{what} is {got:.6g}, not in [{low:.3g}, {high:.3g}]"
