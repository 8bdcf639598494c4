pkg_check_modules(lv2 REQUIRED IMPORTED_TARGET lv2>=1.18)
pkg_check_modules(fftw3f REQUIRED fftw3f)

set(bundle ${PROJECT_BINARY_DIR}/lv2/wavematch.lv2)
set(example ${PROJECT_SOURCE_DIR}/examples/reed.wavematch)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${example})
file(READ ${example} example_text)
file(CONFIGURE OUTPUT example_project.inc CONTENT "R\"json(@example_text@)json\"\n" @ONLY)
foreach(turtle IN ITEMS manifest.ttl wavematch.ttl)
  configure_file(${turtle} ${bundle}/${turtle} COPYONLY)
endforeach()

wavematch_sources(lv2_sources .)
add_library(wavematch-lv2 MODULE ${lv2_sources})
set_target_properties(wavematch-lv2 PROPERTIES PREFIX "" OUTPUT_NAME wavematch LIBRARY_OUTPUT_DIRECTORY ${bundle}
  UNITY_BUILD ON LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(wavematch-lv2 PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(wavematch-lv2 PRIVATE Wavematch::core PkgConfig::lv2)

# The shared FFTW has one planner for the whole host, which may clean it up or call our hooks after we have gone.
# So the plug-in takes a copy of its own where there is one, and in any case stays loaded.
find_library(FFTW3F_STATIC libfftw3f.a HINTS ${fftw3f_LIBRARY_DIRS})
find_library(FFTW3F_THREADS_STATIC libfftw3f_threads.a HINTS ${fftw3f_LIBRARY_DIRS})
if(FFTW3F_STATIC AND FFTW3F_THREADS_STATIC)
  target_link_libraries(wavematch-lv2 PRIVATE ${FFTW3F_THREADS_STATIC} ${FFTW3F_STATIC})
endif()
target_link_options(wavematch-lv2 PRIVATE LINKER:-z,nodelete,--as-needed,--gc-sections
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# Hosts look in lib/lv2, whatever the system calls its folder of libraries.
set(WAVEMATCH_LV2_FOLDER lib/lv2 CACHE STRING "Where the plug-in is installed, under the prefix")
install(TARGETS wavematch-lv2 DESTINATION ${WAVEMATCH_LV2_FOLDER}/wavematch.lv2)
install(FILES manifest.ttl wavematch.ttl DESTINATION ${WAVEMATCH_LV2_FOLDER}/wavematch.lv2)
