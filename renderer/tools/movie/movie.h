// Movies: numbered PNG frames, encoded by ffmpeg.
#pragma once

#include <filesystem>

#include "renderer/film/layout.h"

namespace frond {

struct Movie {
  std::vector<std::filesystem::path> files;  // to write, each in the format of its extension
  std::vector<std::filesystem::path> frames;
  FilmLayout layout;  // of every frame
  double fps = 25;
};

// .mp4, .webm or .gif
bool is_movie(const std::filesystem::path& path);

// Returns the frame's file, STEM-frames/NNNN-DIGEST.png. The digest tells it from a frame of another scene.
std::filesystem::path add_movie_frame(Movie& movie, int number, std::uint64_t digest);

// Throws InputError if one of the formats cannot hold the movie.
void check_movie_formats(const Movie& movie, std::vector<std::string>& notes);

// Throws InputError if ffmpeg is missing, does not run, or lacks an encoder that the movie needs.
void check_ffmpeg(const Movie& movie);

// Writes the movie's files, and then removes any frames of other scenes from its folder.
void write_movie(const Movie& movie);

}  // namespace frond
