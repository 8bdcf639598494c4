find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(fftw3f REQUIRED IMPORTED_TARGET fftw3f)
find_library(FFTW3F_THREADS fftw3f_threads HINTS ${fftw3f_LIBRARY_DIRS} REQUIRED)
pkg_check_modules(soxr REQUIRED IMPORTED_TARGET soxr)

set(forwarders ${CMAKE_CURRENT_BINARY_DIR}/forwarders)
wavematch_sources(core_sources system dsp model adjust synth instrument analysis match timbre io workflow compat play public)
add_library(wavematch_core STATIC ${core_sources})
add_library(Wavematch::core ALIAS wavematch_core)
target_include_directories(wavematch_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
  $<BUILD_INTERFACE:${forwarders}> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/public>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/wavematch>)
target_compile_features(wavematch_core PUBLIC cxx_std_20)
target_include_directories(wavematch_core SYSTEM PRIVATE $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)
# Without this, code for a plug-in may not inline a function that another library could replace.
target_compile_options(wavematch_core PRIVATE -fno-semantic-interposition)
# These let loops be vectorised; none changes what NaN and infinity mean.
target_compile_options(wavematch_core PRIVATE -fno-math-errno -fno-trapping-math -fopenmp-simd
  $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
target_link_libraries(wavematch_core PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  fmt::fmt ${FFTW3F_THREADS} PkgConfig::fftw3f PkgConfig::sndfile PkgConfig::soxr Threads::Threads ZLIB::ZLIB)

# Highway includes kernels.cpp once for each kind of processor.
wavematch_unify(wavematch_core kernels.cpp wavematch.cpp)
set_source_files_properties(public/wavematch.cpp PROPERTIES COMPILE_DEFINITIONS WAVEMATCH_VERSION="${PROJECT_VERSION}")

set_target_properties(wavematch_core PROPERTIES EXPORT_NAME core)
install(TARGETS wavematch_core EXPORT WavematchTargets)
include(released_headers.cmake)

add_subdirectory(device)
