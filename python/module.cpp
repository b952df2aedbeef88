// frond._native: the library's functions, each of which lets go of the GIL. frond/__init__.py makes them
// pleasant.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <atomic>

#include "renderer/driver/info_json.h"
#include "renderer/driver/input.h"
#include "renderer/film/record.h"
#include "renderer/library/contents.h"
#include "renderer/platform/memory.h"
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
    const CompiledScene compiled = compile_scene(source.contents().scene, available_memory());
    watch.notes = compiled.notes;
    json = info_json(compiled);
  });
  return json;
}

void export_to(const SceneSource& source, const std::filesystem::path& file, std::optional<int> cells,
               std::optional<std::int64_t> points, Watch& watch) {
  run_for_caller(0, [&] {
    const Scene& scene = source.contents().scene;
    check_outputs({file}, files_read_by(scene));
    watch.notes = export_scene(scene, {file, cells, points, [&] { return watch.cancelled.load(); }}).notes;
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

}  // namespace
}  // namespace frond

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace frond;
  const nb::call_guard<nb::gil_scoped_release> released;
  module.attr("version") = program_version();
  nb::exception<SceneError>(module, "SceneError", PyExc_ValueError).attr("__module__") = "frond";
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const std::system_error& error) {
      PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.code().value(), error.what()).ptr());
    }
  });
  nb::class_<SceneSource>(module, "Source")
      .def_static("from_file", &SceneSource::from_file, released)
      .def_static("from_text", &SceneSource::from_text, released);
  nb::class_<Watch>(module, "Watch")
      .def(nb::init<>())
      .def("cancel", [](Watch& watch) { watch.cancelled = true; })
      .def_prop_ro("done", [](const Watch& watch) { return watch.done.load(); })
      .def_ro("notes", &Watch::notes);
  nb::class_<Image>(module, "Image")
      .def_prop_ro("channels", &Image::channels)
      .def("values", values_of, nb::rv_policy::reference_internal)
      .def("save", &Image::save, released);
  module.def("render", render_watched, released);
  module.def("info", info_of, released);
  module.def("export", export_to, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(),
             released);
  module.def("points", points_of);
}
