"""Prints a few hard cases and then random ones from maxwell.py, in the form of maxwell.csv: maxwell_cases.py SEED COUNT

maxwell-random.csv is seed 9041 and 150 cases. It takes a few minutes.
"""

import random
import sys

import maxwell


def log_uniform(low, high):
    return float(f"{low * (high / low) ** random.random():.4g}")


def ground():
    sea, rock = (80, 4, 0), (log_uniform(4, 30), log_uniform(1e-5, 1e-2), 0)
    return random.choice([
        [(log_uniform(2, 80), log_uniform(1e-6, 5), 0)],
        [(log_uniform(4, 12), log_uniform(3e-5, 3e-3), log_uniform(0.3, 12)), sea],
        [(3.2, log_uniform(1e-7, 1e-4), log_uniform(3, 500)), random.choice([sea, rock])],
        [(log_uniform(1.2, 40), log_uniform(1e-6, 0.1), log_uniform(0.1, 20)) for _ in range(random.randint(2, 5))]
        + [random.choice([sea, rock])],
    ])


def case():
    on_sphere = random.random() < 1 / 3
    freq = log_uniform(1e4, 3e6) if on_sphere else log_uniform(3e4, 1e8)
    wavelength = maxwell.C / freq
    d = log_uniform(wavelength / 10, wavelength * (10000 if on_sphere else 1000))
    heights = [log_uniform(0.01, 3) * min(wavelength, 100) * (random.random() < 0.5) for _ in range(2)]
    layers, horizontal = ground(), random.random() < 0.3
    radius = random.choice([maxwell.RADIUS, 6371e3, 2e6]) if on_sphere else 1e30
    if d < 1 or on_sphere and not 20 * max(heights) < d < radius or on_sphere and d < 3e-5 * radius:
        return None
    return freq, layers, d, *heights, horizontal, radius


def row(freq, layers, d, h1, h2, horizontal, radius):
    if radius < 1e30:
        w = maxwell.sphere(freq, layers, d, h1, h2, horizontal, radius)
    else:
        w = maxwell.flat(freq, layers, d, h1, h2, horizontal)
    if not abs(w) > 1e-6:  # below this the reference's sums give out
        return None
    text = "|".join(":".join(f"{v:g}" for v in layer) for layer in layers)
    return f"{freq:g},{text},{h1:.12g},{h2:.12g},{'H' if horizontal else 'V'},{radius:g},{d:g},{w.real:.8g},{w.imag:.8g}"


SEA = (80, 4, 0)
HARD = [
    # a backward pole, the faint echo from under a glacier, and aircraft
    (1.333e6, [(3.2, 5e-6, 4), (13.65, 6e-4, 3.1), (35.86, 1.8e-4, 2.4), (1.27, 3.4e-4, 3.9), SEA], 129, 0, 0, False, 1e30),
    (1.2e7, [(3.2, 7e-7, 158), SEA], 4.659, 0, 0, False, 1e30),
    (2.99e7, [(6, 0.000333, 3.98), SEA], 71500, 0, 6500, False, maxwell.RADIUS),
    (3e6, [SEA], 30e3, 50, 10e3, False, maxwell.RADIUS),
    (3e6, [(15, 0.005, 0)], 380e3, 100, 10e3, True, maxwell.RADIUS),
    (5e5, [(10, 0.000333, 3), SEA], 700e3, 30, 20e3, False, maxwell.RADIUS),
]

random.seed(int(sys.argv[1]))
print("freq_hz,layers,tx_height_m,rx_height_m,polarization,earth_radius_m,distance_m,w_re,w_im")
for link in HARD:
    print(row(*link), flush=True)
for _ in range(int(sys.argv[2])):
    while not ((link := case()) and (line := row(*link))):
        pass
    print(line, flush=True)
