find_package(ZLIB REQUIRED)

set(example ${PROJECT_SOURCE_DIR}/examples/reed.wavematch)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${example})
file(READ ${example} example_text)
file(CONFIGURE OUTPUT example_project.inc CONTENT "R\"json(@example_text@)json\"\n" @ONLY)

wavematch_sources(plugin_sources .)
add_library(wavematch_plugin STATIC ${plugin_sources})
target_include_directories(wavematch_plugin PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(wavematch_plugin PUBLIC Wavematch::core PRIVATE fmt::fmt ZLIB::ZLIB Threads::Threads ${CMAKE_DL_LIBS})
wavematch_optimise_lightly(wavematch_plugin)
wavematch_unify(wavematch_plugin)

# The shared FFTW has one planner for the whole host, which may clean it up or call our hooks after we have gone.
# So a plug-in takes a copy of its own where there is one, and in any case stays loaded.
pkg_check_modules(fftw3f REQUIRED fftw3f)
find_library(FFTW3F_STATIC libfftw3f.a HINTS ${fftw3f_LIBRARY_DIRS})
find_library(FFTW3F_THREADS_STATIC libfftw3f_threads.a HINTS ${fftw3f_LIBRARY_DIRS})

# add_plugin(TARGET LIBRARY...): the current directory as a module that exports only what its exports.map
# or, on Windows, its exports.def names.
function(add_plugin target)
  wavematch_sources(sources .)
  add_library(${target} MODULE ${sources})
  set_target_properties(${target} PROPERTIES PREFIX "" LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  target_compile_definitions(${target} PRIVATE WAVEMATCH_VERSION="${PROJECT_VERSION}")
  wavematch_optimise_lightly(${target})
  wavematch_unify(${target})
  target_link_libraries(${target} PRIVATE ${ARGN} wavematch_plugin Wavematch::core)
  if(WIN32)
    target_sources(${target} PRIVATE exports.def)
    return()
  endif()
  if(FFTW3F_STATIC AND FFTW3F_THREADS_STATIC)
    target_link_options(${target} PRIVATE
      "SHELL:-Wl,--whole-archive ${FFTW3F_THREADS_STATIC} ${FFTW3F_STATIC} -Wl,--no-whole-archive")
  endif()
  target_link_options(${target} PRIVATE LINKER:-z,nodelete,--as-needed,--gc-sections
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endfunction()
