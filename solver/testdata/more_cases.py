"""Writes attenuation-hard.csv and mixed-raised.csv with fock.py: cases beyond its first tables.

Run it in this folder with python3-mpmath installed; it takes some minutes.
"""

import random

import mpmath as mp

import fock

random.seed(9041)


def log_uniform(low, high):
    return float(f"{low * (high / low) ** random.random():.4g}")


def random_q(low, high):
    degrees = random.choice([random.uniform(-180, 0), random.uniform(-40, 0)])
    q = log_uniform(low, high) * mp.expjpi(degrees / 180)
    return complex(float(f"{float(q.real):.6g}"), float(f"{float(q.imag):.6g}"))


def high_antennas(count):
    """Lit and shadowed paths, by the contour integral; the spare digits absorb its cancellation."""
    for _ in range(count):
        x, q = log_uniform(0.003, 3), random_q(0.05, 300)
        y1, y2 = (min(log_uniform(0.02, 4), round(2.5 * x**0.5, 3)) for _ in range(2))
        y1 *= random.random() < 0.7
        yield x, q, y1, y2, fock.contour(mp.mpf(x), mp.mpc(q), mp.mpf(y1), mp.mpf(y2))


def aircraft(count):
    """Either side of the horizon of a very high antenna, by the residue series."""
    for _ in range(count):
        q, y1, y2 = random_q(0.05, 300), log_uniform(0.01, 3), log_uniform(3, 15)
        x = round((y1**0.5 + y2**0.5) * random.uniform(0.7, 1.5), 3)
        yield x, q, y1, y2, fock.residue(mp.mpf(x), mp.mpc(q), fock.roots(mp.mpc(q), 90), mp.mpf(y1), mp.mpf(y2))


def raised_mixed(xs, qs, y1, y2, count=70):
    """fock.mixed with a height gain on the first and last sections' modes."""
    ts = fock.roots(qs[0], count)
    amplitude = [mp.exp(-1j * xs[0] * t) * fock.w(t - y1) / fock.w(t) / (t - qs[0] ** 2) for t in ts]
    for x, before, q in zip(xs[1:], qs, qs[1:]):
        us = fock.roots(q, count)
        amplitude = [
            (q - before) * mp.exp(-1j * x * u) / (u - q * q) * mp.fsum(a / (u - t) for a, t in zip(amplitude, ts))
            for u in us
        ]
        ts = us
    return mp.sqrt(mp.pi * sum(xs) / 1j) * mp.fsum(a * fock.w(t - y2) / fock.w(t) for a, t in zip(amplitude, ts))


with open("attenuation-hard.csv", "w") as out:
    print("x,q_re,q_im,y1,y2,w_re,w_im", file=out)
    for cases in high_antennas(40), aircraft(12):
        for x, q, y1, y2, w in cases:
            print(x, q.real, q.imag, y1, y2, float(w.real), float(w.imag), sep=",", file=out, flush=True)

with open("mixed-raised.csv", "w") as out:
    print("x1,q1_re,q1_im,x2,q2_re,q2_im,x3,q3_re,q3_im,y1,y2,w_re,w_im", file=out)
    for _ in range(12):
        xs, qs = [log_uniform(0.8, 4) for _ in range(3)], [random_q(0.1, 30) for _ in range(3)]
        y1, y2 = log_uniform(0.2, 3.5), log_uniform(0.2, 3.5)
        if random.random() < 0.5:  # a boundary in plain view of each antenna
            xs[0], xs[2], y1, y2 = 0.9, 0.9, max(y1, 2.5), max(y2, 2.5)
        w = raised_mixed([mp.mpf(x) for x in xs], [mp.mpc(q) for q in qs], mp.mpf(y1), mp.mpf(y2))
        cells = [v for x, q in zip(xs, qs) for v in (x, q.real, q.imag)]
        print(*cells, y1, y2, float(w.real), float(w.imag), sep=",", file=out, flush=True)
