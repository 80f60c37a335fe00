"""Writes losses.csv and phases.csv from the 28-digit reference: PYTHONPATH=../../testdata python3 make.py"""

import cmath
import math

import mpmath as mp

import fock

SIGMA = 0.000333
ICE = {1e5: 22, 2e5: 16, 3e5: 13, 5e5: 10, 7e5: 8, 1e6: 7, 3e6: 6, 5e6: 6, 7e6: 6}


def ground(freq, eps, sigma, thickness):
    """Numerical distance per metre, and q, for a layer on sea water."""
    _, nu = fock.scales(freq)
    return nu / fock.RADIUS, -1j * nu * fock.impedance(freq, [(eps, sigma, thickness), (80, 4, 0)])


def attenuation(x, q, roots):
    if x > 0.8:
        return fock.residue(x, q, roots)
    return fock.bremmer(x, q) if x * abs(q) ** 2 < 25 else fock.contour(x, q)


def losses(out):
    print("survey,thickness_m,sigma,freq_hz,distance_m,path_loss_db", file=out)
    for name, thickness, sigma, freqs, kms in [
        ("distances", 3.2, SIGMA, [5e5], [25, 50, 100, 200, 300, 400, 500, 600, 800, 1000]),
        ("frequencies", 1.7, SIGMA, [1e5, 2e5, 3e5, 5e5, 7e5, 1e6, 3e6, 5e6], [150]),
        ("interference", 5.1, SIGMA, [7e5], [100, 200, 300, 350, 400, 450, 500, 600]),
        ("ambiguous", 7.0, SIGMA, [7e6], [10, 20, 30, 50]),
        ("salty", 2.4, 0.0009, [3e5, 7e5, 1e6], [50, 200, 400, 600]),
    ]:
        for freq in freqs:
            scale, q = ground(freq, ICE[freq], sigma, thickness)
            roots = fock.roots(q, 50) if scale * kms[-1] * 1e3 > 0.8 else None
            for km in kms:
                w = attenuation(scale * km * 1e3, q, roots)
                loss = 20 * mp.log10(fock.scales(freq)[0] * km * 1e3 / abs(w))
                print(f"{name},{thickness},{sigma},{freq:.0f},{km}000,{float(loss):.7f}", file=out, flush=True)


def phases(out):
    """Unwraps arg W by brute force, in steps far shorter than a beat."""
    print("freq_hz,eps_r,sigma,thickness_m,distance_m,phase_rad,group_delay_s", file=out)
    for freq, eps, thickness in [(1e5, 22, 0), (5e5, 10, 3), (7e5, 8, 5), (1e6, 7, 3)]:
        sides = [ground(freq * (1 + mp.mpf(side) / 10**8), eps, SIGMA, thickness) for side in (0, -1, 1)]
        scale, q = sides[0]
        first = fock.roots(q, 120)
        roots = [first] + [[fock.newton(t, side[1]) for t in first[:50]] for side in sides[1:]]
        modes = [(complex(t), complex(1 / (t - q * q))) for t in first]
        x, phase = 0.0, 0.0
        for km in (100, 400, 800, 1600, 3000):
            end = float(scale * km * 1e3)
            while x < end:
                if x < 0.25:
                    x = min(end, x + min(0.05, x + 0.002, 0.5 / float(abs(q)) ** 2))
                    w = complex(fock.bremmer(x, q))
                else:
                    x = min(end, x + 2e-4)
                    w = cmath.sqrt(math.pi * x / 1j) * sum(a * cmath.exp(-1j * x * t) for t, a in modes)
                turn = math.remainder(cmath.phase(w) - phase, math.tau)
                assert abs(turn) < 1, (freq, x, turn)
                phase += turn
            w, below, above = (attenuation(s * km * 1e3, q, ts) for (s, q), ts in zip(sides, roots))
            phase += math.remainder(float(mp.arg(w)) - phase, math.tau)
            delay = -mp.arg(above / below) / (2 * mp.pi * freq * 2e-8)
            print(f"{freq:.0f},{eps},{SIGMA},{thickness},{km}000,{phase:.9f},{float(delay):.8e}", file=out, flush=True)


for write in (losses, phases):
    with open(write.__name__ + ".csv", "w") as file:
        write(file)
