// The page and the XML, with names and messages that look like markup.
#include <gmock/gmock.h>

#include "renderer/tools/nightly/markup.h"
#include "renderer/tools/nightly/report.h"
#include "renderer/tools/nightly/scene_list.h"
#include "tests/support/studio.h"

namespace frond::test::page_test {

using testing::HasSubstr;

constexpr const char* kAwkwardName = "<marquee id=\"x\">&amp; '#?%20 {0} ]]> é";

TEST(Markup, KeepsGoodTextAndSpellsOutOtherBytes) {
  EXPECT_EQ(printable("é\t蕨\n🌿"), "é\t蕨\n🌿");
  EXPECT_EQ(printable("\x1b[0m\xe9!"), R"(\x1b[0m\xe9!)");
  EXPECT_EQ(printable("\xc0\xbc \xed\xa0\x80 \xef\xbf\xbf \xe8\x95"),
            R"(\xc0\xbc \xed\xa0\x80 \xef\xbf\xbf \xe8\x95)");
  EXPECT_EQ(escape_markup("<a b='\"'>&"), "&#60;a b=&#39;&#34;&#39;&#62;&#38;");
}

TEST(Markup, JunitGivesAnXmlParserTheSameText) {
  const TempFolder folder;
  const NightReport night{.scenes = {{.name = kAwkwardName, .message = "</failure>\x01\n\"two\""}}};
  folder.write("junit.xml", junit_xml(night));
  const auto query = [&](const std::string& path) {
    return run_program({"xmllint", "--xpath", "string(" + path + ")", "junit.xml"}, folder.path()).out;
  };
  EXPECT_EQ(query("//testcase/@name"), std::string(kAwkwardName) + "\n");
  EXPECT_EQ(query("//failure"), "</failure>\\x01\n\"two\"\n");
}

TEST(SceneList, NamesEveryVisibleSceneOnce) {
  const TempFolder folder;
  for (const char* name :
       {"a.yaml", "a.yml", "B.YAML", "sub/a.yaml", "\xe9.yaml", "c.ifs", ".hidden/d.yml"}) {
    folder.write(name, "");
  }
  using testing::Key;
  EXPECT_THAT(list_scenes(folder.path()),
              testing::ElementsAre(Key("B"), Key("\\xe9"), Key("a"), Key("a.yml"), Key("sub/a")));
}

// Shows the page in a frame, and reports what the browser made of it. Chromium's virtual time waits for
// an image to load, but not for `decode()`.
constexpr const char* kInspector = R"(<!DOCTYPE html><meta charset="utf-8"><pre id="found"></pre>
<iframe src="gallery/index.html" width="1400" height="4000"></iframe><script>
onload = async () => {
  const page = frames[0].document;
  for (const image of page.images) image.loading = "eager";
  await Promise.all([...page.images].map(i => i.complete || new Promise(done => i.onload = i.onerror = done)));
  const widths = [...page.images].map(i => i.naturalWidth);
  const badges = [...page.querySelectorAll(".card h3")].map(h => h.textContent);
  found.textContent = encodeURI(
    `[${widths}] [${badges.join("|")}] ${page.querySelectorAll("marquee").length} marquees`);
};
</script>)";

std::string percent_decoded(const std::string& text) {
  std::string bytes;
  for (size_t i = 0; i < text.size(); ++i) {
    bytes += text[i] == '%' ? static_cast<char>(std::stoi(text.substr(i + 1, 2), nullptr, 16)) : text[i];
    if (text[i] == '%') i += 2;
  }
  return bytes;
}

TEST(BrowserGallery, ShowsEveryImageAndKeepsNamesAsText) {
  const Studio studio;
  const std::string awkward = kAwkwardName;
  for (const std::string& name : {awkward, std::string("broken"), std::string("kept")}) {
    studio.scene(name + ".yaml", tiny_scene());
  }
  ASSERT_EQ(studio.night().status, 0);
  studio.scene(awkward + ".yaml", tiny_scene("[0, 1, 0]"));
  studio.scene("broken.yaml", "</pre><marquee>: 1\n");
  ASSERT_EQ(studio.night({"--keep", "1"}).status, 1);
  ASSERT_THAT(studio.report_of("broken").message, HasSubstr("<marquee>"));

  std::vector<std::string> chromium{"chromium",
                                    "--headless",
                                    "--disable-gpu",
                                    "--disable-quic",
                                    "--no-first-run",
                                    "--disable-background-networking",
                                    "--disable-component-update",
                                    "--disable-sync",
                                    "--user-data-dir=" + (studio / "profile").string(),
                                    "--allow-file-access-from-files",
                                    "--virtual-time-budget=20000",
                                    "--dump-dom",
                                    "file://" + studio.write("inspector.html", kInspector).string()};
  if (geteuid() == 0) chromium.emplace_back("--no-sandbox");  // it does not start as root otherwise
  const Finished browser = run_program(chromium);
  ASSERT_EQ(browser.status, 0) << browser.err;
  const std::string found = percent_decoded(browser.out);
  EXPECT_THAT(found, HasSubstr("[32,32,32,32,32,32]")) << "before, after, difference and three thumbnails";
  EXPECT_THAT(found, HasSubstr(">&amp;amp; '#?%20 {0} ]]> é changed|broken failed|kept same] 0 marquees"));
}

}  // namespace frond::test::page_test
