#include "scene/formats/script_file.h"

#include <Imath/ImathColorAlgo.h>
#include <Imath/ImathMatrixAlgo.h>
#include <fmt/format.h>

#include <map>
#include <ranges>
#include <set>

#include "scene/base/number.h"
#include "scene/formats/colors.h"
#include "scene/formats/script_words.h"

namespace frond {
namespace {

constexpr std::array<std::string_view, 23> kStepNames{
    "x", "y",   "z",   "rx", "ry",         "rz", "s",     "fx", "fy",    "fz",     "matrix", "reflect",
    "h", "hue", "sat", "b",  "brightness", "a",  "alpha", "c",  "color", "colour", "blend"};
constexpr std::array<std::string_view, 17> kSettingNames{
    "maxdepth",   "md",        "maxobjects",        "minsize",    "maxsize",     "seed",
    "syncrandom", "recursion", "colorpool",         "background", "translation", "rotation",
    "pivot",      "scale",     "perspective-angle", "rng",        "template"};

// Structure Synth keeps whole degrees, and eight bits of the rest.
Hsv hsv_of(const Srgb& color) {
  const Vec3 hsv = Imath::rgb2hsv(color);
  return {std::floor(hsv.x * 360 + 0.005), std::round(hsv.y * 255) / 255, hsv.z};
}

Affine about_middle(const Mat3& linear) {
  return translation(Vec3(0.5)) * Affine{linear} * translation(Vec3(-0.5));
}

class ScriptParser {
 public:
  ScriptParser(const std::shared_ptr<const Source>& source, std::optional<std::uint64_t> seed)
      : source_(source), words_(script_words(source, seed.value_or(0), script_.notes)) {
    script_.rules.resize(1);
    RuleDefinition whole;
    for (std::optional<std::uint64_t> own_seed; !peek().empty();) {
      accept("rule") ? parse_rule() : parse_statement(whole, own_seed, true);
    }
    if (whole.actions.empty()) fail(words_[0], "the script calls no rule and draws no solid, such as `box`");
    script_.rules[0].definitions = {whole};
    resolve_names();
    script_.seed = seed.value_or(script_.seed);
    fill_color_pool();
    // Structure Synth has given every rule the default by the time that it reads the setting.
    if (constexpr int kUsual = 1000;
        script_.is_depth_first && std::exchange(script_.max_depth, kUsual) != kUsual)
      left_out_.insert("set maxdepth (with set recursion depth)");
    if (!left_out_.empty())
      script_.notes.push_back(fmt::format("these have no effect in Frond: {}", fmt::join(left_out_, ", ")));
    if (has_alpha_)
      script_.notes.emplace_back(
          "`alpha` has no effect, so its solids are opaque; `material: {glass: true}` makes all of them "
          "glass");
  }

  EisenScript result() && { return std::move(script_); }

 private:
  // Words.

  const std::string& peek() const { return words_[next_].text; }
  const ScriptWord& take() { return words_[peek().empty() ? next_ : next_++]; }
  bool accept(std::string_view text) { return peek() == text && !take().text.empty(); }

  [[noreturn]] void fail(const ScriptWord& word, const std::string& cause) const {
    throw InputError({source_, word.line, word.column}, cause);
  }
  [[noreturn]] void fail_for(const ScriptWord& word, std::string_view wanted,
                             std::string_view advice = {}) const {
    fail(word, fmt::format("expected {}, found {}{}", wanted,
                           word.text.empty() ? "the end of the script" : quoted_text(word.text), advice));
  }
  void expect(std::string_view text) {
    if (!accept(text)) fail_for(take(), quoted_text(text));
  }

