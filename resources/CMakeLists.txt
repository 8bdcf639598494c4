install(FILES wavematch.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES local.wavematch.editor.metainfo.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
install(FILES wavematch.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES wavematch-mime.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages RENAME wavematch.xml)
install(FILES copyright ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/wavematch)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/wavematch)

# The editor looks for the manual in ../share, beside its own folder.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/doc/wavematch)
foreach(name IN ITEMS README.md LICENSE docs)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${name} ${PROJECT_BINARY_DIR}/share/doc/wavematch/${name} SYMBOLIC)
endforeach()

# The command line writes its own manual page, which therefore cannot fall behind.
add_custom_command(OUTPUT wavematch-cli.1.gz wavematch.1.gz changelog.gz
  COMMAND wavematch-cli --manual > wavematch-cli.1
  COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/wavematch.1 ${CMAKE_CURRENT_SOURCE_DIR}/changelog .
  COMMAND gzip -9nf wavematch-cli.1 wavematch.1 changelog
  DEPENDS wavematch-cli wavematch.1 changelog)
add_custom_target(manual-pages ALL DEPENDS wavematch-cli.1.gz wavematch.1.gz)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/wavematch.1.gz ${CMAKE_CURRENT_BINARY_DIR}/wavematch-cli.1.gz
  DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/changelog.gz DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/wavematch)

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Wavematch)
write_basic_package_version_file(WavematchConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES WavematchConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/WavematchConfigVersion.cmake DESTINATION ${package_folder})
install(EXPORT WavematchTargets NAMESPACE Wavematch:: DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME wavematch)
set(CPACK_PACKAGE_CONTACT "Wavematch developers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "match a recorded note with one repeated cycle")
set(CPACK_PACKAGE_DESCRIPTION "An editor and a command line that match a recorded note with a synthetic
wave and a few control points, study its timbre, and export it for
synthesisers and samplers. A plug-in, as CLAP, VST3 and LV2, matches
recordings and plays the results in a DAW.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(WAVEMATCH_EDITOR)
  # Loaded at run time, so no link shows them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, qt6-wayland, fonts-dejavu-core")
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, fonts-inter")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfftw3-dev, libfmt-dev, libsndfile1-dev, libsoxr-dev, pkgconf, zlib1g-dev")
set(CPACK_POST_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/drop_ldconfig.cmake)
include(CPack)
