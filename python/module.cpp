// frond._native: the library's functions, each of which lets go of the GIL. frond/__init__.py makes them
// pleasant.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <cstring>

#include "renderer/driver/info_json.h"
#include "renderer/driver/input.h"
#include "renderer/image/metadata.h"
#include "renderer/library/contents.h"
#include "renderer/tools/export/export.h"

namespace nb = nanobind;

namespace frond {
namespace {

// Shared by the thread that works and the one that waits for Ctrl-C. The notes are read once the work is
// done.
struct Watch {
  std::atomic<double> done = 0;
  std::atomic<bool> cancelled = false;
  std::vector<std::string> notes;
};

Image render_watched(const SceneSource& scene, int threads, Watch& watch) {
  const auto keep_going = [&](double done) {
    watch.done = done;
    return !watch.cancelled;
  };
  return render(scene, {threads, keep_going, [&](const std::string& note) { watch.notes.push_back(note); }});
}

std::string info_of(const SceneSource& source, Watch& watch) {
  std::string json;
  run_for_caller(0, [&] {
    const SceneInfo info = scene_info(source.contents().scene);
    watch.notes = info.notes;
    json = info_json(info);
  });
  return json;
}

void export_to(const SceneSource& source, const std::filesystem::path& file, std::optional<int> cells,
               std::optional<std::int64_t> points, const std::optional<std::string>& up,
               std::optional<double> size, Watch& watch) {
  run_for_caller(0, [&] {
    const Scene& scene = source.contents().scene;
    check_outputs({file}, files_read_by(scene));
    ExportRequest request{file, cells, points, {}, size, [&] { return watch.cancelled.load(); }};
    if (up) request.up = up_axis_named(*up);
    watch.notes = export_scene(scene, request).notes;
  });
}

nb::ndarray<nb::numpy, double> points_of(const SceneSource& source, std::int64_t count) {
  auto points = std::make_unique<std::vector<Vec3>>();
  {
    const nb::gil_scoped_release released;
    run_for_caller(0, [&] { *points = scene_points(source.contents().scene, count); });
  }
  const nb::capsule owner(points.get(),
                          [](void* own) noexcept { delete static_cast<std::vector<Vec3>*>(own); });
  std::vector<Vec3>& owned = *points.release();
  return {owned.data(), {owned.size(), 3}, owner};
}

nb::ndarray<nb::numpy, const float> values_of(const Image& image) {
  return {image.pixels().data(),
          {static_cast<size_t>(image.height()), static_cast<size_t>(image.width()), image.channels().size()},
          nb::handle()};
}

// A message may quote a file's name, which need not be UTF-8. Python's own functions escape it in this way.
nb::str python_text(const std::string& text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape"));
}

nb::list notes_of(const Watch& watch) {
  nb::list notes;
  for (const std::string& note : watch.notes) notes.append(python_text(note));
  return notes;
}

void raise_in_python(const std::exception_ptr& thrown, void* scene_error) {
  try {
    std::rethrow_exception(thrown);
  } catch (const SceneError& error) {
    PyErr_SetObject(static_cast<PyObject*>(scene_error), python_text(error.what()).ptr());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.code().value(), python_text(error.what())).ptr());
  } catch (const std::runtime_error& error) {
    PyErr_SetObject(PyExc_RuntimeError, python_text(error.what()).ptr());
  }
}

// What the image's EXR would hold (width, height, channels, attributes and pixels), and the scene's files.
using PickledImage = std::tuple<int, int, std::vector<std::string>, std::map<std::string, nb::bytes>,
                                nb::bytes, std::vector<std::filesystem::path>>;

PickledImage pickle_image(const Image& image) {
  const Image::Contents& contents = image.contents();
  std::map<std::string, nb::bytes> attributes;
  for (const auto& [name, value] : part_attributes(contents.film, contents.record))
    attributes.emplace(name, nb::bytes(value.data(), value.size()));
  return {image.width(),
          image.height(),
          image.channels(),
          attributes,
          nb::bytes(image.pixels().data(), image.pixels().size_bytes()),
          contents.inputs};
}

void unpickle_image(Image* place, const PickledImage& state) {
  const auto& [width, height, channels, attributes, bytes, inputs] = state;
  ImageHeader header{width, height, {0, 0, width, height}, channels};
  for (const auto& [name, value] : attributes) header.attributes[name].assign(value.c_str(), value.size());
  const PartHeader part = parse_part_header(header, "the pickled image");
  std::vector<float> pixels(header.window.area() * channels.size());
  if (bytes.size() != pixels.size() * sizeof(float)) throw SceneError("the pickled image is damaged");
  std::memcpy(pixels.data(), bytes.c_str(), bytes.size());

  Film film(part.layout);
  std::vector<Color> denoised;
  std::vector<float> means(film.channels());
  const float* pixel = pixels.data();
  for_each_pixel(header.window, [&](int x, int y) {
    std::copy_n(pixel, means.size(), means.begin());
    if (part.denoised) {  // R, G and B are denoised, and the film's own follow the other channels
      denoised.emplace_back(pixel[0], pixel[1], pixel[2]);
      std::copy_n(pixel + means.size(), 3, means.begin());
    }
    film.set_channels(x, y, means);
    pixel += header.channels.size();
  });
  film.set_denoised(std::move(denoised));
  new (place) Image(std::make_shared<const Image::Contents>(
      Image::Contents{std::move(film), part.record, inputs, channels, std::move(pixels)}));
}

}  // namespace
}  // namespace frond

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace frond;
  const nb::call_guard<nb::gil_scoped_release> released;
  module.attr("version") = program_version();
  nb::set_leak_warnings(false);  // after Ctrl-C, a thread that is still working holds its scene at the exit
  const nb::exception<SceneError> scene_error(module, "SceneError", PyExc_ValueError);
  scene_error.attr("__module__") = "frond";
  nb::register_exception_translator(raise_in_python, scene_error.ptr());
  nb::class_<SceneSource>(module, "Source")
      .def_static("from_file", &SceneSource::from_file, released)
      .def_static("from_text", &SceneSource::from_text, released);
  nb::class_<Watch>(module, "Watch")
      .def(nb::init<>())
      .def("cancel", [](Watch& watch) { watch.cancelled = true; })
      .def_prop_ro("done", [](const Watch& watch) { return watch.done.load(); })
      .def_prop_ro("notes", notes_of);
  nb::class_<Image>(module, "Image")
      .def_prop_ro("channels", &Image::channels)
      .def("values", values_of, nb::rv_policy::reference_internal)
      .def("__getstate__", pickle_image)
      .def("__setstate__", unpickle_image)
      .def("save", &Image::save, released);
  module.def("render", render_watched, released);
  module.def("info", info_of, released);
  module.def("export", export_to, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg().none(),
             nb::arg().none(), nb::arg(), released);
  module.def("points", points_of);
}
