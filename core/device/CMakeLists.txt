pkg_check_modules(rtaudio REQUIRED IMPORTED_TARGET rtaudio)
if(WIN32)
  pkg_check_modules(sound_systems REQUIRED IMPORTED_TARGET rtmidi)
  set(system_libraries ksuser mfplat mfuuid ole32 winmm wmcodecdspuuid)
else()
  pkg_check_modules(sound_systems REQUIRED IMPORTED_TARGET libpulse jack alsa)
  set(system_libraries ${CMAKE_DL_LIBS})
endif()

# Apart, so that the command line starts without loading any sound server's libraries.
wavematch_sources(device_sources .)
add_library(wavematch_device STATIC ${device_sources})
add_library(Wavematch::device ALIAS wavematch_device)
target_link_libraries(wavematch_device PUBLIC wavematch_core PRIVATE PkgConfig::rtaudio PkgConfig::sound_systems
  fmt::fmt ${system_libraries})
wavematch_optimise_lightly(wavematch_device)
wavematch_unify(wavematch_device)
