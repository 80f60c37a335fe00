"""Writes lines.csv with GeographicLib (Debian's python3-geographiclib): lines.py [COUNT] > lines.csv"""
import random, sys
from geographiclib.geodesic import Geodesic

random.seed(1)
U = random.uniform
def small(): return random.choice([-1, 1]) * 10 ** U(-12, 0)
def lat(): return random.choice([U(-90, 90), U(-90, 90), small(), 0, 90, -90, 90 - abs(small())])
print("lat1,lon1,lat2,lon2,metres,azimuth1,azimuth2")
for i in range(int(sys.argv[1]) if sys.argv[1:] else 200):
    a, b = lat(), U(-180, 180)
    c, d = [(lat(), U(-180, 180)), (-a + small(), b + 180 + small()), (-a, b + 180 + U(-1, 1)),
            (a + small(), b + small()), (lat(), b + random.choice([0, 180]))][i % 5]
    c = max(-90, min(c, 90))
    g = Geodesic.WGS84.Inverse(a, b, c, d)
    print(f"{a!r},{b!r},{c!r},{d!r},{g['s12']:.5f},{g['azi1']:.10f},{g['azi2']:.10f}")
