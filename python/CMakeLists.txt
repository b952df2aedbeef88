find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
nanobind_add_module(_native NB_STATIC NB_SUPPRESS_WARNINGS module.cpp)
target_link_libraries(_native PRIVATE frond_library frond_warnings)
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)

# All three lie side by side in the package.
set_target_properties(_native render PROPERTIES INSTALL_RPATH $ORIGIN)
install(TARGETS _native render frond_oiio DESTINATION frond)
