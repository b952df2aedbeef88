// The notation of L-systems. The first line is an axiom, and the others are rules.
#include <sstream>

#include "fuzz/grammar.h"
#include "scene/formats/lsystem_notation.h"

using namespace frond;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  const Constants constants{{"r", 0.7}};
  LSystem system;
  system.palette.resize(3, Color(1));
  system.ignored = U"+-";
  if (size % 3 == 1) system.tropism = {0, -0.2, 0};
  if (size % 4 == 1) system.vary = {10, 0.2, 0.1};
  std::istringstream lines{std::string(fuzz::as_bytes(data, size))};
  std::string line;
  try {
    std::getline(lines, line);
    system.axiom = parse_axiom(line, constants);
    while (std::getline(lines, line)) system.productions.push_back(parse_production(line, constants));
  } catch (const InputError& error) {
    fuzz::require(error.place().column <= std::ssize(line) + 1, "an error points into its line");
    return 0;
  }
  try {
    system.depth = fuzz::small_depth(system);
    fuzz::check_derivation(system);
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
