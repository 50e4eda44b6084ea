"""The random choices that the families have in common."""
import random

from meshes import even


class Dice(random.Random):
    def log(self, low, high):
        """A number whose logarithm is evenly distributed."""
        return low * (high / low) ** self.random()

    def chance(self, probability):
        return self.random() < probability

    def gap(self, widest, deepest):
        """An initial gap: open, exactly closed, or an overlap if `deepest` is not 0."""
        gaps = [self.log(1e-3, 1) * widest, 0.0, -self.log(1e-2, 1) * deepest]
        return self.choice(gaps if deepest else gaps[:2])

    def moduli(self, count, ratio=1e4):
        """Young's moduli, of which the least is 1."""
        top = self.choice([1, self.log(1, min(10, ratio)), self.log(1, ratio)])
        values = [1, top] + [self.log(1, top) for _ in range(count - 2)]
        self.shuffle(values)
        return values

    def knots(self, cells):
        """The ends of slightly graded cells on [0, 1]."""
        bias = self.choice([0, self.uniform(-0.4, 0.4)])
        return [u + bias * u * (1 - u) for u in even(cells)]
