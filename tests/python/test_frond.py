"""The installed package, from outside the checkout. `scripts/test --python` runs these."""
import json
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import trimesh

import frond

ROOT = Path(__file__).parents[2]
FERN = {"objects": [{"ifs": "fern"}]}
SPONGE = {"objects": [{"ifs": "sponge", "primitive": "cube", "generator": {"radius": 1}, "depth": 2,
                       "material": {"color": [0.5, 0.25, 0.125]}}]}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*words):
    return subprocess.run([Path(sys.executable).with_name("render"), *words], capture_output=True, text=True)


def test_the_module_gives_the_commands_pixels_and_messages():
    Path("a.yaml").write_text(json.dumps(FERN))
    assert command("a.yaml", "--spp", "2", "--resolution", "48x32", "-o", "a.exr", "-o", "a.jpg").returncode == 0
    image = frond.render(Path("a.yaml"), spp=2, resolution=(48, 32))
    image.save("b.exr")
    image.save("b.jpg")
    assert Path("a.exr").read_bytes() == Path("b.exr").read_bytes()
    assert image.pixels.shape == (32, 48, 3) and image.pixels.dtype == np.float32
    assert np.array_equal(image.pixels, frond.render(FERN, spp=2, resolution=(48, 32), threads=1).pixels)
    assert image._repr_png_().startswith(b"\x89PNG")
    assert frond.info("a.yaml") == json.loads(command("info", "a.yaml", "--json").stdout)

    Path("bad.yaml").write_text("objects: [{ifs: frn}]")
    with pytest.raises(frond.SceneError) as raised:
        frond.render("bad.yaml")
    assert isinstance(raised.value, ValueError) and str(raised.value) == command("bad.yaml").stderr.rstrip("\n")


def test_a_time_gives_that_frame_of_the_commands_film():
    film = {**SPONGE, "animation": {"duration": 1, "fps": 4, "keys": {"camera.orbit": {"values": [0, 50]}}}}
    Path("a.yaml").write_text(json.dumps(film))
    assert command("a.yaml", "--spp", "2", "--resolution", "48x32", "--time", "0.5", "-o", "a.exr").returncode == 0
    frond.render("a.yaml", spp=2, resolution=(48, 32), time=0.5).save("b.exr")
    assert Path("a.exr").read_bytes() == Path("b.exr").read_bytes()
    assert frond.info(film, time=0.5)["animation"] == {"duration": 1, "fps": 4, "frames": 4, "time": 0.5}


def test_pixels_are_upright_with_alpha_and_layers():
    scene = {**SPONGE, "background": "transparent", "image": {"layers": ["albedo", "depth"], "filter": "none"},
             "camera": {"type": "orthographic", "height": 2, "position": [0, 1, 5], "look_at": np.array([0, 1, 0])}}
    image = frond.render(scene, spp=1, resolution=(18, 18))
    assert image.pixels[0, 0, 3] == 0 and image.pixels[9, 0, 3] == 1
    assert np.allclose(image.layers["albedo"][9, 0], [0.5, 0.25, 0.125])
    assert image.layers["depth"][9, 0] == pytest.approx(4)


def test_points_take_arrays_and_any_code():
    points = frond.points({"maps": np.array([[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 0.5, 1e-5]])}, np.int64(1000))
    assert points.shape == (1000, 3) and points.dtype == np.float64
    assert np.allclose(points[:, 1], 2e-5 * points[:, 0], atol=1e-15) and points[:, 0].std() > 0.2
    assert np.linalg.norm(frond.points("soddy", 100), axis=1).max() <= 1 + 1e-6
    for bad in ({"maps": [[float("nan")] * 6]}, {"maps": {1, 2}}):
        with pytest.raises(frond.SceneError):
            frond.points(bad, 1)


@pytest.mark.parametrize("kind", ["stl", "obj", "ply", "3mf"])
def test_another_program_finds_an_export_watertight(kind):
    frond.export({"objects": [{**SPONGE["objects"][0], "cut": {"normal": [1, 1, 1]}}]}, f"a.{kind}", cells=60)
    mesh = trimesh.load(f"a.{kind}", force="mesh")
    assert mesh.is_watertight and mesh.is_winding_consistent
    assert mesh.volume == pytest.approx(4 * 400 / 729, rel=0.02)


def test_another_program_finds_the_instances_and_their_colour():
    frond.export(SPONGE, "a.glb")
    scene = trimesh.load("a.glb")
    (mesh,) = scene.geometry.values()
    assert len(scene.graph.nodes_geometry) == 400 and np.allclose(scene.bounds, [[-1] * 3, [1] * 3])
    assert np.allclose(mesh.visual.material.baseColorFactor[:3], [128, 64, 32], atol=1)


def test_an_export_can_be_turned_and_sized():
    column = {"objects": [{**SPONGE["objects"][0], "transform": {"scale": [1, 4, 1]}}]}
    frond.export(column, "a.stl", up="z", size=40)
    assert np.allclose(trimesh.load("a.stl").extents, [10, 10, 40])
    for bad in ({"up": "x"}, {"size": float("nan")}):
        with pytest.raises(frond.SceneError):
            frond.export(column, "a.stl", **bad)


