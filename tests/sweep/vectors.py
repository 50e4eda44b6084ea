"""Vectors as plain lists."""
import math


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def minus(a, b):
    return [x - y for x, y in zip(a, b)]


def cross(a, b):
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def unit(a):
    return [x / math.hypot(*a) for x in a]


def mean(points):
    return [sum(x) / len(points) for x in zip(*points)]
