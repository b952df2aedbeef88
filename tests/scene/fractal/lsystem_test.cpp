// L-systems, against a plain expander and the turtle of the book, which share nothing with them.
#include <fmt/core.h>

#include <set>

#include "scene/formats/builtin.h"
#include "scene/formats/colors.h"
#include "scene/formats/fractint_lsystem.h"
#include "scene/yaml/load.h"
#include "tests/scene/grammars.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"

namespace frond::test::lsystem_test {

using testing::Contains;
using testing::HasSubstr;

struct Letter {
  char symbol = 0;
  std::vector<double> values;
};
using Letters = std::vector<Letter>;

Letters letters_of(const std::string& text) {
  Letters letters;
  for (const char symbol : text) letters.push_back({symbol});
  return letters;
}

std::string expanded(std::string word, const std::map<char, std::string>& rules, int depth) {
  for (int i = 0; i < depth; ++i) {
    std::string next;
    for (const char c : word) next += rules.contains(c) ? rules.at(c) : std::string(1, c);
    word = next;
  }
  return word;
}

struct Line {
  Vec3 from, to;
  double width = 0;
  int color = 0;
};

std::vector<Line> walked(const Letters& word, double angle, double width, const Vec3& tropism = Vec3(0)) {
  struct State {
    Vec3 at{0}, h{0, 1, 0}, l{-1, 0, 0}, u{0, 0, 1};
    double width = 0;
    int color = 0;
  };
  State now{.width = width};
  std::vector<State> stack;
  std::vector<Line> lines;
  const auto towards = [](Vec3& a, Vec3& b, double by) {
    const double c = std::cos(radians(by)), s = std::sin(radians(by));
    std::tie(a, b) = std::pair(a * c + b * s, b * c - a * s);
  };
  int lost = 0;  // the brackets that are open in a branch that has been cut
  for (const auto& [c, values] : word) {
    if (lost > 0) lost += (c == '[') - (c == ']');
    if (lost > 0) continue;
    const double turn = values.empty() ? angle : values[0];
    const Vec3 from = now.at;
    if (c == 'F' || c == 'f') now.at += now.h * (values.empty() ? 1 : values[0]);
    if (c == 'F') lines.push_back({from, now.at, now.width, now.color});
    if (const Vec3 axis = now.h.cross(tropism); c == 'F' && axis != Vec3(0)) {
      const Vec3 n = axis.normalized();
      for (Vec3* v : {&now.h, &now.l, &now.u})
        *v = *v * std::cos(axis.length()) + n.cross(*v) * std::sin(axis.length()) +
             n * n.dot(*v) * (1 - std::cos(axis.length()));
    }
    if (c == '+' || c == '-' || c == '|') towards(now.h, now.l, c == '|' ? 180 : c == '+' ? turn : -turn);
    if (c == '^' || c == '&') towards(now.h, now.u, c == '^' ? turn : -turn);
    if (c == '\\' || c == '/') towards(now.u, now.l, c == '\\' ? turn : -turn);
    if (c == '$') now.u = now.h.cross(now.l = Vec3(0, 1, 0).cross(now.h).normalized());
    if (c == '!') now.width = values[0];
    if (c == '\'') now.color = values.empty() ? now.color + 1 : static_cast<int>(values[0]);
    if (c == '%') lost = 1;
    if (c == '[') stack.push_back(now);
    if (c == ']') now = stack.back();
    if (c == ']') stack.pop_back();
  }
  return lines;
}

std::vector<Line> walked_by_fractint(const std::string& word, int turns, double width) {
  struct State {
    Vec3 at{0};
    double first = 0, second = 0, step = 1, side = 1;
    int color = 15;
  };
  State now;
  std::vector<State> stack;
  std::vector<Line> lines;
  for (size_t i = 0; i < word.size(); ++i) {
    const char c = word[i];
    const auto number = [&] {
      return std::stod(word.substr(i + 1, word.find_first_not_of("0123456789.", i + 1) - i - 1));
    };
    const Vec3 from = now.at;
    const double heading = radians(c == 'F' || c == 'G' ? now.first : now.second);
    if (c == 'F' || c == 'G' || c == 'D' || c == 'M')
      now.at += Vec3(std::cos(heading), std::sin(heading), 0) * now.step;
    if (c == 'F' || c == 'D') lines.push_back({from, now.at, width, now.color});
    if (c == '+' || c == '-') now.first += now.side * (c == '+' ? 360.0 : -360.0) / turns;
    if (c == '|') now.first -= std::floor(turns / 2.0) * 360 / turns;
    if (c == '\\' || c == '/') now.second += now.side * (c == '\\' ? number() : -number());
    if (c == '!') now.side = -now.side;
    if (c == 'C') now.color = static_cast<int>(number());
    if (c == '<' || c == '>') now.color += static_cast<int>(c == '<' ? number() : -number());
    if (c == '@') {
      double power = 1;
      for (; word[i + 1] == 'I' || word[i + 1] == 'Q'; ++i) power *= word[i + 1] == 'I' ? -1 : 0.5;
      now.step *= std::pow(number(), power);
    }
    if (c == '[') stack.push_back(now);
    if (c == ']') now = stack.back();
    if (c == ']') stack.pop_back();
  }
  return lines;
}

// Lines that carry each other on may be one branch, so each must lie in one, and the lengths must agree.
void expect_drawn(const CompiledScene& compiled, const std::vector<Line>& lines) {
  const std::vector<ColoredSolid> solids = solids_in(compiled);
  const std::vector<Color>& palette = compiled.scene.objects[0].palette;
  ASSERT_FALSE(lines.empty());
  double length = 0;
  for (const Solid& solid : solids)
    length += solid.shape == Shape::kBranch ? 2 * column(solid.frame.linear, 2).length() : 0;
  for (const Line& line : lines) {
    length -= (line.to - line.from).length();
    bool has_branch = false;
    std::array<bool, 2> has_ball{};
    for (const ColoredSolid& solid : solids) {
      const auto& [linear, center] = solid.frame;
      if (std::abs(2 * column(linear, 0).length() - line.width) > 1e-9) continue;
      if (solid.shape != Shape::kBranch) continue;
      const Vec3 half = column(linear, 2);
      const auto holds = [&](const Vec3& point) {
        return (point - center).cross(half).length() < 1e-8 &&
               (point - center).length() < half.length() + 1e-8;
      };
      if (!holds(line.from) || !holds(line.to) ||
          solid.color != palette[static_cast<size_t>(line.color) % palette.size()])
        continue;
      has_branch = true;
      for (const Solid& ball : solids) {
        if (ball.shape != Shape::kSphere ||
            std::abs(2 * column(ball.frame.linear, 0).length() - line.width) > 1e-9)
          continue;
        has_ball[0] |= (ball.frame.offset - center - half).length() < 1e-8;
        has_ball[1] |= (ball.frame.offset - center + half).length() < 1e-8;
      }
      break;
    }
    ASSERT_TRUE(has_branch && has_ball[0] && has_ball[1]) << line.from << " to " << line.to;
  }
  EXPECT_NEAR(length, 0, 1e-7);
}

constexpr const char* kWeed =
    R"(lsystem: {axiom: X, angle: 22.5, width: 0.6, rules: ["X -> F-[[X]+X]+F[+FX]-X", "F -> FF"]})";

TEST(LSystem, DrawsWhatAPlainTurtleDraws) {
  struct Case {
    std::string axiom;
    std::map<char, std::string> rules;
    int depth = 0;
  };
  for (const auto& [axiom, rules, depth] :
       std::vector<Case>{{"X", {{'X', "F-[[X]+X]+F[+FX]-X"}, {'F', "FF"}}, 4},
                         {"F+F", {{'F', "F+f-FF|F"}, {'f', "ff"}}, 3},
                         {"A", {{'A', "[&F'A]/[^F\\A]+F'"}, {'F', "F/"}}, 6},
                         {"&A", {{'A', "F[+$FA]/[&FA]"}}, 5},
                         {"AF", {{'A', "F[+BF[F]F]-FA"}, {'B', "F&C"}, {'C', "F%F"}}, 6},
                         {"FX", {{'X', "X+YF+"}, {'Y', "-FX-Y"}, {'F', ""}}, 8}}) {
    std::string mapping;
    for (const auto& [symbol, successor] : rules) {
      mapping += fmt::format("{}: '", symbol);
      for (const char c : successor) mapping += c == '\'' ? "''" : std::string(1, c);
      mapping += "', ";
    }
    SCOPED_TRACE(mapping);
    const Letters word = letters_of(expanded(axiom, rules, depth));
    const std::string keys = fmt::format(
        "depth: {}, lsystem: {{axiom: '{}', angle: 37, width: 0.2, rules: {{{}}}", depth, axiom, mapping);
    expect_drawn(compile_object(keys + "}"), walked(word, 37, 0.2));
    expect_drawn(compile_object(keys + ", tropism: {direction: [3, -4, 0], strength: 0.2}}"),
                 walked(word, 37, 0.2, {0.12, -0.16, 0}));
  }
}

TEST(LSystem, TakesParametersAndConditions) {
  Letters word{{'A', {1, 0.3}}, {'A', {5}}};
  for (int i = 0; i < 9; ++i) {
    Letters next;
    for (const Letter& letter : word) {
      const std::vector<double>& v = letter.values;
      Letters own{letter};
      if (letter.symbol == 'A' && v.size() == 2 && v[0] > 0.15 && v[1] != 0) {
        own = {{'!', {v[1]}},
               {'F', {v[0]}},
               {'['},
               {'+', {30}},
               {'A', {v[0] * 0.6, v[1] * 0.7}},
               {']'},
               {'/', {137.5}},
               {'&', {std::pow(v[0], 2) * 20}},
               {'A', {v[0] * 0.8, v[1] * 0.7}}};
      } else if (letter.symbol == 'A' && v.size() == 2) {
        own = {{'\'', {2}}, {'F', {std::sqrt(v[0])}}};
      }
      next.insert(next.end(), own.begin(), own.end());
    }
    word = next;
  }
  expect_drawn(compile_object(R"y(depth: 9, material: {color: {palette: ["#111", "#222", "#333"]}},
      lsystem: {axiom: "A(1, r / 2) A(5)", constants: {r: 0.6, R: 0.8}, rules: [
        "A(l, w) : l > 0.15 && w != 0 -> !(w) F(l) [+(30) A(l * r, w * 0.7)] /(137.5) &(l ^ 2 * 20) A(l*R, w*0.7)",
        "A(l, w) : * → '(2) F(sqrt(l))"]})y"),
               walked(word, 90, 0));
}

// The lengths of the lines that it leaves, from the longest down.
std::vector<double> lengths_after(int depth, const std::string& keys) {
  std::vector<double> lengths;
  for (const Solid& solid :
       solids_in(compile_object(fmt::format("depth: {}, lsystem: {{width: 0.1, {}}}", depth, keys)))) {
    if (solid.shape == Shape::kBranch)
      lengths.push_back(std::round(2e6 * column(solid.frame.linear, 2).length()) / 1e6);
  }
  std::ranges::sort(lengths, std::greater());
  return lengths;
}

TEST(LSystem, ContextsFollowTheBranches) {
  using Lengths = std::vector<double>;
  // The book's own example of a match, and near misses.
  const std::string word = "axiom: 'ABC[DE][SG[HI[JK]L]MNO]', rules: ";
  EXPECT_EQ(lengths_after(1, word + "['BC < S > G[H]M -> F']"), Lengths{1});
  for (const char* miss : {"E < S", "S > GH", "S > G[I]M", "E > S", "X < A", "O > X"})
    EXPECT_EQ(lengths_after(1, fmt::format("{}['{} -> F']", word, miss)), Lengths{}) << miss;
  EXPECT_EQ(lengths_after(1,
                          "axiom: 'A(2)+[-B(3)[C(9)]+C(5)]', ignore: '+-', rules: ['A(a) < B(b) > C(c) -> "
                          "F(100*a + 10*b + c)']"),
            Lengths{235});
  // A signal goes up one module at each rewriting, and into each branch.
  const std::string signal = "axiom: 'F(1)+A[+A]+A+A', ignore: '+', rules: ['F(x) < A -> F(x + 1)']";
  EXPECT_EQ(lengths_after(2, signal), (Lengths{3, 3, 2, 1}));
  EXPECT_EQ(
      lengths_after(
          1, "axiom: 'A(1)+A(2)+A(3)', rules: ['A(t) : t = 1 | t ≥ 3 -> F(t)', 'A(t) : 0.5 & t -> F(7)']"),
      (Lengths{7, 3, 1}));
}

TEST(LSystem, ChancesAreWeightsAndFollowTheSeed) {
  const auto lengths = [](int seed) {
    return lengths_after(
        13,
        fmt::format("axiom: B(12), seed: {}, rules: ['B(n) : n > 0 -> B(n-1)B(n-1)', 'B(n) -> +F(1) : 1', "
                    "'B(n) -> +F(5)', 'B(n) -> +F(2) : 3', 'B(n) -> +F(3) : 0']",
                    seed));
  };
  const std::vector<double> first = lengths(1);
  ASSERT_EQ(first.size(), 4096u);
  EXPECT_NEAR(static_cast<double>(std::ranges::count(first, 1)), 1024, 4 * std::sqrt(4096 * 0.25 * 0.75));
  EXPECT_EQ(std::ranges::count(first, 1) + std::ranges::count(first, 2), 4096);
  EXPECT_EQ(first, lengths(1));
  EXPECT_NE(first, lengths(2));
}

double area_of_polygons(int depth, const std::string& keys) {
  double area = 0;
  for (const Solid& solid :
       solids_in(compile_object(fmt::format("depth: {}, lsystem: {{{}}}", depth, keys)))) {
    if (solid.shape == Shape::kMesh)
      area += 2 * column(solid.frame.linear, 0).cross(column(solid.frame.linear, 1)).length();
  }
  return area;
}

TEST(LSystem, FillsPolygons) {
  EXPECT_NEAR(area_of_polygons(0, "axiom: '{ff+f+f-f+f+ff}'"), 3, 1e-12);
  EXPECT_NEAR(area_of_polygons(1, "axiom: 'L&fL', rules: ['L -> {.f(2)f.+f(4).}']"), 12, 1e-12);
  // As the book's leaves: the corners come from other rules, and a brace may close in a later one.
  EXPECT_NEAR(area_of_polygons(4, "axiom: '{.A}', rules: ['A -> G[+G.]A']"), 1.5, 1e-12);
  EXPECT_NEAR(area_of_polygons(1, "axiom: 'f+AB fAB', rules: ['A -> {.G.+', 'B -> G(3).}']"), 3, 1e-12);
  EXPECT_THAT(compile_object("lsystem: {axiom: 'F{f+f'}").notes, Contains(HasSubstr("no partner")));
}

TEST(LSystem, PutsShapesInTheTurtlesFrame) {
  const std::vector<ColoredSolid> solids =
      solids_in(compile_object("lsystem: {axiom: 'f(2)+K(3)', shapes: {K: {shape: sphere, center: [0, 1, "
                               "0.5], radius: 0.1, material: {color: [1, 0, 1]}}}}"));
  ASSERT_EQ(solids.size(), 1u);
  expect_near(solids[0].frame.offset, {-3, 2, 1.5});
  EXPECT_NEAR(norm(solids[0].frame.linear), 0.3, 1e-12);
  EXPECT_EQ(solids[0].color, Color(1, 0, 1));

  // One kind of leaf is traced as it is, and two become triangles, in the same place.
  const auto bounds = [](const std::string& other) {
    const CompiledScene compiled =
        compile_object("lsystem: {axiom: '-L(2)l(0)', shapes: {L: {leaf: oak, size: 2}, l: " + other + "}}");
    EXPECT_EQ(compiled.models[0]->leaf_count() == 1, other == "oak");
    return compiled.models[0]->root.instance.bounds;
  };
  expect_near(bounds("oak").max, bounds("maple").max, 0.15);
  EXPECT_NEAR(bounds("oak").max.x, 4, 0.01);
}

TEST(LSystem, VariesItsBranchesAndItsCopies) {
  const auto solids = [](const std::string& vary) {
    return solids_in(compile_object(fmt::format("{}, depth: 3, vary: {}", kWeed, vary)));
  };
  const std::vector<ColoredSolid> plain = solids("none"), turned = solids("{angle: 20}");
  ASSERT_EQ(plain.size(), turned.size());
  for (const Solid& solid : turned) EXPECT_EQ(solid.frame.offset.z, 0);
  EXPECT_FALSE(std::ranges::is_permutation(plain, turned));
  EXPECT_LT(solids("{drop: 0.5}").size(), plain.size());
  EXPECT_THAT(refusal_of_object("lsystem: {axiom: F}, vary: {angle: 1}"), HasSubstr("no branch"));

  const CompiledScene meadow = compile_object(
      "lsystem: {axiom: F, rules: ['F -> F[+F]F : 1', 'F -> F[-F] : 1']}, depth: 4, scatter: {count: 50, "
      "region: {min: [0, 0], max: [9, 9]}}");
  std::set<std::pair<double, double>> shapes;
  const Model& model = *meadow.models[0];
  for (const Instance& copy : model.node(model.root.instance.node).instances)
    shapes.emplace(model.node(copy.node).leaf_count, model.node(copy.node).bounds.size().length());
  EXPECT_EQ(shapes.size(), 50u);
}

TEST(LSystem, IsSharedAndStaysExactAtAnyDepth) {
  const CompiledScene weed = compile_object(fmt::format("{}, depth: 20", kWeed));
  EXPECT_GT(weed.models[0]->leaf_count(), 1e12);
  EXPECT_LT(weed.models[0]->bytes, 1e6);
  const Box koch = box_around(
      compile_object("lsystem: {axiom: -(90)F, angle: 60, width: 0.1, rules: [F -> F+F--F+F]}, depth: 30")
          .surveys[0]
          ->hull);
  expect_near(koch.size() / std::pow(3, 30), {1, std::sqrt(3) / 6, 0}, 1e-6);
  // With no width given, what is finer than a line is not stored.
  EXPECT_LT(compile_object("lsystem: {axiom: F, angle: 60, rules: [F -> F+F--F+F]}, depth: 30")
                .models[0]
                ->leaf_count(),
            1e5);
}

TEST(LSystem, ChoosesADepthAndAWidthThatShow) {
  const auto width_at = [](int side) {
    const CompiledScene compiled =
        compile_scene(parse_scene(fmt::format("image: {{width: {0}, height: {0}}}\nobjects: [lsystem: "
                                              "{{axiom: F, angle: 60, rules: [F -> F+F--F+F]}}]",
                                              side),
                                  "s.yaml"));
    EXPECT_EQ(compiled.surveys[0]->attractor->derivation->depth, 5);
    const Solid first = solids_in(compiled)[0];
    return 2 * column(first.frame.linear, 0).length() /
           resolution_over(compiled.view, compiled.surveys[0]->hull).finest;
  };
  EXPECT_NEAR(width_at(100), 1.2, 0.15);
  EXPECT_GT(width_at(4000), 2);
}

TEST(Grammar, IsWorkedOutWithinItsMemory) {
  // No two branches of these are alike, so each takes several megabytes.
  for (const std::string object :
       {"lsystem: {axiom: A(1), rules: 'A(x) -> F[+A(2*x)][-A(2*x+1)]', angle: 20}, depth: 12",
        "eisenscript: {text: '100 * {x 2} 100 * {y 2} box'}"}) {
    Fractal fractal = parse_scene("objects: [{" + object + "}]", "a.yaml").objects[0].fractal;
    const Fractal unlimited = fractal;
    fractal.grammar()->memory.bytes = 1e6;
    EXPECT_TRUE(fractal == unlimited);
    EXPECT_THAT([&] { fractal.attractor(); },
                testing::ThrowsMessage<InputError>(HasSubstr("the 1 MB of memory")));
    fractal.grammar()->memory.bytes = 2e7;
    EXPECT_EQ(fractal.attractor().derivation->solids(), unlimited.attractor().derivation->solids());
  }
}

TEST(SlowLSystem, RefusesWhatDoesNotFitWithTheDepthThatWould) {
  for (const std::string keys :
       {"axiom: F, rules: [F -> F+F-F], tropism: {direction: [1, 0, 0], strength: 0.1}",
        "axiom: FF, rules: [F < F -> FFFF+]", "axiom: F, rules: [F -> FF]",
        "axiom: F, width: 0.1, rules: ['F -> [F][+F]']", "axiom: F(2), rules: ['F(x) -> F(x * x)']"}) {
    SCOPED_TRACE(keys);
    const int depth = depth_that_fits(refusal_of_object("depth: 1000, lsystem: {" + keys + "}"));
    const Scene scene =
        parse_scene(fmt::format("objects: [{{depth: {}, lsystem: {{{}}}}}]", depth, keys), "s.yaml");
    LSystem system = std::get<LSystem>(scene.objects[0].fractal);
    EXPECT_NO_THROW(analyse(system));
    ++*system.depth;
    EXPECT_THROW(analyse(system), InputError);
  }
}

TEST(SlowLSystem, SharesItsChancesAndIsOnePlantAtAnyWidth) {
  const auto summary = [](int times) {
    const Scene scene = parse_scene(
        "objects: [{lsystem: {axiom: F, angle: 25, rules: ['F -> F[+F]F[-F]F : 1', 'F -> F[-F]F : 2']}, "
        "depth: 18}]",
        "s.yaml");
    const LSystem& system = std::get<LSystem>(scene.objects[0].fractal);
    const Derivation plain = *analyse(system).derivation;
    EXPECT_GT(std::stod(plain.summary.substr(plain.summary.find("with ") + 5)), 1e9);
    return widened(system, plain, plain.width * times).value().summary;
  };
  EXPECT_EQ(summary(1), summary(9));
}

TEST(SlowLSystem, TakesALongChain) {
  const CompiledScene chain =
      compile_object("lsystem: {axiom: A, angle: 0.001, width: 0.1, rules: [A -> F+A]}, depth: 100000");
  EXPECT_EQ(std::ranges::count(solids_in(chain), Shape::kBranch, &Solid::shape), 100'000);
  EXPECT_LT(chain.models[0]->graph->size(), 10u);
  EXPECT_THAT(compile_object("lsystem: {axiom: A, rules: [A -> AA]}, depth: 100000").notes,
              Contains(HasSubstr("draws nothing")));
}

void read_lsystem_scene(const std::string& text) { compile_scene(parse_scene(text, "s.yaml")); }

TEST(LSystem, AnErrorPointsAtTheCharacter) {
  for (const auto& [rules, cause] : std::vector<std::pair<std::string, std::string>>{
           {R"(["F -> F^[+F"])", "'[' is not closed"},
           {R"(["F -> \\\\é^]"])", "']' closes nothing"},
           {R"y(['F -> ''F^(1'])y", "'(' is not closed"},
           {R"y(["A(x) -> F(x * ^y)"])y", "unknown name 'y'"},
           {R"y(["A(x) : x = 1 & x ^? 2 -> F"])y", "has no meaning"},
           {R"y(["A(x, ^1) -> F"])y", "a name for the parameter"},
           {R"y(["A(x) < B(^x) -> F"])y", "another parameter"},
           {R"(["F^=FF"])", "needs an arrow"},
           {R"(["^AB -> F"])", "one symbol"},
           {R"(["F -> F G ^-> F"])", "one arrow"},
           {R"y(["F -> F : ^p"])y", "unknown name 'p'"},
           {R"y({F: "F(2^x)"})y", "unknown name"},
           {R"y({"F(^2)": F})y", "a name for the parameter"},
           {R"y([^"F -> F(1/0)"])y", "not a number"},
           {"\n      - >\n        F -> F\n        F^]", "closes nothing"}})
    expect_refused_at("objects:\n- lsystem:\n    axiom: F\n    rules: " + rules, cause, read_lsystem_scene);
}

TEST(LSystem, LetterCaseMattersInItsKeys) {
  const auto scene = [](const char* symbol) {
    return parse_scene(fmt::format("objects: [lsystem: {{axiom: Ff, rules: {{{}: FF}}}}]", symbol), "s.yaml");
  };
  EXPECT_NE(scene("F").provenance.digest, scene("f").provenance.digest);
  const Scene swept = parse_scene("objects: [lsystem: {axiom: F(R), constants: {r: 1, R: 2}}]", "s.yaml", {},
                                  {"objects.0.lsystem.constants.R=5"});
  EXPECT_EQ(std::get<LSystem>(swept.objects[0].fractal).axiom.values, std::vector{5.0});
}

TEST(FractintLSystem, DrawsWhatAPlainTurtleDraws) {
  const TempFolder folder;
  for (const std::string successor :
       {"F+<1X!@Q3F|X@IQ3>2-G", "D\\42.5!X@.5D/84[C9MX]@2", "F+X\\17D-[@QI2!X|D]/5"}) {
    SCOPED_TRACE(successor);
    const auto file = folder.write("a.l", fmt::format("A {{\nAngle 7\nAxiom C40X\nX={}\n}}", successor));
    expect_drawn(compile_object(fmt::format("lsystem: {{file: '{}', width: 0.01}}, depth: 5", file.string())),
                 walked_by_fractint(expanded("C40X", {{'X', successor}}, 5), 7, 0.01));
  }
}

TEST(FractintLSystem, HasTheColoursOfAVgaCard) {
  for (const auto& [index, color] : std::map<size_t, Srgb>{{1, {0, 0, 42}},
                                                           {6, {42, 21, 0}},
                                                           {12, {63, 21, 21}},
                                                           {24, {28, 28, 28}},
                                                           {32, {0, 0, 63}},
                                                           {41, {63, 16, 0}},
                                                           {48, {0, 63, 0}},
                                                           {55, {0, 16, 63}},
                                                           {104, {0, 0, 28}}})
    EXPECT_EQ(vga_palette()[index], linear_color(color / 63)) << index;
}

TEST(FractintLSystem, ReadsAFileHoweverItIsSaved) {
  const std::string text = "Koch { ; a curve\n  Angle 6\n  Axiom FX\n  F=F+F-\n  F=-@IQ2F\n  X=\n}\n";
  const LSystem plain = parse_lsystems("Koch {\nangle 6\naxiom fx\nf=f+f--@iq2f\nx=\n}", "a.l").at(0).system;
  for (const auto& [how, bytes] : as_people_save(text, ";"))
    EXPECT_TRUE(parse_lsystems(bytes, "a.l").at(0).system == plain) << how;
  EXPECT_TRUE(
      parse_lsystems("{ A remark\nof two lines }\nKoch\n{\nANGLE=6\nAxiom\tFx\nf = f+f--@iq2f\nx= }", "a.l")
          .at(0)
          .system == plain);
}

TEST(FractintLSystem, ABadEntrySpoilsNoOther) {
  for (const auto& [entry, cause] :
       std::vector<std::pair<std::string, std::string>>{{"^B {\nAngle 4\n}", "no 'Axiom'"},
                                                        {"^B {\nAxiom F+F\n}", "no 'Angle'"},
                                                        {"B {\nAngle ^six\n}", "a whole number"},
                                                        {"B {\nAxiom F\n  ^FF=F\n}", "a rule for one symbol"},
                                                        {"B {\nAxiom F@^0F\n", "zero"}}) {
    expect_refused_at(entry + "\nA {\nAxiom F\n}", cause, [](const std::string& text) {
      const std::vector<LSystemEntry> entries = parse_lsystems(text, "a.l");
      EXPECT_EQ(find_entry(entries, std::nullopt).name, "A");
      find_entry(entries, "b");
    });
  }
}

TEST(SlowFractintLSystem, DrawsRealLibraries) {
  const std::filesystem::path folder = source_path("../shared/lsystems");
  if (!exists(folder)) GTEST_SKIP() << "no real libraries at " << folder;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    for (const NamedFractal& entry : entries_of(file))
      EXPECT_TRUE(!entry.problem && entry.fractal.attractor().derivation->solids() > 0) << entry.name;
  }
}

}  // namespace frond::test::lsystem_test
