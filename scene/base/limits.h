// The most that Frond takes of each thing. docs/limits.md states them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "scene/base/error.h"

namespace frond {

struct Limit {
  std::string_view name;  // completes "the limit on ..."
  std::int64_t most;
};

namespace limits {

inline constexpr Limit kFileBytes{"bytes in a scene or .ifs file", 16 << 20};
inline constexpr Limit kSceneBytes{"bytes in a scene without its comments", 2 << 20};
inline constexpr Limit kImageFileBytes{"bytes in a sky or height image", 1 << 30};
inline constexpr Limit kMeshFileBytes{"bytes in a mesh file", 256 << 20};
inline constexpr Limit kTriangles{"triangles in a mesh", 4'000'000};
inline constexpr Limit kReflexCorners{"inward corners of one face of a mesh", 5000};
inline constexpr Limit kGltfNodes{"nodes in the scene of a glTF file", 4'000'000};
inline constexpr Limit kHeights{"pixels in a height image", 1 << 26};
inline constexpr Limit kCuts{"planes that cut an object", 64};
inline constexpr Limit kNesting{"levels of nesting", 64};
inline constexpr Limit kValues{"keys and values in a scene, with every alias expanded", 200'000};
inline constexpr Limit kValueBytes{"bytes in one value or name", 4096};
inline constexpr Limit kEntries{"entries in an .ifs file", 100'000};
inline constexpr Limit kFlameFileBytes{"bytes in a flame file", 64 << 20};
inline constexpr Limit kFlames{"flames in a file", 10'000};
inline constexpr Limit kFlameAttributes{"attributes of a flame's element", 1024};
inline constexpr Limit kFlameLayers{"layers in a flame", 64};
inline constexpr Limit kFlamePalettes{"layers and target colours in a flame", 256};
inline constexpr Limit kFlamePoints{"points for each pixel of a flame", 1 << 24};
inline constexpr Limit kFlameBlur{"a flame's 'estimator_radius' times its 'supersample'", 400};
inline constexpr Limit kGenerators{"maps in a group", 32};
inline constexpr Limit kSeeds{"spheres beside a group", 64};
inline constexpr Limit kExportCells{"cells along an exported mesh", 2048};
inline constexpr Limit kExportTriangles{"triangles in an exported mesh", 20'000'000};
inline constexpr Limit kExportLeaves{"leaves in an exported list", 20'000'000};
inline constexpr Limit kExportBytes{"bytes in an exported glTF file", 1'000'000'000};
inline constexpr Limit kFitMaps{"maps to fit", 64};
inline constexpr Limit kObjects{"objects", 1024};
inline constexpr Limit kLights{"lights", 1024};
inline constexpr Limit kMaps{"maps in a code", 1024};
inline constexpr Limit kRules{"rules in a code", 4096};
inline constexpr Limit kDepth{"depth", 1000};
inline constexpr Limit kPoints{"points", 20'000'000};
inline constexpr Limit kCells{"cells", 16'384};
inline constexpr Limit kCopies{"copies", 10'000'000};
inline constexpr Limit kSolids{"condensation solids", 256};
inline constexpr Limit kGrownParts{"stored parts of a varied or leafy object", 5'000'000};
inline constexpr Limit kRewritings{"rewritings of an L-system", 200'000};
inline constexpr Limit kConstants{"constants or shapes of an L-system", 256};
inline constexpr Limit kGrammarParts{"stored parts of a grammar", 2'000'000};
inline constexpr Limit kGrammarSteps{"steps in working out a grammar", 20'000'000};
inline constexpr Limit kGrammarOverlap{"parts of a grammar that overlap at one point", 2000};
inline constexpr Limit kScriptWords{"words in a script, with every #define expanded", 2'000'000};
inline constexpr Limit kPaths{"paths on the ground, or places that a scatter avoids", 256};
inline constexpr Limit kPathPoints{"points of a path", 1024};
inline constexpr Limit kTexels{"pixels in a texture", 1 << 26};
inline constexpr Limit kMutants{"scenes from one 'render mutate'", 256};
inline constexpr Limit kColors{"colours in a palette", 4096};
inline constexpr Limit kAddresses{"coloured addresses in a scene", 1 << 20};
inline constexpr Limit kAddressLength{"letters in a coloured address", 20};
inline constexpr Limit kSide{"pixels along a side", 65'536};
inline constexpr Limit kPixels{"pixels", 1 << 28};
inline constexpr Limit kSamples{"samples", 1 << 20};
inline constexpr Limit kBounces{"bounces", 1024};
inline constexpr Limit kSweep{"values in a sweep", 1000};
inline constexpr Limit kSweepPaths{"paths in a sweep", 256};
inline constexpr Limit kFrames{"frames in an animation, or keys of one path", 10'000};
inline constexpr Limit kKeyedPaths{"keyed paths in an animation", 256};
inline constexpr Limit kEscapeSteps{"steps of an escape-time solid", 64};
inline constexpr Limit kIterations{"iterations of an escape-time solid", 1000};
inline constexpr Limit kPower{"the powers of an escape-time solid, multiplied together", 64};
inline constexpr Limit kRepeats{"repeats of a palette", 1'000'000'000};
inline constexpr Limit kMagnitude{"the size of a number", 1'000'000'000'000'000};

inline constexpr std::array kAll{kFileBytes,       kSceneBytes,    kImageFileBytes, kMeshFileBytes,
                                 kTriangles,       kHeights,       kCuts,           kNesting,
                                 kValues,          kValueBytes,    kEntries,        kObjects,
                                 kLights,          kMaps,          kRules,          kDepth,
                                 kPoints,          kCells,         kCopies,         kSolids,
                                 kColors,          kAddresses,     kAddressLength,  kSide,
                                 kPixels,          kSamples,       kBounces,        kSweep,
                                 kSweepPaths,      kMagnitude,     kFlameFileBytes, kFlames,
                                 kFlameAttributes, kGenerators,    kSeeds,          kExportCells,
                                 kExportTriangles, kExportLeaves,  kExportBytes,    kFitMaps,
                                 kFlameLayers,     kFlamePalettes, kFlamePoints,    kFlameBlur,
                                 kReflexCorners,   kGltfNodes,     kGrownParts,     kPaths,
                                 kPathPoints,      kTexels,        kMutants,        kRewritings,
                                 kConstants,       kGrammarParts,  kGrammarSteps,   kGrammarOverlap,
                                 kScriptWords,     kFrames,        kKeyedPaths,     kEscapeSteps,
                                 kIterations,      kPower,         kRepeats};

}  // namespace limits

// For a message: "past the limit on lights, which is 1024".
std::string past(const Limit& limit);

// Throws an InputError that names the limit, if `amount` is past it.
void enforce(const Limit& limit, double amount, const Place& place = {});

}  // namespace frond
