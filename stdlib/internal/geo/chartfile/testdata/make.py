"""Writes the small NetCDF files here with SciPy. Each holds an invented 1 + (lat - 70)/10 + lon/100 metres."""
import numpy as np
from scipy.io import netcdf_file

lats, lons = np.arange(73.0, 80), np.arange(0.0, 35, 5)
north, east, metres = {"units": "degrees_north"}, {"units": "degrees_east"}, {"units": "m"}
axes = {"lat": (("lat",), lats, north), "lon": (("lon",), lons, east)}


def thickness(lats):
    return 1 + (lats[:, None] - 70) / 10 + lons / 100


def write(name, variables):
    with netcdf_file(name + ".nc", "w") as f:
        for key, (dimensions, values, attributes) in variables.items():
            for dimension, size in zip(dimensions, values.shape):
                if dimension not in f.dimensions:
                    f.createDimension(dimension, size)
            v = f.createVariable(key, values.dtype, dimensions)
            v[:] = values
            for attribute in attributes.items():
                setattr(v, *attribute)


z = thickness(lats)
write("transposed", axes | {"sit": (("lon", "lat"), z.T, metres)})
uneven = np.array([79.5, 78, 77.6, 76, 75, 71, 60])
write("uneven", axes | {"lat": (("lat",), uneven, north), "sit": (("lat", "lon"), thickness(uneven), metres)})
write("curvilinear", {"nav_lat": (("y", "x"), lats[:, None] + 0 * z, north), "nav_lon": (("y", "x"), lons + 0 * z, east),
                      "sit": (("y", "x"), z, metres)})
days = {"time": (("time",), np.array([0.0, 31]), {"units": "days since 2020-01-15"})}
write("time-last", axes | days | {"sit": (("lat", "lon", "time"), np.stack([z, z], -1), metres)})
packed = np.round(np.stack([0 * z, z]) * 1000).astype("h")
packed[1, 0, :2] = -999, 2540
write("packed", axes | days | {
    "sit": (("time", "lat", "lon"), packed,
            {"units": "cm", "scale_factor": 0.1, "_FillValue": np.int16(-999), "valid_range": np.array([0, 2500], "h")}),
    "siconc": (("lat", "lon"), 0.9 + 0 * z, {"units": "1", "standard_name": "sea_ice_area_fraction"})})
