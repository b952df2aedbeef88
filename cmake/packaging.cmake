include(GNUInstallDirs)
set(data ${CMAKE_INSTALL_DATADIR}/frond)

install(TARGETS render)
install(TARGETS frond_oiio DESTINATION ${CMAKE_INSTALL_LIBDIR}/frond)
file(RELATIVE_PATH modules ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/frond)
set_target_properties(render PROPERTIES INSTALL_RPATH "$ORIGIN/${modules}")

include(CMakePackageConfigHelpers)
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/Frond)
set_target_properties(frond PROPERTIES INSTALL_RPATH "$ORIGIN/frond")
install(TARGETS frond EXPORT FrondTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT FrondTargets NAMESPACE Frond:: DESTINATION ${config})
install(FILES renderer/library/frond.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/frond)
write_basic_package_version_file(FrondConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/FrondConfig.cmake ${PROJECT_BINARY_DIR}/FrondConfigVersion.cmake DESTINATION ${config})

install(DIRECTORY examples packaging/nightly DESTINATION ${data})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES packaging/render.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/render.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME render)

# The program writes its own schema, so the two cannot drift apart.
set(schema ${PROJECT_BINARY_DIR}/scene.schema.json)
install(CODE "execute_process(COMMAND \"$<TARGET_FILE:render>\" schema OUTPUT_FILE \"${schema}\"
                              COMMAND_ERROR_IS_FATAL ANY)")
install(FILES ${schema} DESTINATION ${data})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Frond project")
set(CPACK_PACKAGE_DESCRIPTION
    "Frond renders the attractors of iterated function systems, from YAML scenes\nand Fractint .ifs files, to EXR and PNG. Its program is called render.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, ffmpeg, flam3-palette, slurm-client")
include(CPack)
