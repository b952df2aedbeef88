#include <gmock/gmock.h>

#include "renderer/film/checkpoint.h"
#include "renderer/image/image_file.h"
#include "tests/renderer/cli/session.h"

namespace frond::test::adaptive_test {

// A white wire across a plain background, in a picture whose pixels are one unit wide.
// It lies a quarter of a pixel off their centres, where the Gaussian weights of a column add up to 1.
class ThinWire : public CliSession {
 protected:
  void write_scene(double thickness, double slope, double background) {
    const std::string grey = std::to_string(background);
    folder.write("wire.yaml", R"(
image: {width: 64, height: 96, samples: 1024, noise: 0.05, shading: classic}
camera: {type: orthographic, position: [0, 0, 5], look_at: [0, 0, 0], height: 96, up: [)" +
                                  std::to_string(slope) + R"(, 1, 0]}
lights: [{type: ambient}]
background: [)" + grey + ", " + grey +
                                  ", " + grey + R"(]
objects:
  - ifs: menger
    depth: 0
    primitive: cube
    material: {color: [1, 1, 1]}
    generator: {min: [-150, 0.24, -0.01], max: [150, )" +
                                  std::to_string(0.24 + thickness) + ", 0.01]}\n");
  }
};

TEST_F(ThinWire, HasItsLightInEveryColumn) {
  for (const auto& [thickness, slope, background] : {std::tuple(0.03, 0.0, 0.03), {0.015, 0.3, 0.0}}) {
    write_scene(thickness, slope, background);
    for (const std::string filter : {"box", "gaussian"}) {
      succeed("wire.yaml -o out.exr --set image.filter=" + filter);
      succeed("wire.yaml -o plain.exr --set image.noise=none --set image.filter=" + filter);
      const Raster image = read_raster("out.exr");
      const Raster plain = read_raster("plain.exr");
      const double expected = thickness * std::hypot(1, slope) * (1 - background);
      double total = 0;
      for (int x = 0; x < image.width; ++x) {
        double lost = 0;
        for (int y = 0; y < image.height; ++y) {
          lost += plain.at(x, y).x - image.at(x, y).x;
          total += image.at(x, y).x - background;
        }
        ASSERT_NEAR(lost / expected, 0, 0.3) << filter << ' ' << thickness << " at " << x;
      }
      EXPECT_NEAR(total / image.width / expected, 1, 0.06) << filter << ' ' << thickness;
    }
  }
}

TEST_F(ThinWire, CostsSamplesOnlyNearItAndAResumeChangesNothing) {
  write_scene(0.03, 0, 0.03);
  succeed("wire.yaml -o plain.exr");
  for (const std::string samples : {"20", "100", "1024"}) {
    succeed("wire.yaml -o out.exr --checkpoint c --resume --spp " + samples);
  }
  EXPECT_EQ(pixels("out.exr"), pixels("plain.exr"));
  EXPECT_EQ(read_checkpoint("c").film.count(30, 20), 32);
}

}  // namespace frond::test::adaptive_test