  double take_number(double least = -kInfinity) {
    const ScriptWord& word = take();
    const std::optional<double> number = parse_number(word.text);
    if (!number) fail_for(word, "a number", number_advice(word.text));
    if (*number < least) fail_for(word, fmt::format("{} or more", least));
    enforce(limits::kMagnitude, std::abs(*number), {source_, word.line, word.column});
    return *number;
  }
  int take_count(double least = -kInfinity) {
    return static_cast<int>(std::clamp(take_number(least), -1.0, 1e9));
  }
  Vec3 take_vector() { return Vec3{take_number(), take_number(), take_number()}; }

  std::vector<double> list_in(const ScriptWord& word, size_t count) const {
    std::vector<double> numbers = numbers_in_brackets(word.text);
    if (numbers.size() != count) fail_for(word, fmt::format("{} numbers in brackets", count));
    return numbers;
  }

  Srgb color_in(const ScriptWord& word) const {
    const std::optional<Srgb> color = parse_svg_color(word.text);
    if (!color) fail_for(word, "a colour, such as red or #f80");
    return *color;
  }

  // Rules.

  std::uint32_t take_rule_name() {
    const ScriptWord& word = take();
    if (word.text.empty() || word.text == "rule" || word.text == "set" || parse_number(word.text) ||
        word.text.find_first_of("{}*>") == 0)
      fail_for(word, "the name of a rule or a solid");
    const auto [entry, is_new] = names_.try_emplace(word.text, script_.rules.size(), &word);
    if (is_new) script_.rules.emplace_back();
    return entry->second.first;
  }

  void parse_rule() {
    const std::uint32_t rule = take_rule_name();
    RuleDefinition definition;
    while (peek() != "{") {
      if (accept("w") || accept("weight")) {
        definition.weight = take_number(0);
      } else if (accept("md") || accept("maxdepth")) {
        const int most = take_count();
        definition.most_runs = most < 0 ? 0 : std::max(most, 1);
        if (accept(">")) definition.successor = take_rule_name();
      } else {
        fail_for(take(), "'weight', 'maxdepth' or '{'");
      }
    }
    const ScriptWord& brace = take();
    for (std::optional<std::uint64_t> seed; !accept("}");) {
      if (peek().empty() || peek() == "rule") fail(brace, "this '{' is not closed");
      parse_statement(definition, seed, false);
    }
    script_.rules[rule].definitions.push_back(std::move(definition));
  }

  // `seed` holds for the actions that follow it.
  void parse_statement(RuleDefinition& definition, std::optional<std::uint64_t>& seed, bool is_outermost) {
    if (!accept("set")) return parse_action(definition.actions.emplace_back(ScriptAction{.seed = seed}));
    if (!accept("seed")) return parse_setting(is_outermost);
    if (accept("initial")) {
      seed = 0;
      return;
    }
    const auto number = static_cast<std::uint64_t>(static_cast<std::int64_t>(take_number()));
    (is_outermost ? script_.seed : seed.emplace()) = number;
  }

  void parse_action(ScriptAction& action) {
    while (peek() == "{" || parse_number(peek())) {
      const bool is_loop = peek() != "{";
      const int times = is_loop ? take_count() : 1;
      if (is_loop) expect("*");
      expect("{");
      ScriptStep& step = action.loops.emplace_back(ScriptStep{.times = times});
      while (!accept("}")) parse_step(step);
    }
    action.rule = take_rule_name();
  }

  void parse_step(ScriptStep& step) {
    const ScriptWord& word = take();
    const std::string& name = word.text;
    if (std::ranges::count(kStepNames, name) == 0)
      fail_for(word, "a step such as 'x 1', or '}'", name.size() > 2 ? suggestion(name, kStepNames) : "");
    if (name == "h" || name == "hue") {
      step.color.x += take_number();
    } else if (name == "sat") {
      step.color.y *= take_number();
    } else if (name == "b" || name == "brightness") {
      step.color.z *= take_number();
    } else if (name == "a" || name == "alpha") {
      has_alpha_ |= take_number() < 1;
    } else if (name == "blend") {
      step.blend = hsv_of(color_in(take()));
      step.blend_weight = take_number(0);
    } else if (name[0] == 'c') {
      parse_color(step);
    } else {
      step.map = step.map * parse_map(name);
    }
  }

