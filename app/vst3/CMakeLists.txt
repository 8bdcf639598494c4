add_plugin(wavematch-vst3 wavematch_formats wavematch_plugin_window)
if(WIN32)
  set(within_bundle Wavematch.vst3/Contents/${CMAKE_SYSTEM_PROCESSOR}-win)
  set_target_properties(wavematch-vst3 PROPERTIES SUFFIX .vst3)
else()
  set(within_bundle Wavematch.vst3/Contents/${CMAKE_SYSTEM_PROCESSOR}-linux)
endif()
set_target_properties(wavematch-vst3 PROPERTIES OUTPUT_NAME Wavematch
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/vst3/${within_bundle})

set(WAVEMATCH_VST3_FOLDER lib/vst3 CACHE STRING "Where the VST3 plug-in is installed, under the prefix")
install(TARGETS wavematch-vst3 DESTINATION ${WAVEMATCH_VST3_FOLDER}/${within_bundle})