def test_info_on_a_flat_flame_is_the_commands():
    flame = ROOT / "examples/rosette.flame"
    info = frond.info(flame)
    assert info == json.loads(command("info", flame, "--json").stdout)
    assert info["objects"] == [] and info["flame"]["points"] > 0


def test_a_note_is_a_warning():
    with pytest.warns(frond.Note, match="takes all of it away"):
        frond.info(SPONGE, overrides={"objects.0.cut": {"normal": [0, 1, 0], "point": [0, -5, 0]}})


def test_python_runs_during_a_render_and_ctrl_c_stops_it():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    shares = []

    def progress(done):
        shares.append(done)
        if done > 0:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        frond.render(SPONGE, spp=50_000, resolution=(64, 64), progress=progress)
    for thread in set(threading.enumerate()) - {threading.current_thread()}:
        thread.join(60)
    assert threading.active_count() == 1 and 0 < shares[-1] < 1


@pytest.mark.parametrize("call", ["info({'objects': [{'ifs': 'fern'}]})", "points('fern', 1)"])
def test_ctrl_c_ends_a_script_in_work_that_cannot_be_cancelled(call):
    script = f"""import os, signal, threading, time, frond
signal.signal(signal.SIGINT, signal.default_int_handler)
def endless(*_):
    time.sleep(0.2)
    os.kill(os.getpid(), signal.SIGINT)
    threading.Event().wait()
frond._native.info = frond._native.points = endless
frond.{call}"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=300)
    assert done.returncode == -signal.SIGINT and done.stderr.endswith("KeyboardInterrupt\n")


@pytest.mark.parametrize("denoise", [False, True])
def test_a_pickled_image_saves_the_same_files(denoise):
    Path("in.yaml").write_text(json.dumps({**SPONGE, "background": "transparent", "image": {"layers": ["depth"]}}))
    if denoise and command("check", "in.yaml", "--denoise", "-q").stderr:
        pytest.skip("there is no denoiser")
    image = frond.render("in.yaml", spp=2, resolution=(20, 18), denoise=denoise)
    copy = pickle.loads(pickle.dumps(image))
    assert np.array_equal(copy.pixels, image.pixels) and np.array_equal(copy.layers["depth"], image.layers["depth"])
    for kind in ("exr", "png"):
        image.save(f"a.{kind}")
        copy.save(f"b.{kind}")
        assert Path(f"a.{kind}").read_bytes() == Path(f"b.{kind}").read_bytes()


def test_numpy_keys_are_taken_as_plain_ones():
    def scene(key):
        return {"objects": [{"ifs": "fern"}], "image": {"width": 16, "height": 16}, "anchors": {key: 1}}

    for key in (np.int64(1), np.float32(1), np.str_("a")):
        assert frond.info(scene(key)) == frond.info(scene(1))
    with pytest.raises(frond.SceneError, match="unknown key '7'"):
        frond.info({**FERN, np.int8(7): 1})
    with pytest.raises(frond.SceneError, match="tuple"):
        frond.info(scene((1, 2)))


def test_grammars_come_from_mappings_and_from_files():
    islands = {"lsystem": {"axiom": "F", "rules": {"F": "F+f\\F", "f": "ff"}, "width": 0.1}, "depth": 3}
    assert "8 segments" in frond.info({"objects": [islands]})["objects"][0]["reasons"][0]
    script = "// A row\n5 * { x 2 } box\n"
    Path("row.es").write_text(script)
    from_text = frond.render({"objects": [{"eisenscript": {"text": script}}]}, spp=1, resolution=(16, 12))
    assert np.array_equal(from_text.pixels, frond.render("row.es", spp=1, resolution=(16, 12)).pixels)
    Path("a.l").write_text("Other {\nAxiom F\n}\nThree {\nAxiom FGF\n}")
    assert frond.info("a.l", name="three")["objects"][0]["bounds"]["max"][0] == pytest.approx(3, abs=0.1)


def test_a_path_need_not_be_utf8():
    name = os.fsdecode(b"caf\xe9")
    with pytest.raises(frond.SceneError, match=name):
        frond.render(name + ".yaml")
    Path(name + ".ifs").write_text("a { .5 0 0 .5 0 0 1  .5 0 0 .5 1 0 1 }")
    image = pickle.loads(pickle.dumps(frond.render(name + ".ifs", spp=1, resolution=(8, 8))))
    image.save(name + ".png")
    assert b"caf\xe9.png" in os.listdir(b".")
    with pytest.raises(frond.SceneError, match=name):
        image.save(Path(name) / "a.png")
    with pytest.raises(frond.SceneError, match="only UTF-8"):
        frond.info({"objects": [{"ifs": {"file": Path(name + ".ifs")}}]})


def test_the_manuals_examples_run_and_pass_a_type_check():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/libraries.md").read_text(), re.S)
    Path("manual.py").write_text("".join(blocks))
    subprocess.run([sys.executable, "-W", "error", "manual.py"], check=True)
    subprocess.run([sys.executable, "-m", "mypy", "--strict", "manual.py"], check=True)
    assert Path("fern.png").exists()
