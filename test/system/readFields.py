"""Prints, as JSON, what meshio finds in a .msh field file or in each file of a PVD index."""
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np


def describe(path, file_format, region_key, t=None):
    mesh = meshio.read(path, file_format)
    corners = mesh.cells_dict["triangle"]
    data = {name: blocks[0] for name, blocks in mesh.cell_data.items()}
    h, b, m, region = data["mu0_h [T]"], data["b [T]"], data["mu0_m [T]"], data[region_key]
    sides = mesh.points[corners[:, 1:], :2] - mesh.points[corners[:, :1], :2]
    area = np.linalg.det(sides) / 2
    phi = mesh.point_data["mu0_phi [T m]"][corners]
    gradient = np.linalg.solve(sides, (phi[:, 1:] - phi[:, :1])[..., None])[..., 0]
    return {
        "t": t,
        "nodes": len(mesh.points),
        "triangles": len(corners),
        "names": list(mesh.field_data),
        "gradientGap": abs(gradient - h[:, :2]).max(),
        "lawGap": abs(b - h - m).max(),
        "moment": list(area @ m),
        "power": area @ data["loss_density [W/m3]"],
        "energy": area @ data["dissipated_energy [J/m3]"],
        "regionAreas": {int(tag): area[region == tag].sum() for tag in set(region)},
    }


path = Path(sys.argv[1])
if path.suffix == ".pvd":
    entries = ElementTree.parse(path).iter("DataSet")
    frames = [describe(path.parent / e.get("file"), "vtu", "region", float(e.get("timestep"))) for e in entries]
else:
    frames = [describe(path, "gmsh", "gmsh:physical")]
print(json.dumps(frames))