  // As in Structure Synth, the step's other changes of colour apply to it, wherever they stand.
  void parse_color(ScriptStep& step) {
    if (step.paint != ScriptStep::Paint::kAdjust) step.color = {0, 1, 1};
    step.paint = accept("random") ? ScriptStep::Paint::kRandom : ScriptStep::Paint::kSet;
    if (step.paint == ScriptStep::Paint::kRandom) return;
    const Hsv color = hsv_of(color_in(take()));
    step.color = {step.color.x + color.x, step.color.y * color.y, step.color.z * color.z};
  }

  Affine parse_map(const std::string& name) {
    if (name == "s") {
      const double first = take_number();
      return about_middle(
          diagonal(parse_number(peek()) ? Vec3{first, take_number(), take_number()} : Vec3(first)));
    }
    if (name == "matrix") {
      std::array<double, 9> numbers;
      for (double& number : numbers) number = take_number();
      return about_middle(from_rows(numbers));
    }
    const auto mirror = [](const Vec3& normal) { return Mat3() - Imath::outerProduct(normal, normal) * 2.0; };
    if (name == "reflect") return {mirror(take_vector().normalized())};
    const Vec3 axis = column(Mat3(), name.back() - 'x');
    if (name[0] == 'f') return about_middle(mirror(axis));
    return name[0] == 'r' ? about_middle(rotation(axis, take_number())) : translation(axis * take_number());
  }

  // A name with no definition must be that of a solid.
  void resolve_names() {
    using enum ScriptSolid;
    const std::map<std::string_view, ScriptSolid> solids{
        {"box", kBox},   {"grid", kGrid},         {"sphere", kSphere}, {"line", kLine},    {"dot", kDot},
        {"mesh", kMesh}, {"triangle", kTriangle}, {"cylinder", kNone}, {"template", kNone}};
    for (const auto& [name, entry] : names_) {
      const auto& [id, word] = entry;
      ScriptRule& rule = script_.rules[id];
      if (!rule.definitions.empty()) continue;
      const std::string kind = name.substr(0, std::min(name.find("::"), name.find('[')));
      if (!solids.contains(kind)) {
        std::vector<std::string_view> known;
        std::ranges::copy(std::views::keys(solids), std::back_inserter(known));
        for (const auto& [other, own] : names_) {
          if (!script_.rules[own.first].definitions.empty()) known.push_back(other);
        }
        fail(*word, fmt::format("there is no rule {}{}", quoted_text(name), suggestion(name, known)));
      }
      rule.solid = solids.at(kind);
      if (rule.solid == kNone) left_out_.insert(kind);
      if (rule.solid == kMesh || rule.solid == kTriangle) script_.mesh = triangle_mesh();
      if (rule.solid != kTriangle) continue;
      const Mat3 corners =
          from_rows(list_in({name.substr(0, name.find(']') + 1), word->line, word->column}, 9));
      rule.corners = {row(corners, 0), row(corners, 1), row(corners, 2)};
    }
  }

  // Settings.

