# The tests that run under Wine: those of core, the commands and the plug-ins, and those of this folder.
find_package(GTest REQUIRED)
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
set(tests ${PROJECT_SOURCE_DIR}/tests)

wavematch_sources(support_sources ${tests}/support)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC Wavematch::core GTest::gtest_main PkgConfig::sndfile nlohmann_json::nlohmann_json)
set_source_files_properties(${tests}/support/places.cpp PROPERTIES COMPILE_DEFINITIONS
  "SOURCE_FOLDER=\"${PROJECT_SOURCE_DIR}\";SANITIZERS=\"\"")
wavematch_optimise_lightly(test_support)
wavematch_unify(test_support places.cpp)

wavematch_sources(host_sources ${tests}/host)
add_library(plugin_host STATIC ${host_sources})
target_link_libraries(plugin_host PUBLIC wavematch_plugin wavematch_formats)
wavematch_optimise_lightly(plugin_host)
wavematch_unify(plugin_host)
add_dependencies(plugin_host wavematch-clap wavematch-vst3)

# add_test_program(FOLDER LIBRARY...)
function(add_test_program folder)
  wavematch_sources(sources ${tests}/${folder})
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  set_target_properties(${folder}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_options(${folder}_tests PRIVATE -O0)
  wavematch_unify(${folder}_tests)
endfunction()

add_test_program(core)
add_test_program(plugin plugin_host)
add_test_program(windows plugin_host Wavematch::device)
add_executable(ffmpeg ${tests}/stand_in/windows/ffmpeg.cpp)
target_link_libraries(ffmpeg PRIVATE Wavematch::core)
set_target_properties(ffmpeg PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/stand-in)

# Most tests share one fresh prefix, with Wavematch installed in it.
set(python ${SYSTEM_PYTHON} -B)
set(prefix ${CMAKE_CURRENT_BINARY_DIR}/wine)
add_test(NAME wine.start COMMAND ${python} ${tests}/support/wine.py start ${prefix})
add_test(NAME wine.stop COMMAND ${python} ${tests}/support/wine.py stop ${prefix})
set_tests_properties(wine.start PROPERTIES FIXTURES_SETUP wine)
set_tests_properties(wine.stop PROPERTIES FIXTURES_CLEANUP wine)

# add_wine_test(LABEL NAME COMMAND...)
function(add_wine_test label name)
  add_test(NAME ${label}.${name} COMMAND ${ARGN})
  set_tests_properties(${label}.${name} PROPERTIES LABELS ${label} FIXTURES_REQUIRED wine SKIP_RETURN_CODE 77 TIMEOUT 300
    ENVIRONMENT "WAVEMATCH_BIN=${prefix}/bin;OPENBLAS_NUM_THREADS=1")
endfunction()

# A program starts slowly under Wine, so each runs many tests.
set(programs ${PROJECT_BINARY_DIR}/tests)
foreach(shard RANGE 3)
  add_wine_test(core ${shard} env GTEST_TOTAL_SHARDS=4 GTEST_SHARD_INDEX=${shard} ${prefix}/bin/wine ${programs}/core_tests.exe --gtest_brief=1)
endforeach()
add_wine_test(plugin formats ${prefix}/bin/wine ${programs}/plugin_tests.exe)
add_wine_test(windows files_and_midi ${prefix}/bin/wine ${programs}/windows_tests.exe --gtest_filter=-WindowsSound*:*PluginWindow*)

file(GLOB scripts CONFIGURE_DEPENDS ${tests}/cli/test_*.py test_commands_there.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  python_tests_in(cases ${script})
  foreach(case IN LISTS cases)
    add_wine_test(cli ${name}.${case} ${python} ${tests}/support/run_test.py ${script} ${case})
  endforeach()
endforeach()

# It has a screen, a sound server and a prefix of its own, and runs alone so that the sound does not drop out.
add_test(NAME e2e.installed COMMAND ${python} -m unittest -v test_installed WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(e2e.installed PROPERTIES LABELS e2e RUN_SERIAL ON ENVIRONMENT "PYTHONPATH=${tests}/support:${tests}/e2e")
