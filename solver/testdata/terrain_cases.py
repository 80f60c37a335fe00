"""Writes terrain-random.csv: python3 terrain_cases.py [cases [seed]] > terrain-random.csv

Rugged profiles over land, sea and ice, solved by terrain.py's integral equation. A case is kept only if the
same equation gives the same W from the other end, since it fails in deep shadow.
"""

import sys
from dataclasses import replace

import numpy as np

import terrain

GROUNDS = ["80:4:0", "15:0.001:0", "22:0.003:0", "7:0.0003:0", "3:0.0001:0", "3.2:3e-05:120|80:4:0"]


def draw(random):
    freq = float(f"{10 ** random.uniform(4.7, 7.4):.3g}")
    wavelength = terrain.C / freq
    n = int(random.choice([3, 6, 12, 40]))
    gaps = np.ceil(wavelength * 10 ** random.uniform(-0.7, 2.3, n) * min(1, 12 / n))
    slopes = np.clip(random.normal(0, random.choice([0.03, 0.15, 0.4]), n), -1.5, 1.5) * (random.random(n) < 0.8)
    x = np.append(0, np.cumsum(gaps))
    z = np.round(np.append(0, np.cumsum(slopes * gaps)), 1)
    z -= z.min()
    horizontal = random.random() < 0.2
    ends = np.unique(np.append(np.ceil(random.random(random.integers(4)) * x[-1]), x[-1]))
    ice = lambda: f"6:0.000333:{wavelength * random.uniform(0.002, 0.03):.3g}|80:4:0"
    stacks = ["3:1e-05:0" if horizontal else ice() if random.random() < 0.4 else random.choice(GROUNDS) for _ in ends]
    profile = "|".join(f"{a:.0f}:{b:.1f}" for a, b in zip(x, z))
    sections = ";".join(f"{length:.0f}@{stack}" for length, stack in zip(np.diff(ends, prepend=0), stacks))
    path = terrain.parse(freq, profile, sections)
    if horizontal:
        admittance = np.sqrt(complex(2, -1e-5 / (2 * np.pi * freq * terrain.EPS0)))
        path = replace(path, delta=np.full_like(path.delta, admittance))
    return path, f"{freq:.0f},{'H' if horizontal else 'V'},{profile},{sections}"


def main(cases=40, seed=9041):
    random = np.random.default_rng(seed)
    print("freq_hz,polarization,profile,sections,w_re,w_im")
    while cases:
        path, cells = draw(random)
        radians = path.k / 2 * (np.ptp(path.slopes) + np.abs(path.delta).max()) ** 2 * path.x[-1]
        if radians > 1500 or path.z.max() > 8000:
            continue
        w = terrain.volterra(path)
        if abs(terrain.volterra(path.reversed()) / w - 1) < 1e-6:
            print(f"{cells},{w.real:.9g},{w.imag:.9g}", flush=True)
            cases -= 1


main(*map(int, sys.argv[1:]))
