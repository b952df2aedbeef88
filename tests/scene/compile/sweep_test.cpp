// Nothing jumps from one image of a sweep to the next.
#include <gtest/gtest.h>

#include "renderer/tools/job/plan.h"
#include "tests/renderer/pictures.h"
#include "tests/support/folder.h"

namespace frond::test::sweep_test {

Job job_for(const std::string& fault, const std::vector<std::string>& overrides = {}) {
  return {.input = {.file = source_path("tests/faults/" + fault + ".yaml"), .overrides = overrides}};
}

TEST(Sweep, ATurntableKeepsItsDistanceAndAllInThePicture) {
  for (const std::string type : {"perspective", "orthographic"}) {
    const JobPlan plan = plan_job(job_for("turntable-jump", {"camera.type=" + type}));
    const View first = compile_scene(plan.frames.at(0).scene).view;
    for (const Frame& frame : plan.frames) {
      const View view = compile_scene(frame.scene).view;
      EXPECT_NEAR(view.pixel / first.pixel, 1, 1e-9);
      EXPECT_NEAR(view.eye.length() / first.eye.length(), 1, 1e-9);
      for (const double end : {-4, 4}) EXPECT_TRUE(resolution_over(view, Vec3(end, 0, 0), 0).in_picture);
    }
  }
}

TEST(Sweep, AGrowingObjectHasOneCameraAndOneGroundEvenFrameByFrame) {
  Job job = job_for("turntable-jump", {"ground={}", "sweep={objects.0.generator.radius: [1, 2, 7]}"});
  const Scene largest = with_defaults(plan_job(job).frames.at(2).scene);
  EXPECT_NEAR(largest.ground->height.value(), -7, 0.01);
  job.frame = 1;
  const Scene smallest = with_defaults(plan_job(job).frames.at(0).scene);
  EXPECT_EQ(smallest.ground->height, largest.ground->height);
  EXPECT_EQ(smallest.camera.position, largest.camera.position);
}

// The mirror is the floor, with the fern high over it and the camera close to its image.
TEST(Sweep, AFrameOfAFilmHasTheShadowsAndImagesOfItsStill) {
  const std::vector<std::string> mirror{"camera={position: [0, 0.3, 0.5], look_at: [0, -2.6, 0], fov: 25}",
                                        "lights=[{type: ambient}]",
                                        "ground.material={metal: 1, roughness: 0}", "background=[1, 1, 1]"};
  for (const std::vector<std::string>& overrides : {std::vector<std::string>{"image.bounces=0"}, mirror}) {
    Job job = job_for("film-shadow", overrides);
    const Scene still = plan_job(job).frames.at(0).scene;
    job.turntable = 8;
    const JobPlan film = plan_job(job);
    const CompiledScene first = compile_scene(film.frames.at(0).scene);
    Scene for_the_camera_alone = still;
    for_the_camera_alone.objects[0].lod = {first.view};
    const double crude = block_difference(picture_of(for_the_camera_alone), picture_of(still), 2);
    EXPECT_LT(block_difference(picture_of(*build_world(first)), picture_of(still), 2), 0.35 * crude);
    // The same leaves in every frame, even where each is rendered alone.
    for (const Frame& frame : film.frames)
      EXPECT_EQ(compile_scene(frame.scene).models[0]->lod, first.models[0]->lod);
  }
}

// The share that is covered rises with the ratio, here by 4% to 8% a step.
TEST(SlowSweep, ADustThickensSmoothly) {
  double last = 0;
  for (const Frame& frame : plan_job(job_for("thickness-pop", {"image.samples=4"})).frames) {
    const double covered = mean_color(picture_of(frame.scene)).y;
    if (last > 0) {
      EXPECT_NEAR(covered / last, 1.06, 0.04) << frame.label;
    }
    last = covered;
  }
}

}  // namespace frond::test::sweep_test
