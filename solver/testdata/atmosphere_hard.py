"""Links that atmosphere.csv leaves out, by the contour route of atmosphere.py: antennas up to 10 km, air that is
nearly a duct, very low frequencies and short ranges.

Usage: atmosphere_hard.py SEED ROWS > atmosphere-hard.csv
"""

import sys

import numpy as np

from atmosphere import contour, impedance, problem, spectrum

rng = np.random.default_rng(int(sys.argv[1]))


def draw(low: float, high: float) -> float:
    return float(f"{np.exp(rng.uniform(np.log(low), np.log(high))):.4g}")


print("layers,freq_hz,polarization,tx_m,rx_m,ns,scale_height_m,earth_radius_m,distance_m,w_re,w_im")
for row in range(int(sys.argv[2])):
    horizontal, radius = row % 5 == 4, 6371000
    while True:  # redraw on the inputs alone, never on the result
        freq, ns = draw(1e3, 2e4) if row % 4 == 3 else draw(1e5, 3e7), draw(200, 450)
        scale = round(ns * 6.371 / (1 - draw(0.005, 0.2))) if row % 3 == 1 else draw(4000, 12000)
        layers = [[(80, 4, 0)], [(draw(3, 30), draw(1e-4, 3e-2), 0)], [(draw(4, 16), draw(1e-4, 5e-4), draw(0.5, 4)), (80, 4, 0)]][rng.integers(3)]
        tx, rx = (draw(1, 1e4), draw(3e3, 1e4)) if row % 2 == 0 else (0, draw(1, 300))
        distance = draw(100, 2e6)
        pr = problem(freq, impedance(freq, layers, horizontal), tx, rx, ns, scale, radius, distance)
        y, bound = pr.y1 + pr.y2, np.angle(pr.q) > -np.pi / 5
        if distance > 5 * (tx + rx) and y * y < 100 * pr.x and y < 14 and pr.x < 10 and not (bound and abs(pr.q) > 4):
            break
    t = spectrum(pr)[0]
    top = t.imag[t.imag < 1e-6].max()
    w = contour(pr, top if (pr.x - np.sqrt(pr.y1) - np.sqrt(pr.y2)) * top < -7 else 0)
    ground = "|".join(":".join(f"{v:g}" for v in layer) for layer in layers)
    print(ground, freq, "VH"[horizontal], tx, rx, ns, scale, radius, distance, w.real, w.imag, sep=",", flush=True)
