find_package(CLI11 REQUIRED)

wavematch_sources(cli_sources cli)
add_executable(wavematch-cli ${cli_sources})
target_compile_definitions(wavematch-cli PRIVATE WAVEMATCH_VERSION="${PROJECT_VERSION}")
target_link_libraries(wavematch-cli PRIVATE Wavematch::core CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json
  Threads::Threads)
wavematch_optimise_lightly(wavematch-cli)
target_compile_options(wavematch-cli PRIVATE $<$<CONFIG:Sanitize>:-O0>)
wavematch_unify(wavematch-cli main.cpp)
install(TARGETS wavematch-cli)

if(WAVEMATCH_EDITOR)
  add_executable(wavematch editor/main.cpp)
  target_compile_definitions(wavematch PRIVATE WAVEMATCH_VERSION="${PROJECT_VERSION}")
  target_link_libraries(wavematch PRIVATE wavematch_ui)
  wavematch_optimise_lightly(wavematch)
  install(TARGETS wavematch)
endif()

if(WAVEMATCH_PLUGIN)
  find_path(DPF_FOLDER distrho/src/clap/entry.h PATHS /usr/share/dpf /usr/local/share/dpf REQUIRED
    DOC "The DISTRHO Plugin Framework, for its CLAP and VST3 headers and its Pugl")
  add_subdirectory(plugin)
  add_subdirectory(plugin_window)
  add_subdirectory(lv2)
  # The headers of CLAP and VST3.
  add_library(wavematch_formats INTERFACE)
  target_include_directories(wavematch_formats SYSTEM INTERFACE ${DPF_FOLDER}/distrho/src)
  add_subdirectory(clap)
  add_subdirectory(vst3)
endif()
