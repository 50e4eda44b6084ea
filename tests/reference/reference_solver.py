"""Independent NumPy solver for the model of the paper (linear elements).

It shares nothing with the product, so its values can judge it. Tangents come from
complex-step differentiation of the point fluxes.
"""
import itertools
from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu


@dataclass
class Material:
    K: float = 20.0
    mu: float = 10.0
    k: float = 10.0
    alpha: float = 0.0
    gamma: float = 1e-4
    k_gas: float = 0.1
    alpha_gas: float = 0.0
    beta1: float = 1.0
    beta2: float = 1e-2
    theta0: float = 0.0
    d: float = None


def det_inv(F):
    cof = np.stack([np.cross(F[..., (i + 1) % 3, :], F[..., (i + 2) % 3, :]) for i in range(3)], -2)
    J = (cof[..., 0, :] * F[..., 0, :]).sum(-1)
    return J, cof / J[..., None, None]


def deformation(z, dim):
    F = np.zeros(z.shape[:-2] + (3, 3), z.dtype) + np.eye(3)
    F[..., :dim, :dim] += z[..., :dim, 1:]
    return F


def fluxes(z, dim, m, medium):
    """z[..., field, (value, gradient)] -> work conjugates in the same layout."""
    F = deformation(z, dim)
    J, FiT = det_inv(F)
    lnJ = np.log(J)
    K, mu, alpha = (m.gamma, m.gamma, m.alpha_gas) if medium else (m.K, m.mu, m.alpha)
    I1 = (F * F).sum((-1, -2))
    s = mu * J ** (-2 / 3)
    P = (K * (lnJ - 3 * alpha * (z[..., dim, 0] - m.theta0)) - s * I1 / 3)[..., None, None] * FiT
    P = P + s[..., None, None] * F
    g = np.zeros_like(z)
    k = m.k
    if medium:
        k = m.k_gas * np.where(lnJ.real < -1, lnJ**2, 1)
        k = np.where(k.real < m.k, k, m.k)
        for n, (a, b) in enumerate([(0, 1), (0, 2), (1, 2)][: 1 if dim == 2 else 3]):
            den = F[..., a, a] + F[..., b, b]
            f = (F[..., a, b] - F[..., b, a]) / den
            r = m.beta1 * (f - z[..., dim + 1 + n, 0] / m.d)
            P[..., a, b] += r / den
            P[..., b, a] -= r / den
            P[..., a, a] -= r * f / den
            P[..., b, b] -= r * f / den
            g[..., dim + 1 + n, 0] = -r / m.d
            g[..., dim + 1 + n, 1:] = m.beta2 * z[..., dim + 1 + n, 1:]
    A = FiT[..., :dim, :dim]
    spatial = (A * z[..., dim, None, 1:]).sum(-1)
    g[..., dim, 1:] = (J * k)[..., None] * (A * spatial[..., None]).sum(-2)
    g[..., :dim, 1:] = P[..., :dim, :dim]
    return g


