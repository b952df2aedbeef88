"""Renders a caustic-* scene with Mitsuba's light tracer: light_tracer.py SCENE.yaml OUT.exr VARIANT PATHS SEED

PATHS is the number of light paths for each pixel. It prints the seconds that the render call took.
A light tracer shows nothing in glass, and its lights have no size here.
"""
import sys
import time
from typing import Any

import mitsuba as mi
import numpy as np

import core_scene as cs

scene = cs.load(sys.argv[1])
mi.set_variant(sys.argv[3])
mi.set_log_level(mi.LogLevel.Error)
Transform = mi.ScalarTransform4f


def glass_balls(obj: cs.Node) -> dict[str, Any]:
    glass = {"type": "dielectric", "int_ior": obj["material"].get("ior", 1.5), "ext_ior": 1.0}
    places = cs.words(cs.maps(obj), obj["depth"]) @ cs.generator({"primitive": "sphere", **obj})
    return {f"ball{i}": {"type": "sphere", "to_world": Transform(place.tolist()), "bsdf": glass}
            for i, place in enumerate(places)}


def emitter(light: cs.Node) -> dict[str, Any]:
    power = {"type": "rgb", "value": (np.pi * cs.power(light)).tolist()}
    if light["type"] == "sun":
        return {"type": "directional", "direction": [-v for v in light["direction"]], "irradiance": power}
    return {"type": "point", "position": light["position"], "intensity": power}


image, camera, ground = scene["image"], scene["camera"], scene["ground"]
world = mi.load_dict({
    "type": "scene",
    "integrator": {"type": "ptracer", "max_depth": 50},
    "sensor": {"type": "perspective", "fov": camera["fov"], "fov_axis": "y",
               "to_world": Transform().look_at(camera["position"], camera["look_at"], [0, 1, 0]),
               "film": {"type": "hdrfilm", "width": image["width"], "height": image["height"],
                        "rfilter": {"type": "box"}}},
    # A sun's paths are spread over the scene's bounds, so the floor is no larger than the picture needs.
    "floor": {"type": "disk",
              "to_world": Transform().translate([0, ground["height"], 0]).rotate([1, 0, 0], -90).scale(7),
              "bsdf": {"type": "diffuse", "reflectance": {"type": "rgb", "value": ground["material"]["color"]}}},
    "light": emitter(scene["lights"][0]),
    **glass_balls(scene["objects"][0])})
np.array(mi.render(world, spp=1))  # a variant that compiles its kernels does so here
start = time.perf_counter()
pixels = np.array(mi.render(world, spp=int(sys.argv[4]), seed=int(sys.argv[5])))
print("\n", time.perf_counter() - start)
mi.Bitmap(pixels).write(sys.argv[2])
