function(frond_fuzzer name layer)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE frond_${layer} frond_warnings)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

# The scene target replaces one file of this library, which must then be an object of its own.
set_property(TARGET frond_base PROPERTY UNITY_BUILD OFF)

frond_fuzzer(scene yaml)
frond_fuzzer(ifs formats)
frond_fuzzer(flame formats)
frond_fuzzer(lsystem formats)
frond_fuzzer(fractint_l formats)
frond_fuzzer(script formats)
frond_fuzzer(mesh mesh)
frond_fuzzer(checkpoint film)
frond_fuzzer(shard image)
