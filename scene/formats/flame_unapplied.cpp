// Decides which of the attributes that Frond does not apply need a note. An unknown one is assumed to matter.
#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/formats/flame_parts.h"

namespace frond {

namespace {

// Attributes, parted by blanks, that change nothing: at that value, or at any if there is none. A name that
// ends in '*' stands for all that start so. The first match counts.
struct IdleSettings {
  std::string_view names;
  std::string_view value;
};

constexpr IdleSettings kIdleOnFlames[] = {
    {"contrast saturation balancing_* fg_opacity passes batches rand_range cam_dof_scale cam_dof_fade", "1"},
    {"post_blur_radius motion_blur_length sld_render_enabled post_noise_filter post_optix_denoiser", "0"},
    {"filter_shape filter_kernel", "gaussian"},
    {"cam_dof_shape", "bubble"},
    {"stereo3d_mode ai_post_denoiser", "none"},
    {"mixer_mode", "off"},
    {"shading_shading", "flat"},
    {"white_level", "255"},
    {"flam3h_hsv", "1 1 1"},
    {"palette", "-1"},
    // Credits and an editor's own state.
    {"name layer_name version nick url id uuid varset notes parents gen gene brood plugins flam3h_* "
     "resolution_profile quality_profile grad_edit_* zbuffer_* fuse sub_batch_size hue",
     ""},
    // These only shape an animation.
    {"time frame frame_count fps interpolation* palette_interpolation hsv_rgb_palette_blend temporal_* "
     "rotations seconds_per_rotation rotate_xforms_cw blend_* stagger",
     ""},
    // These only tune something that gets its own note when it is switched on.
    {"post_blur_* motion_blur_* sld_render_* post_bokeh_* post_noise_filter_* post_optix_denoiser_* "
     "ai_post_denoiser_* stereo3d_* mixer_* shading_* gradient_map_* filter_type filter_sharpness "
     "filter_low_density antialias_radius cam_xfocus cam_yfocus cam_zfocus cam_dof_area cam_dof_exponent "
     "cam_zdimcolor cam_zdimdist de_minimum de_curve de_filter_*",
     ""}};

constexpr IdleSettings kIdleOnMaps[] = {
    {"mod_gamma mod_contrast mod_saturation mod_hue antialias_amount", "0"},
    {"wfield_type", "none"},
    {"enabled", "1"},
    {"name animate animate_origin var_color motion_frequency motion_function motion_offset material "
     "material_speed mod_gamma_speed mod_contrast_speed mod_saturation_speed mod_hue_speed antialias_radius "
     "wfield_*",
     ""}};

// Whether some blank-separated word passes the test.
template <class Test>
bool any_word(std::string_view text, Test test) {
  for (text = trimmed(text); !text.empty();) {
    const std::string_view word = text.substr(0, text.find(' '));
    if (test(word)) return true;
    text = trimmed(text.substr(word.size()));
  }
  return false;
}

bool has_value(const XmlAttribute& attribute, std::string_view value) {
  const std::optional<double> number = parse_number(value);
  return number ? parse_number(trimmed(attribute.value)) == number
                : lowercase(trimmed(attribute.value)) == value;
}

// JWildfire writes a curve over time as some twenty attributes, NAME_point_count among them.
void note_motion_curves(const XmlTag& tag, FlameReading& reading) {
  constexpr std::string_view kMark = "point_count";
  for (const XmlAttribute& mark : tag.attributes) {
    if (mark.was_read || !mark.name.ends_with(kMark)) continue;
    const std::string start(mark.name.substr(0, mark.name.size() - kMark.size()));
    if (!start.ends_with('_')) continue;
    if (flame_word(tag, start + "enabled") == "true") reading.unapplied.insert(xml_text(start + "enabled"));
    for (const XmlAttribute& part : tag.attributes)
      part.was_read = part.was_read || part.name.starts_with(start);
  }
}

void note_known_settings(const XmlTag& tag, std::span<const IdleSettings> table, FlameReading& reading) {
  for (const XmlAttribute& attribute : tag.attributes) {
    if (attribute.was_read) continue;
    const auto found = std::ranges::find_if(table, [&](const IdleSettings& idle) {
      return any_word(idle.names, [&](std::string_view name) {
        return name.ends_with('*') ? attribute.name.starts_with(name.substr(0, name.size() - 1))
                                   : attribute.name == name;
      });
    });
    if (found == table.end()) continue;
    attribute.was_read = true;
    if (!found->value.empty() && !has_value(attribute, found->value))
      reading.unapplied.insert(xml_text(attribute.name));
  }
  note_motion_curves(tag, reading);
}

// A curve is a list of points, on the diagonal if it changes nothing. In `curves` each also has a weight.
bool bends_colors(const XmlAttribute& curve) {
  const std::vector<double> numbers = flame_numbers(curve, 0);
  for (size_t i = 0; i + 1 < numbers.size(); i += curve.name == "curves" ? 3 : 2) {
    if (std::abs(numbers[i] - numbers[i + 1]) > 1e-3) return true;
  }
  return false;
}

}  // namespace

bool is_switched_off(const XmlAttribute& attribute) {
  return has_value(attribute, "off") || has_value(attribute, "none") || has_value(attribute, "false") ||
         !any_word(attribute.value, [](std::string_view word) { return parse_number(word) != 0.0; });
}

void note_unread_settings(const XmlTag& tag, FlameReading& reading) {
  for (const char* name : {"curves", "overall_curve", "red_curve", "green_curve", "blue_curve"}) {
    if (const XmlAttribute* curve = tag.find(name); curve && bends_colors(*curve))
      reading.unapplied.insert(name);
  }
  note_known_settings(tag, kIdleOnFlames, reading);
  for (const XmlAttribute& attribute : tag.attributes) {
    if (!attribute.was_read && !is_switched_off(attribute))
      reading.unapplied.insert(xml_text(attribute.name));
  }
}

void note_map_settings(const XmlTag& tag, FlameReading& reading) {
  note_known_settings(tag, kIdleOnMaps, reading);
}

}  // namespace frond
