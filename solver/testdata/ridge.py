"""Writes ridge.csv: python3 ridge.py [random cases] > ridge.csv

The exact W of the parabolic equation behind a triangular ridge on a flat conductor, with raised antennas.
Along a facet the field spreads as that of a source and its image. Where the slope rises by b, it is multiplied
by exp(ikby). So the field above the summit is four error functions, from either end, and W is one integral.
"""

import sys

import numpy as np
from scipy.special import wofz

from terrain import C, gauss


def above_summit(k, level, face, slope, antenna, image, y):
    """The field from an antenna that stands `level` before the foot of a face; if negative, on the face."""
    if level <= 0:
        x = level + face
        direct, reflected = (np.exp(-1j * k * (y - h) ** 2 / (2 * x)) for h in (antenna, -antenna))
        return np.sqrt(1j * k / (2 * np.pi * x)) * (direct + image * reflected) * np.exp(1j * k * slope * antenna)
    a, total = 1j * k / 2 * (1 / level + 1 / face), 0
    for h, first in (antenna, 1), (-antenna, image):
        for z, second in (y, 1), (-y, image):
            b, c = 1j * k * (h / level + z / face + slope), 1j * k / 2 * (h * h / level + z * z / face)
            s = -1j * b / (2 * np.sqrt(a))
            lit = s.imag < 0  # where w(s) = 2 exp(-s^2) - w(-s), lest it overflow
            edge = np.exp(-c) * np.where(lit, -1, 1) * wofz(np.where(lit, -s, s))
            total = total + first * second * (edge + 2 * np.exp(np.where(lit, -s * s - c, -np.inf)))
    return total * np.sqrt(np.pi / a) / 2 * 1j * k / (2 * np.pi * np.sqrt(level * face))


def w(freq, image, summit, face, height, d, h1, h2, fine=1):
    k, slope, beyond = 2 * np.pi * freq / C, height / face, d - summit
    # The integral runs along a ray on which it dies away, so near the real axis that no wave first grows much.
    reach = max(h1, h2) + 2 * height
    angle = min(0.6, 8 * min(face, beyond) / (k * reach**2)) / fine
    top = np.sqrt(30 * d / (k * angle)) + 2 * reach
    nodes, weights = gauss(16)
    edges = top * np.linspace(0, 1, int(200 * fine / angle**0.75)) ** 3
    y = (edges[:-1, None] + np.outer(np.diff(edges), nodes)).ravel() * np.exp(-1j * angle)
    both = above_summit(k, summit - face, face, slope, h1, image, y) * above_summit(k, beyond - face, face, slope, h2, image, y)
    total = np.exp(-1j * angle) * np.outer(np.diff(edges), weights).ravel() @ (both * np.exp(-2j * k * slope * y))
    return total * np.sqrt(np.pi * d / (2j * k)) * np.exp(-1j * k * slope**2 / 2 * (face + min(face, beyond)))


def cases(more):
    """Frequency, summit, half-width, height, distance, and the heights of the antennas."""
    yield 1e7, 8000, 100, 200, 20000, 30, 50
    random = np.random.default_rng(9041)
    log = lambda low, high: float(f"{np.exp(random.uniform(np.log(low), np.log(high))):.3g}")
    for _ in range(more):
        face, bend = log(200, 3000), random.integers(2)
        summit = face + log(1000, 10000)
        yield log(3e5, 2e7), summit, face, round(face * log(0.03, 0.3)), summit + bend * face + log(3, 5000), log(2, 100), log(2, 200)


if __name__ == "__main__":
    print("freq_hz,polarization,summit_m,half_width_m,height_m,distance_m,tx_m,rx_m,w_re,w_im")
    for freq, *rest in cases(int(sys.argv[1]) if sys.argv[1:] else 12):
        for name, image in ("V", 1), ("H", -1):
            value = w(freq, image, *rest)
            assert abs(w(freq, image, *rest, fine=1.5) / value - 1) < 1e-6, (freq, rest)
            print(f"{freq:.0f},{name},{','.join(f'{v:.8g}' for v in rest)},{value.real:.9g},{value.imag:.9g}", flush=True)
