add_plugin(wavematch-clap wavematch_formats wavematch_plugin_window)
set_target_properties(wavematch-clap PROPERTIES OUTPUT_NAME Wavematch SUFFIX .clap
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/clap)

set(WAVEMATCH_CLAP_FOLDER lib/clap CACHE STRING "Where the CLAP plug-in is installed, under the prefix")
install(TARGETS wavematch-clap DESTINATION ${WAVEMATCH_CLAP_FOLDER})
