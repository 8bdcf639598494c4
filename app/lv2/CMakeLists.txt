pkg_check_modules(lv2 REQUIRED IMPORTED_TARGET lv2>=1.18)

set(bundle ${PROJECT_BINARY_DIR}/lv2/wavematch.lv2)
foreach(turtle IN ITEMS manifest.ttl wavematch.ttl)
  configure_file(${turtle} ${bundle}/${turtle} COPYONLY)
endforeach()

add_plugin(wavematch-lv2 PkgConfig::lv2)
set_target_properties(wavematch-lv2 PROPERTIES OUTPUT_NAME wavematch LIBRARY_OUTPUT_DIRECTORY ${bundle})

# Hosts look in lib/lv2, whatever the system calls its folder of libraries.
set(WAVEMATCH_LV2_FOLDER lib/lv2 CACHE STRING "Where the plug-in is installed, under the prefix")
install(TARGETS wavematch-lv2 DESTINATION ${WAVEMATCH_LV2_FOLDER}/wavematch.lv2)
install(FILES manifest.ttl wavematch.ttl DESTINATION ${WAVEMATCH_LV2_FOLDER}/wavematch.lv2)
