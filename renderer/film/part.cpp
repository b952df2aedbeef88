#include "renderer/film/part.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace frond {
namespace {

// Why the two are not parts of one picture, or nothing.
std::string mismatch(const Part& part, const Part& model) {
  const FilmLayout& ours = part.film.layout();
  const FilmLayout& theirs = model.film.layout();
  if (ours.whole() != theirs.whole()) {
    return fmt::format("its image is {}x{}, not {}x{}", ours.width, ours.height, theirs.width, theirs.height);
  }
  if (part.record.fingerprint != model.record.fingerprint || channel_names(ours) != channel_names(theirs)) {
    return "it is of another scene, seed or settings";
  }
  if (part.record.samples != model.record.samples) {
    return fmt::format("it has {} samples, not {}", part.record.samples, model.record.samples);
  }
  if (part.record.tone != model.record.tone) return "it has another exposure or tone curve";
  if (part.record.denoise != model.record.denoise) return "only one of them asks for denoising";
  if (ours.window == theirs.window && ours.shard.count != theirs.shard.count) {
    return fmt::format("it is shard {}, not one of {}", to_string(ours.shard), theirs.shard.count);
  }
  return {};
}

// A part that agrees with most others, by Boyer and Moore's vote, so that the odd one out is blamed wherever
// it is listed.
const Part& typical_part(const std::vector<Part>& parts) {
  const Part* candidate = nullptr;
  int lead = 0;
  for (const Part& part : parts) {
    if (lead == 0) candidate = &part;
    lead += mismatch(part, *candidate).empty() ? 1 : -1;
  }
  return *candidate;
}

void check_belongs(const Part& part, const Part& model) {
  const std::string problem = mismatch(part, model);
  if (!problem.empty())
    throw InputError(fmt::format("{} does not belong with {}: {}", part.name, model.name, problem));
}

std::string part_title(const FilmLayout& layout) {
  const std::string window =
      layout.window == layout.whole() ? "the image" : "the crop " + to_string(layout.window);
  return layout.shard.count == 1 ? window : fmt::format("shard {} of {}", to_string(layout.shard), window);
}

// Throws unless the parts, which are of one window, hold each of its shards once.
void check_shards(std::span<const Part> parts) {
  constexpr int kMostNamed = 20;
  const int count = parts.front().film.layout().shard.count;
  std::vector<const Part*> holders(static_cast<size_t>(count));
  for (const Part& part : parts) {
    check_belongs(part, parts.front());
    const Part*& holder = holders[static_cast<size_t>(part.film.layout().shard.index - 1)];
    if (holder) {
      throw InputError(fmt::format("{} is repeated: it is in {} and in {}", part_title(part.film.layout()),
                                   holder->name, part.name));
    }
    holder = &part;
  }
  std::string missing;
  int absent = 0;
  for (int index = 1; index <= count; ++index) {
    if (holders[static_cast<size_t>(index - 1)] || ++absent > kMostNamed) continue;
    missing += (missing.empty() ? "" : ", ") + to_string(Shard{index, count});
  }
  if (absent == 0) return;
  throw InputError(fmt::format("missing {} {}{}, to go with {}", absent == 1 ? "shard" : "shards", missing,
                               absent > kMostNamed ? " and more" : "", parts.front().name));
}

// Throws if the crops leave a pixel out. The first such pixel is at the left edge or at a crop's right, and
// at the top or at a crop's bottom.
void check_cover(const std::vector<const Part*>& crops) {
  const Rect whole = crops.front()->film.layout().whole();
  size_t area = 0;
  std::vector<int> lefts{0};
  std::vector<int> tops{0};
  for (const Part* crop : crops) {
    area += crop->film.layout().window.area();
    lefts.push_back(crop->film.layout().window.right() % whole.width);
    tops.push_back(crop->film.layout().window.bottom() % whole.height);
  }
  if (area == whole.area()) return;
  for (const int y : tops) {
    for (const int x : lefts) {
      const auto covers = [&](const Part* crop) {
        return overlap(crop->film.layout().window, {x, y, 1, 1}).area() > 0;
      };
      if (std::ranges::any_of(crops, covers)) continue;
      throw InputError(
          fmt::format("missing a crop: {} pixels of the {}x{} image are in no part, starting at {},{}",
                      whole.area() - area, whole.width, whole.height, x, y));
    }
  }
}

// Sorts the parts, and returns the window that they fill.
Rect checked_window(std::vector<Part>& parts) {
  const auto place = [](const Part& part) {
    const FilmLayout& layout = part.film.layout();
    return std::tuple(layout.window.y, layout.window.x, layout.window.width, layout.window.height,
                      layout.shard.index);
  };
  std::ranges::stable_sort(parts, {}, place);
  std::vector<const Part*> crops;  // the first part of each window
  for (auto first = parts.begin(); first != parts.end();) {
    const Rect window = first->film.layout().window;
    const auto end = std::find_if(first, parts.end(),
                                  [&](const Part& part) { return part.film.layout().window != window; });
    for (const Part* crop : crops) {
      if (overlap(crop->film.layout().window, window).area() == 0) continue;
      throw InputError(fmt::format("{} and {} overlap: they hold {} and {}", crop->name, first->name,
                                   part_title(crop->film.layout()), part_title(first->film.layout())));
    }
    check_shards({first, end});
    crops.push_back(&*first);
    first = end;
  }
  const FilmLayout& layout = parts.front().film.layout();
  if (crops.size() == 1 && layout.shard.count > 1) return layout.window;
  check_cover(crops);
  return layout.whole();
}

}  // namespace

Part merge_parts(std::vector<Part> parts) {
  if (parts.empty()) throw InputError("there are no parts to merge");
  for (const Part& part : parts) {
    if (part.record.complete) continue;
    throw InputError(
        fmt::format("{} is unfinished: it was stopped at {} samples", part.name, part.record.samples));
  }
  const Part& model = typical_part(parts);
  for (const Part& part : parts) check_belongs(part, model);
  FilmLayout layout = model.film.layout();
  layout.window = checked_window(parts);
  layout.shard = {};

  Part merged{.film = Film(layout), .record = parts.front().record};
  for (Part& part : parts) {
    const Film film = std::move(part.film);  // freed as we go, so that the image is in memory about once
    for (const int tile : own_tiles(film.layout())) {
      for_each_pixel(tile_rect(film.layout(), tile),
                     [&](int x, int y) { merged.film.set_channels(x, y, film.channels_at(x, y)); });
    }
  }
  return merged;
}

}  // namespace frond
