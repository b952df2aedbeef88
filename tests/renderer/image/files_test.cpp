#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include "renderer/cli/options.h"
#include "renderer/film/checkpoint.h"
#include "renderer/image/decoder.h"
#include "renderer/image/image_file.h"
#include "renderer/image/part_file.h"
#include "renderer/platform/atomic_file.h"
#include "scene/base/random.h"
#include "tests/renderer/films.h"
#include "tests/support/folder.h"

namespace frond::test::files_test {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using Paths = std::vector<fs::path>;

// While it lives, a write past that size fails as one does on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(size_t bytes) {
    std::signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &previous_);
    const rlimit limit{bytes, previous_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() { setrlimit(RLIMIT_FSIZE, &previous_); }

 private:
  rlimit previous_{};
};

template <class Action>
std::string failure_with_room_for(size_t bytes, const Action& action) {
  const FileSizeLimit limit(bytes);
  try {
    action();
  } catch (const std::system_error& error) {
    return error.what();
  }
  return "written";
}

void save(const fs::path& path, const Film& film) {
  if (path.extension() == ".checkpoint") return write_checkpoint(path, film, 1);
  write_images(Paths{path}, film, some_record(4));
}

TEST(ImageFiles, AnExrKeepsEveryBitItsWindowAndItsRecord) {
  const TempFolder folder;
  FilmLayout layout = full_layout(70, 50);
  layout.window = {3, 20, 41, 19};
  const Film film = noisy_film(layout, 4);
  save(folder / "a.exr", film);

  const ImageHeader header = ImageDecoder(folder / "a.exr").header();
  EXPECT_EQ(header.window, layout.window);
  EXPECT_EQ(header.width, 70);
  EXPECT_EQ(header.height, 50);
  for (const Part& part : {read_part(folder / "a.exr"), decode_part(folder.read("a.exr"), "a")}) {
    EXPECT_EQ(channels_of(part.film), channels_of(film));
    EXPECT_EQ(part.record.scene, some_record(4).scene);
    EXPECT_EQ(part.record.overrides, some_record(4).overrides);
    EXPECT_EQ(part.record.version, "1.0.0");
    EXPECT_EQ(part.record.tone, some_record(4).tone);
  }
}

TEST(ImageFiles, APngHasStraightAlphaAndTheRecord) {
  const TempFolder folder;
  for (const FilmLayout& layout : {full_layout(37, 21), plain_layout(37, 21)}) {
    const Film film = noisy_film(layout, 4);
    save(folder / "a.PNG", film);
    EXPECT_EQ(read_picture(folder / "a.PNG").pixels, develop(film, some_record(4).tone).pixels);
    EXPECT_EQ(ImageDecoder(folder / "a.PNG").header().channels.size(), layout.alpha ? 4 : 3);
    EXPECT_THAT(folder.read("a.PNG"),
                AllOf(HasSubstr(some_record(4).scene), HasSubstr(some_record(4).overrides),
                      HasSubstr("Frond 1.0.0"), HasSubstr("sRGB")));
  }
}

TEST(ImageFiles, APngHoldsUtf8InItxtAndAsciiInText) {
  const TempFolder folder;
  write_picture(folder / "a.png", filled_picture(1, 1, {}), {.version = "1", .scene = "# Fougère 蕨"});
  using namespace std::string_literals;
  EXPECT_THAT(folder.read("a.png"), AllOf(HasSubstr("iTXtfrond:scene\0\0\0\0\0# Fougère 蕨"s),
                                          HasSubstr("tEXtSoftware\0Frond 1"s)));
  EXPECT_EQ(ImageDecoder(folder / "a.png").header().attributes.at("frond:scene"), "# Fougère 蕨");
}

TEST(ImageFiles, AnImageOfSeveralBandsIsWhole) {
  const TempFolder folder;
  Film film(FilmLayout{16400, 80, {0, 3, 16400, 70}});
  const std::vector<Sample> white{{.radiance = Color(1)}};
  for (int y = 3; y < 73; ++y) film.add(y * 200, y, white);
  write_images(Paths{folder / "a.exr", folder / "a.png"}, film,
               {.version = "1", .tone = {0, Tonemap::kNone}});
  for (const char* name : {"a.exr", "a.png"}) {
    const Picture picture = read_picture(folder / name, {0, Tonemap::kNone});
    for (int y = 3; y < 73; ++y) ASSERT_EQ(picture.at(y * 200, y - 3)[0], 255) << name << y;
  }
}

// Each stripe of rows suits another of PNG's filters, and the last is noise that nothing can compress.
TEST(ImageFiles, LibspngReadsEveryFilterAndBandBack) {
  const TempFolder folder;
  for (const int width : {1, 3001}) {
    for (const bool alpha : {false, true}) {
      Picture picture = filled_picture(width, 100, {});
      for_each_pixel({0, 0, width, 100}, [&](int x, int y) {
        const auto noise = [](int a, int b) { return static_cast<int>(mix(a, b) % 256); };
        for (int c = 0; c < 4; ++c) {
          const std::array values{noise(y, c), noise(x, c), 100 + noise(x, 4 * y + c) % 9,
                                  noise(x / 3, c) / 2 + noise(y / 3, c) / 2, noise(x, 4 * y + c)};
          picture.at(x, y)[c] = c == 3 && !alpha ? 255 : values[y / 20];
        }
      });
      write_picture(folder / "a.png", picture);
      EXPECT_TRUE(read_picture(folder / "a.png").pixels == picture.pixels) << width << ' ' << alpha;
    }
  }
}