  void parse_setting(bool is_outermost) {
    const ScriptWord& word = take();
    const std::string& name = word.text;
    if (name.starts_with("raytracer::") || name == "rng" || name == "template") {
      take();
      left_out_.insert(name.starts_with("raytracer::") ? "set raytracer::" : "set " + name);
      return;
    }
    if (std::ranges::count(kSettingNames, name) == 0)
      fail_for(word, "a setting, such as 'maxdepth'", suggestion(name, kSettingNames));
    if (!is_outermost && !std::exchange(has_inner_setting_, true))
      script_.notes.push_back(fmt::format(
          "the `set` of line {} holds for the whole script, and not from its rule on", word.line));
    const auto or_no_limit = [](double limit) { return limit > 0 ? limit : kInfinity; };
    if (name == "maxdepth" || name == "md") {
      script_.max_depth = take_count(0);
    } else if (name == "maxobjects") {
      script_.max_objects = or_no_limit(take_number());
    } else if (name == "minsize") {
      script_.min_size = take_number();
    } else if (name == "maxsize") {
      script_.max_size = or_no_limit(take_number());
    } else if (name == "syncrandom") {
      script_.is_synchronised = take_either("true", "false");
    } else if (name == "recursion") {
      script_.is_depth_first = take_either("depth", "breadth");
    } else if (name == "colorpool") {
      pool_ = take();
    } else if (name == "background") {
      script_.background = linear_color(color_in(take()));
    } else {
      parse_camera(name, script_.camera ? *script_.camera : script_.camera.emplace());
    }
  }

  bool take_either(const char* yes, const char* no) {
    if (peek() != yes && peek() != no) fail_for(take(), fmt::format("'{}' or '{}'", yes, no));
    return take().text == yes;
  }

  void parse_camera(const std::string& name, ScriptCamera& camera) {
    const ScriptWord& value = words_[next_];
    if (name == "scale") {
      camera.scale = take_number(1e-15);
    } else if (name == "perspective-angle") {
      camera.fov = take_number(1e-6);
      if (camera.fov >= 180) fail_for(value, "an angle under 180 degrees");
    } else if (name == "rotation") {
      camera.rotation = from_rows(list_in(take(), 9));
      if (is_singular(camera.rotation)) fail_for(value, "a rotation");
    } else {
      const std::vector<double> point = list_in(take(), 3);
      (name == "pivot" ? camera.pivot : camera.translation) = Vec3(point[0], point[1], point[2]);
    }
  }

  // A few hundred colours stand for an endless pool, so that what has one colour can be shared.
  void fill_color_pool() {
    std::vector<Hsv>& pool = script_.color_pool;
    const std::string& name = pool_.text;
    if (name.starts_with("list:")) {
      for (size_t start = 5; start <= name.size(); start = std::min(name.find(',', start), name.size()) + 1)
        pool.push_back(
            hsv_of(color_in({name.substr(start, name.find(',', start) - start), pool_.line, pool_.column})));
      return;
    }
    const bool is_grey = name == "greyscale" || name == "grayscale";
    if (name.starts_with("image:")) {
      script_.notes.emplace_back("`colorpool image:` is not read, so its colours are those of `randomrgb`");
    } else if (name != "randomhue" && name != "randomrgb" && !is_grey) {
      fail_for(pool_, "randomhue, randomrgb, greyscale, list: or image:");
    }
    Random random(script_.seed);
    for (int i = 0; i < 360; ++i) {
      const Srgb any{random.uniform(), random.uniform(), random.uniform()};
      pool.push_back(name == "randomhue" ? Hsv(i, 1, 1) : hsv_of(is_grey ? Srgb(any.x) : any));
    }
  }

  EisenScript script_;
  std::shared_ptr<const Source> source_;
  std::vector<ScriptWord> words_;
  size_t next_ = 0;
  // Each rule, and its first mention.
  std::map<std::string, std::pair<std::uint32_t, const ScriptWord*>> names_;
  ScriptWord pool_{"randomhue"};
  std::set<std::string> left_out_;
  bool has_alpha_ = false;
  bool has_inner_setting_ = false;
};

}  // namespace

EisenScript parse_script(const std::shared_ptr<const Source>& source, std::optional<std::uint64_t> seed) {
  try {
    return ScriptParser(source, seed).result();
  } catch (const InputError& error) {
    // The case of a #define's name counts at first, since scripts rely on that: { hue Hue }.
    try {
      return ScriptParser(std::make_shared<const Source>(Source{source->name, lowercase(source->text)}), seed)
          .result();
    } catch (const InputError&) {
      throw InputError(error);
    }
  }
}

}  // namespace frond
