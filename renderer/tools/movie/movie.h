// Films: the frames of a sweep, put together by ffmpeg.
#pragma once

#include "renderer/driver/job.h"
#include "renderer/driver/reporter.h"

namespace frond {

// .mp4, .webm or .gif
bool is_movie(const std::filesystem::path& path);

// Gives each frame its file. `digest` stands for all the frames of the sweep, so that none of another is
// taken for one of these.
void plan_movie(JobPlan& plan, const Job& job, std::uint64_t digest);

// Throws InputError if ffmpeg, or an encoder that the films need, is missing.
void check_ffmpeg(const JobPlan& plan);

// Also removes the frames of earlier versions.
void write_movies(const JobPlan& plan, Reporter& reporter);

}  // namespace frond