class Model:
    """Linear simplices, or tensor-product cells whose corners are in lexicographic order."""

    def __init__(self, X, conn, is_medium, m, nodal=False):
        self.X, self.m, self.dim = X, m, X.shape[1]
        dim, self.conn, self.is_medium = self.dim, conn, is_medium
        self.nf = dim + 1 + (1 if dim == 2 else 3)
        m.d = m.d or np.ptp(X, axis=0).max()
        self.groups, self.active = [], np.zeros((len(X), self.nf), bool)
        for medium in (False, True):
            if conn.shape[1] == dim + 1:
                b = 1 / 6 if dim == 2 else (5 - 5**0.5) / 20
                N = b + (1 - (dim + 1) * b) * np.eye(dim + 1)
                dN = np.broadcast_to(np.vstack([-np.ones(dim), np.eye(dim)]),
                                     (dim + 1, dim + 1, dim))
                weight = 1 / 6 if dim == 2 else 1 / 24
            else:
                corners = np.array(list(itertools.product((0, 1), repeat=dim)))
                xi = 0.5 + (corners - 0.5) * (1 - 1e-12 if nodal and medium else 3**-0.5)
                w1 = np.where(corners[None], xi[:, None], 1 - xi[:, None])
                N = w1.prod(-1)
                dN, weight = N[..., None] / w1 * (2 * corners - 1), 0.5**dim
            c = conn[is_medium == medium]
            jac = np.einsum("eai,qaj->eqij", X[c], dN)
            grad = np.einsum("qaj,eqji->eqai", dN, np.linalg.inv(jac))
            B = np.concatenate([np.broadcast_to(N[..., None], grad.shape[:-1] + (1,)), grad], -1)
            nf = self.nf if medium else dim + 1
            self.active[c, :nf] = True
            self.groups.append((medium, c, B, abs(np.linalg.det(jac)) * weight, nf))
        self.fixed = np.zeros_like(self.active)
        self.const, self.ramp = np.zeros(self.active.shape), np.zeros(self.active.shape)

    def fix(self, nodes, field, const=0.0, ramp=0.0):
        self.fixed[nodes, field] = True
        self.const[nodes, field], self.ramp[nodes, field] = const, ramp

    def at(self, axis, value):
        return np.isclose(self.X[:, axis], value)

    def points(self, U, group):
        _, c, B, _, nf = group
        return np.einsum("eaf,eqaj->eqfj", U[c, :nf], B, optimize=True)

    def jacobians(self, U):
        return np.concatenate([np.linalg.det(deformation(self.points(U, g), self.dim)).ravel()
                               for g in self.groups])

    def assemble(self, U, tangent=True):
        R, K = np.zeros(U.size), 0
        for group in self.groups:
            medium, c, B, w, nf = group
            z = self.points(U, group)
            dofs = c[:, :, None] * self.nf + np.arange(nf)
            flux = fluxes(z, self.dim, self.m, medium)
            np.add.at(R, dofs, np.einsum("eqfj,eqaj,eq->eaf", flux, B, w, optimize=True))
            if tangent:
                D = np.zeros(z.shape + z.shape[-2:])
                for f, j in itertools.product(range(nf), range(self.dim + 1)):
                    if f >= self.dim or j:
                        zc = z.astype(complex)
                        zc[..., f, j] += 1e-30j
                        D[..., f, j] = fluxes(zc, self.dim, self.m, medium).imag * 1e30
                DB = np.einsum("eqfjgk,eqbk->eqjfbg", D, B * w[..., None, None], optimize=True)
                E, Q, A, Jn = B.shape
                Ke = B.transpose(0, 2, 1, 3).reshape(E, A, -1) @ DB.reshape(E, Q * Jn, -1)
                flat = dofs.reshape(E, -1)
                n = flat.shape[1]
                places = np.repeat(flat, n, 1).ravel(), np.tile(flat, n).ravel()
                K = K + sp.csr_matrix((Ke.ravel(), places), (U.size,) * 2)
        return R, K

    def newton(self, U, load, tol, keep=0.3, most=40):
        """Updates U in place; no point keeps less than `keep` of its volume in one iteration."""
        free = (self.active & ~self.fixed).ravel()
        for _ in range(most):
            R, K = self.assemble(U)
            dU = np.where(self.fixed, self.const + load * self.ramp - U, 0).ravel()
            lu = splu(K[free][:, free].tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=1e-3,
                      options={"SymmetricMode": True})
            dU[free] = lu.solve(-(R + K @ dU)[free])
            dU = dU.reshape(U.shape)
            self.iterations += 1
            J0, a = self.jacobians(U), 1.0
            while (self.jacobians(U + a * dU) < keep * J0).any():
                a *= 0.9
                if a < 1e-5:
                    return False
            U += a * dU
            if a == 1 and abs(dU[:, : self.dim]).max() < tol * self.m.d:
                return True
        return False

    def solve(self, load=1.0, decades=3):
        """Applies the whole load on a stiff medium, then softens it tenfold at a time."""
        U, m, self.iterations = np.zeros(self.active.shape), self.m, 0
        for n in range(decades, -1, -1):
            # The regularization stiffens too: without that, a stiff medium buckles.
            self.m = replace(m, gamma=m.gamma * 10**n, beta1=m.beta1 * 10 ** (n / 2),
                             beta2=m.beta2 * 10 ** (n / 2))
            if not self.newton(U, load, 1e-2 if n else 1e-9):
                raise RuntimeError(f"no convergence at gamma = {self.m.gamma}")
        return U, self.assemble(U, False)[0].reshape(U.shape)

    def node(self, *x):
        return int(np.argmin(((self.X - x) ** 2).sum(1)))

    def gap(self, U, lower, upper):
        a, b, z = self.node(*lower), self.node(*upper), self.dim - 1
        return self.X[b, z] + U[b, z] - self.X[a, z] - U[a, z]


