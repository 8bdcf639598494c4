if(WIN32)
  return()
endif()
pkg_check_modules(rtaudio REQUIRED IMPORTED_TARGET rtaudio)
pkg_check_modules(sound_systems REQUIRED IMPORTED_TARGET libpulse jack alsa)

# Apart, so that the command line starts without loading any sound server's libraries.
wavematch_sources(device_sources .)
add_library(wavematch_device STATIC ${device_sources})
add_library(Wavematch::device ALIAS wavematch_device)
target_link_libraries(wavematch_device PUBLIC wavematch_core PRIVATE PkgConfig::rtaudio
  PkgConfig::sound_systems ${CMAKE_DL_LIBS})
wavematch_optimise_lightly(wavematch_device)
wavematch_unify(wavematch_device)
