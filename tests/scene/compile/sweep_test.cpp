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
    const JobPlan survey = plan_job(job_for("turntable-jump", {"camera.type=" + type}));
    const View first = compile_scene(survey.frames.at(0).scene).view;
    for (const Frame& frame : survey.frames) {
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
