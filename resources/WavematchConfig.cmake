# Gives the target Wavematch::core. It is a static library, so what it links must be found too.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(fmt)
find_dependency(ZLIB)
find_dependency(PkgConfig)
foreach(module IN ITEMS fftw3f sndfile soxr)
  pkg_check_modules(${module} REQUIRED QUIET IMPORTED_TARGET ${module})
endforeach()
include(${CMAKE_CURRENT_LIST_DIR}/WavematchTargets.cmake)

# Only a program that plays MIDI files needs this one.
pkg_check_modules(smf QUIET IMPORTED_TARGET smf)
if(smf_FOUND)
  set_property(TARGET Wavematch::core APPEND PROPERTY INTERFACE_LINK_LIBRARIES $<LINK_ONLY:PkgConfig::smf>)
endif()
