# Writes OUTPUT, a C++ file that defines all_assets() from the files under FOLDER. Run with cmake -P.
file(GLOB_RECURSE names RELATIVE ${FOLDER} ${FOLDER}/*)
set(rows "")
foreach(name IN LISTS names)
  file(SIZE ${FOLDER}/${name} size)
  file(READ ${FOLDER}/${name} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND rows "      {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"scene/base/assets.h\"

std::span<const frond::Asset> frond::all_assets() {
  static constexpr Asset kAssets[] = {
${rows}  };
  return kAssets;
}
")
