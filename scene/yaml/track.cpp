#include "scene/yaml/track.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/yaml/values.h"

namespace frond::yaml {
namespace {

bool is_color_text(const Node& node) { return trimmed(node.text).starts_with('#'); }

std::vector<double> read_components(const Node& node) {
  constexpr std::string_view kWhat = "a number, a vector or a colour";
  if (is_color_text(node)) {
    const Color color = read_color(node);
    return {color.x, color.y, color.z};
  }
  if (!node.items.empty()) return read_numbers(node, {node.items.size()}, kWhat);
  if (!parse_number(node.text)) expected(node, kWhat, number_advice(node.text));
  return {read_number(node)};
}

// Whether the whole value stays as it is from that key to the next.
bool holds_after(const Track& track, size_t key) {
  return key + 1 < track.keys.size() && std::ranges::all_of(track.values, [&](const auto& values) {
           return values[key] == values[key + 1];
         });
}

// At each key, that of the natural cubic spline, which comes to rest wherever the track holds. kSmooth limits
// them as in Hyman, "Accurate monotonicity preserving cubic interpolation".
std::vector<double> spline_slopes(const Track& track, const std::vector<double>& values) {
  const size_t last = values.size() - 1;
  const auto span = [&](size_t i) { return track.times[i + 1] - track.times[i]; };
  const auto chord = [&](size_t i) { return (values[i + 1] - values[i]) / span(i); };
  // The equations are tridiagonal. After this pass, each slope lacks only its `share` of the next.
  std::vector<double> slopes(values.size(), 0), shares(values.size(), 0);
  for (size_t i = 0; i <= last; ++i) {
    if (holds_after(track, i) || (i > 0 && holds_after(track, i - 1))) continue;
    const double before = i > 0 ? 1 / span(i - 1) : 0, after = i < last ? 1 / span(i) : 0;
    const double pivot = 2 * (before + after) + (i > 0 ? before * shares[i - 1] : 0);
    shares[i] = -after / pivot;
    if (i > 0) slopes[i] += before * (3 * chord(i - 1) - slopes[i - 1]) / pivot;
    if (i < last) slopes[i] += after * 3 * chord(i) / pivot;
  }
  for (size_t i = last; i-- > 0;) slopes[i] += shares[i] * slopes[i + 1];
  for (size_t i = 0; i < last && track.curve == Curve::kSmooth; ++i) {
    for (const size_t end : {i, i + 1})
      slopes[end] = std::clamp(slopes[end], std::min(3 * chord(i), 0.0), std::max(3 * chord(i), 0.0));
  }
  return slopes;
}

// One component, at a time between that key and the next.
double between_keys(const Track& track, size_t component, size_t key, double time) {
  const std::vector<double>&values = track.values[component], &slopes = track.slopes[component];
  const double first = values[key], last = values[key + 1];
  const double taken = time - track.times[key], left = track.times[key + 1] - time, span = left + taken;
  const bool cancels = std::abs(first * left + last * taken) <= 1e-15 * std::abs(last * taken);
  const double straight = cancels ? 0 : (first * left + last * taken) / span;
  if (track.curve == Curve::kLinear || track.curve == Curve::kGeometric) return straight;
  const double chord = (last - first) / span;
  const double bent = straight + left * taken / (span * span) *
                                     (left * (slopes[key] - chord) - taken * (slopes[key + 1] - chord));
  return track.curve == Curve::kFlight ? bent
                                       : std::clamp(bent, std::min(first, last), std::max(first, last));
}

}  // namespace

Track read_track(std::span<const NodePtr> keys, std::vector<double> times, Curve curve) {
  Track track{{keys.begin(), keys.end()}, std::move(times), curve};
  track.values.resize(read_components(*keys[0]).size());
  track.is_list = keys[0]->kind == Kind::kList || is_color_text(*keys[0]);
  for (const NodePtr& key : keys) {
    const std::vector<double> components = read_components(*key);
    if (components.size() != track.values.size())
      expected(*key, track.is_list ? fmt::format("{} numbers, as in the first value", track.values.size())
                                   : "a number, as the first value is");
    if (curve == Curve::kGeometric && !track.is_list) read_positive(*key);
    if (curve == Curve::kGeometric && std::ranges::min(components) <= 0)
      expected(*key, "only positive numbers on a geometric curve");
    for (size_t i = 0; i < components.size(); ++i)
      track.values[i].push_back(curve == Curve::kGeometric ? std::log(components[i]) : components[i]);
  }
  for (const std::vector<double>& values : track.values) track.slopes.push_back(spline_slopes(track, values));
  return track;
}

NodePtr value_at(const Track& track, double time) {
  const std::vector<double>& times = track.times;
  time = std::clamp(time, times.front(), times.back());
  const auto next = static_cast<size_t>(std::ranges::lower_bound(times, time) - times.begin());
  if (track.curve == Curve::kStep) return track.keys[times[next] == time ? next : next - 1];
  const Place& place = track.keys[next]->place;
  std::vector<NodePtr> components;
  for (size_t i = 0; i < track.values.size(); ++i) {
    const double value = next == 0 ? track.values[i][0] : between_keys(track, i, next - 1, time);
    // 15 digits drop the rounding, so that a label says 0.3 and a depth is whole.
    components.push_back(make_scalar(
        fmt::format("{:.15g}", track.curve == Curve::kGeometric ? std::exp(value) : value), place));
  }
  return track.is_list ? make_list(std::move(components), place) : components[0];
}

}  // namespace frond::yaml