TEST(ImageFiles, AnExrBlockThatCannotShrinkIsKept) {
  const TempFolder folder;
  const Film film = noisy_film(plain_layout(1, 17), 1);
  save(folder / "a.exr", film);
  EXPECT_EQ(channels_of(read_part(folder / "a.exr").film), channels_of(film));
}

TEST(ImageFiles, TheBytesDoNotDependOnTheThreads) {
  const TempFolder folder;
  const Film film = noisy_film(full_layout(700, 150), 1);
  for (const std::string extension : {".exr", ".png"}) {
    with_threads(1, [&] { save(folder / ("one" + extension), film); });
    with_threads(5, [&] { save(folder / ("five" + extension), film); });
    EXPECT_TRUE(folder.read("one" + extension) == folder.read("five" + extension)) << extension;
  }
}

TEST(ImageFiles, AJpegIsCloseAndTakesALongScene) {
  const TempFolder folder;
  Record record = some_record(4);
  for (int i = 0; i < 10000; ++i) record.scene += "# <a comment>\n";
  write_picture(folder / "a.jpg", filled_picture(300, 200, {200, 100, 50, 255}), record);
  const Rgba pixel = read_picture(folder / "a.jpg").at(299, 199);
  EXPECT_NEAR(pixel[0], 200, 2);
  EXPECT_NEAR(pixel[2], 50, 2);
  EXPECT_THAT(folder.read("a.jpg"), AllOf(HasSubstr("{ifs: fern}"), HasSubstr("[cut short]")));
}

TEST(ImageFiles, ARasterIsLinearWhateverTheFile) {
  const TempFolder folder;
  write_picture(folder / "a.png", filled_picture(2, 1, {255, 128, 0, 255}));
  EXPECT_NEAR(read_raster(folder / "a.png").at(1, 0).y, 0.21586, 1e-5);
  folder.write("a.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n\x80\x40\x20\x84");
  EXPECT_LT((read_raster(folder / "a.hdr").at(0, 0) - Color(8, 4, 2)).length(), 0.1);
  for (const char* name : {"bad.exr", "bad.png", "bad.hdr", "bad.what", "bad"}) {
    EXPECT_THAT(refusal_of([&] { read_raster(folder.write(name, "not an image")); }), HasSubstr(name));
  }
}

TEST(ImageFiles, AFullDiskIsReportedWhereverItStrikesAndTheOlderFileStays) {
  const Film film = noisy_film(plain_layout(40, 30), 4);
  for (const char* name : {"a.png", "a.exr", "a.jpg", "a.checkpoint"}) {
    const TempFolder folder;
    save(folder / name, film);
    const size_t size = folder.read(name).size();
    folder.write(name, "older");
    for (const size_t room : {size_t{0}, size / 2, size - 1}) {
      EXPECT_THAT(failure_with_room_for(room, [&] { save(folder / name, film); }), HasSubstr(name)) << room;
      EXPECT_EQ(folder.read(name), "older");
      EXPECT_THAT(folder.files(), ElementsAre(name));
    }
  }
}

TEST(ImageFiles, OneFailedOutputLeavesAllTheOlderOnes) {
  const TempFolder folder;
  const Paths paths{folder.write("a.png", "older"), folder.write("a.exr", "older")};
  const Film film = noisy_film(plain_layout(40, 30), 4);
  EXPECT_THAT(failure_with_room_for(8000, [&] { write_images(paths, film, some_record(4)); }),
              HasSubstr("a.exr"));
  EXPECT_EQ(folder.read("a.png"), "older");
  EXPECT_THAT(folder.files(), ElementsAre("a.exr", "a.png"));
}

TEST(ImageFiles, ALinkIsFollowedAndPermissionsAreKept) {
  const TempFolder folder;
  fs::create_directory(folder / "store");
  fs::create_symlink("store/real", folder / "link");
  write_file(folder / "link", "first");
  fs::permissions(folder / "store/real", fs::perms::owner_read | fs::perms::owner_write);
  write_file(folder / "link", "second");
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(folder.read("store/real"), "second");
  EXPECT_EQ(fs::status(folder / "store/real").permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST(ImageFiles, APipeIsWrittenToAndNotReplaced) {
  const TempFolder folder;
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  const int reader = open((folder / "pipe").c_str(), O_RDONLY | O_NONBLOCK);
  write_file(folder / "pipe", "through");
  std::string got(7, ' ');
  EXPECT_EQ(read(reader, got.data(), got.size()), 7);
  close(reader);
  EXPECT_EQ(got, "through");
  EXPECT_TRUE(fs::is_fifo(folder / "pipe"));
}

TEST(ImageFiles, ABadPathIsFoundWithoutWritingAnything) {
  const TempFolder folder;
  fs::create_symlink("loop", folder / "loop");
  const auto refusal = [](const fs::path& path) { return refusal_of([&] { check_writable(path); }); };
  EXPECT_THAT(refusal(folder / "no/a.png"), HasSubstr("there is no folder"));
  EXPECT_THAT(refusal(folder.path()), HasSubstr("it is a folder"));
  EXPECT_THAT(refusal(folder / "loop"), HasSubstr("symbolic links"));
  EXPECT_THAT(refusal(folder / std::string(300, 'a')), HasSubstr("too long"));
  fs::remove(folder / "loop");
  EXPECT_EQ(refusal(folder / "a.png"), "accepted");
  EXPECT_TRUE(fs::is_empty(folder.path()));
}

}  // namespace frond::test::files_test