def stack(widths, cells, layers, m, warp=lambda X: X, **options):
    """Layers (height, cells, is_medium) stacked along the last axis of a box."""
    zs, kind, dim = [0.0], [], len(widths) + 1
    for h, n, medium in layers:
        zs += list(zs[-1] + h * np.arange(1, n + 1) / n)
        kind += [medium] * n
    axes = [np.linspace(0, w, n + 1) for w, n in zip(widths, cells)] + [np.array(zs)]
    shape = [len(a) for a in axes]
    X = np.stack(np.meshgrid(*axes, indexing="ij"), -1).reshape(-1, dim)
    corners = np.array(list(itertools.product((0, 1), repeat=dim)))
    origin = np.array(list(itertools.product(*[range(s - 1) for s in shape])))
    conn = np.ravel_multi_index(np.moveaxis(origin[:, None] + corners, -1, 0), shape)
    return Model(warp(X), conn, np.array(kind)[origin[:, -1]], m, **options)


def block(m, nx=32, ns=32, nm=8, u=-0.4, confined=False, hot=100, cold=20, **options):
    s = stack([2], [nx], [(0.25, nm, True), (1, ns, False)], m, **options)
    bottom, s.top = s.at(1, 0), s.at(1, 1.25)
    s.fix(bottom | s.top | confined, 0)
    s.fix(bottom, 1), s.fix(s.top, 1, ramp=u), s.fix(bottom, 2, cold), s.fix(s.top, 2, hot)
    return s


def two_blocks(m, n=64, nm=16, u=-0.4, hot=1000, w=1, **options):
    s = stack([w], [n], [(1, n, False), (0.25, nm, True), (1, n, False)], m, **options)
    bottom, s.top = s.at(1, 0), s.at(1, 2.25) & (s.X[:, 0] > w / 2 - 1e-9)
    s.fix(bottom, slice(0, 3)), s.fix(s.top, 0), s.fix(s.top, 1, ramp=u), s.fix(s.top, 2, ramp=hot)
    return s


def plates(m, n=8, nm=1, u=-1.2, hot=100, **options):
    s = stack([4, 4], [n, n], [(2, n // 2, False), (0.5, nm, True), (1, n // 2, False)],
              m, **options)
    s.top = s.at(2, 3.5) & (s.X[:, :2].max(1) < 2 + 1e-9)
    s.fix(s.at(0, 0), 0), s.fix(s.at(1, 0), 1), s.fix(s.at(2, 0), slice(0, 4))
    s.fix(s.top, slice(0, 2)), s.fix(s.top, 2, ramp=u), s.fix(s.top, 3, ramp=hot)
    return s


def wavy(m, nx=96, ns=24, nm=4, v=4 / 3, **options):
    def warp(X):
        x, y = X.T
        ripple = 0.085 * np.cos(np.pi * (x - 1))
        lower, upper = 3 + ripple, 3.76 - ripple + 0.05 * (x - 3)
        above = np.where(y <= 2, lower + (y - 1) * (upper - lower),
                         upper + (y - 2) * (6.75 - upper))
        return np.c_[x, np.where(y <= 1, y * lower, above)]

    s = stack([6], [nx], [(1, ns, False), (1, nm, True), (1, ns, False)], m, warp=warp, **options)
    s.top = s.at(1, 6.75)
    s.fix(s.at(1, 0), slice(0, 3)), s.fix(s.at(0, 0) | s.at(0, 6) | s.top, 0)
    s.fix(s.top, 1, ramp=-v), s.fix(s.top, 2, 100)
    return s
