#include "scene/yaml/animation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

// The camera moves straight from each of its places within the shutter to the next.
constexpr int kShutterSteps = 8;

std::vector<double> read_key_times(const Node* at, size_t count, double duration) {
  std::vector<double> times;
  if (!at) {
    for (size_t i = 0; i < count; ++i)
      times.push_back(i == 0 ? 0 : duration * static_cast<double>(i) / static_cast<double>(count - 1));
    return times;
  }
  times = read_numbers(*at, {count}, fmt::format("a list of {} times, one for each of the 'values'", count));
  for (size_t i = 1; i < count; ++i) {
    if (times[i] < times[i - 1] + 1e-9) expected(*at->items[i], fmt::format("a time after {}", times[i - 1]));
  }
  return times;
}

bool moves_camera(const Channel& channel) { return canonical_name(channel.path.front().name) == "camera"; }

Channel read_channel(const Member& member, double duration) {
  Channel channel{member.key, parse_path(member.key, member.place)};
  const std::string section = canonical_name(channel.path.front().name);
  if (section == "animation" || section == "sweep" || section == "output" || section == "format_version")
    throw InputError(member.place, fmt::format("'{}' cannot change during a film", section));
  Fields fields(*member.value, "a keyed path", {"values", "at", "curve", "ease"});
  const Node& list = fields.need("values");
  const std::span<const NodePtr> values = read_list(list, "a list of values", limits::kFrames);
  if (values.empty()) expected(list, "at least one value");
  if (count_with_decimal_commas(list) > 1u) expected(list, "a blank after each comma, or after none");
  Curve curve = Curve::kSmooth;
  fields.read("curve", curve,
              [](const Node& n) { return read_enum<Curve>(n, {"smooth", "linear", "geometric", "step"}); });
  if (curve == Curve::kSmooth && moves_camera(channel) && values[0]->kind == Kind::kList)
    curve = Curve::kFlight;
  fields.read("ease", channel.eases, read_flag);
  channel.track = read_track(values, read_key_times(fields.take("at"), values.size(), duration), curve);
  return channel;
}

// Whether one path leads to the other's value, or into it.
bool paths_overlap(const Channel& a, const Channel& b) {
  const auto [in_a, in_b] = std::ranges::mismatch(a.path, b.path, [](const Step& x, const Step& y) {
    return x.name == "*" || y.name == "*" || canonical_name(x.name) == canonical_name(y.name);
  });
  return in_a == a.path.end() || in_b == b.path.end();
}

std::vector<Channel> read_channels(const Node& node, double duration) {
  if (node.kind != Kind::kMapping)
    expected(node, "a mapping from paths to keys, such as {camera.orbit: {values: [0, 90]}}");
  std::vector<Channel> channels;
  for (const Member& member : node.members) {
    enforce(limits::kKeyedPaths, static_cast<double>(channels.size() + 1), member.place);
    Channel channel = read_channel(member, duration);
    for (const Channel& earlier : channels) {
      if (paths_overlap(earlier, channel))
        throw InputError(member.place,
                         fmt::format("this is keyed already, by {}", quoted_text(earlier.name)));
    }
    channels.push_back(std::move(channel));
  }
  return channels;
}

NodePtr keyed_value(const Channel& channel, double time) {
  const Track& track = channel.track;
  const double first = track.times.front(), last = track.times.back();
  if (channel.eases && time > first && time < last) {
    const double t = (time - first) / (last - first);
    time = first + (last - first) * t * t * (3 - 2 * t);
  }
  // A step that falls on a frame must not miss it by a rounding.
  Node value = *value_at(track, track.curve == Curve::kStep ? time + 1e-10 : time);
  value.may_round = std::ranges::all_of(track.keys, [](const NodePtr& key) { return is_digits(key->text); });
  return std::make_shared<const Node>(std::move(value));
}

// None if it stands still. A `step` is a cut, and is not blurred.
std::vector<CameraSettings> cameras_in_shutter(NodePtr root, const Timeline& timeline) {
  const Animation& animation = timeline.animation;
  const auto glides = [](const Channel& channel) {
    return moves_camera(channel) && channel.track.curve != Curve::kStep;
  };
  if (animation.shutter == 0 || std::ranges::none_of(timeline.channels, glides)) return {};
  std::vector<CameraSettings> cameras;
  for (int step = 0; step <= kShutterSteps; ++step) {
    const double time =
        animation.time.value_or(0) + (1.0 * step / kShutterSteps - 0.5) * animation.shutter / animation.fps;
    for (const Channel& channel : timeline.channels) {
      if (glides(channel)) root = with_value(root, channel.path, keyed_value(channel, time));
    }
    cameras.push_back(read_camera(*find_member(*root, "camera")->value));
  }
  return cameras;
}

}  // namespace

std::optional<Timeline> read_timeline(const Node& root) {
  const Member* const member = find_member(root, "animation");
  if (!member || is_word(*member->value, "none")) return std::nullopt;
  if (const Member* sweep = find_member(root, "sweep"); sweep && !is_word(*sweep->value, "none"))
    throw InputError(member->place, "a scene can have an 'animation' or a 'sweep', but not both");
  Fields fields(*member->value, "'animation'", {"duration", "fps", "shutter", "keys", "time"});
  if (fields.has("time") && !fields.has("duration"))
    throw InputError(member->place, "--time needs a scene with an 'animation', and its 'duration'");
  Timeline timeline;
  Animation& animation = timeline.animation;
  const Node& duration = fields.need("duration");
  animation.duration = read_positive(duration);
  fields.read("fps", animation.fps, [](const Node& n) { return read_between(n, 0.1, 240); });
  enforce(limits::kFrames, std::round(animation.duration * animation.fps), duration.place);
  fields.read("shutter", animation.shutter, read_fraction);
  fields.read("time", animation.time, read_non_negative);
  fields.read("keys", timeline.channels, [&](const Node& n) { return read_channels(n, animation.duration); });
  for (const Channel& channel : timeline.channels)
    animation.keyed.emplace_back(channel.name, to_text(*keyed_value(channel, animation.time.value_or(0))));
  return timeline;
}

NodePtr with_keys(NodePtr root, const Timeline& timeline) {
  for (const Channel& channel : timeline.channels)
    root = with_value(root, channel.path, keyed_value(channel, timeline.animation.time.value_or(0)));
  return root;
}

void animate(Scene& scene, const NodePtr& root, const Timeline& timeline) {
  const Animation& animation = scene.animation.emplace(timeline.animation);
  scene.shutter = cameras_in_shutter(root, timeline);
  // Rounded, so that times a whole duration apart give the very same plant.
  const double phase =
      std::fmod(std::round(animation.time.value_or(0) / animation.duration * 0x1p32), 0x1p32);
  for (Object& object : scene.objects) {
    if (!object.sway) continue;
    object.sway->duration = animation.duration;
    object.sway->phase = phase / 0x1p32;
  }
}

}  // namespace frond::yaml
