find_package(GTest REQUIRED)
include(GoogleTest)
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)  # The one that has Debian's NumPy.

pkg_check_modules(jack REQUIRED IMPORTED_TARGET jack)
wavematch_sources(support_sources support)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC Wavematch::core GTest::gtest PkgConfig::sndfile nlohmann_json::nlohmann_json
  PRIVATE PkgConfig::jack)
# Apart, so that the checkout's path is in the flags of one file only.
set_source_files_properties(support/places.cpp PROPERTIES COMPILE_DEFINITIONS
  "SOURCE_FOLDER=\"${PROJECT_SOURCE_DIR}\";SANITIZERS=\"${WAVEMATCH_SANITIZE}\"")
wavematch_optimise_lightly(test_support)
wavematch_unify(test_support places.cpp)

if(WAVEMATCH_EDITOR)
  wavematch_sources(driver_sources driver)
  add_library(editor_driver STATIC ${driver_sources})
  target_link_libraries(editor_driver PUBLIC wavematch_ui test_support Qt6::Test)
  wavematch_optimise_lightly(editor_driver)
endif()

# The folders with the quickest tests come first. The end-to-end tests mostly wait, so they start early and run
# beside the rest, which gives way to them. Tests that may start a JACK server run alone, because all JACK clients
# of a user share one database, and can hang on it.
set(folders_in_order audio e2e threads allocation plugin window core ui cli)
# schedule_of(FOLDER [TEST])
function(schedule_of folder)
  list(FIND folders_in_order ${folder} place)
  math(EXPR cost "100 - ${place}")
  set(schedule LABELS ${folder} COST ${cost})
  set(launcher nice -n 19)
  if(folder STREQUAL audio OR ARGN MATCHES jack)
    list(APPEND schedule RUN_SERIAL ON)
    set(launcher "")
  elseif(folder STREQUAL e2e)
    list(APPEND schedule RESOURCE_LOCK e2e)
    set(launcher "")
  endif()
  set(schedule ${schedule} PARENT_SCOPE)
  set(launcher ${launcher} PARENT_SCOPE)
endfunction()

# add_gtests(FOLDER LIBRARY...): one program, FOLDER_tests, whose tests have the folder as their label.
function(add_gtests folder)
  wavematch_sources(sources ${folder})
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  set_target_properties(${folder}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_options(${folder}_tests PRIVATE -O0)
  wavematch_unify(${folder}_tests)
  schedule_of(${folder})
  set_target_properties(${folder}_tests PROPERTIES CROSSCOMPILING_EMULATOR "${launcher}")
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES ${schedule})
endfunction()

if(WAVEMATCH_TESTS)
  add_gtests(core GTest::gtest_main)
  add_gtests(audio Wavematch::device GTest::gtest_main)
  if(WAVEMATCH_PLUGIN)
    pkg_check_modules(lilv REQUIRED IMPORTED_TARGET lilv-0)
    wavematch_sources(host_sources host)
    add_library(plugin_host STATIC ${host_sources})
    target_link_libraries(plugin_host PUBLIC wavematch_plugin wavematch_formats PkgConfig::lilv)
    wavematch_unify(plugin_host)
    wavematch_optimise_lightly(plugin_host)
    # VST3's tables are called through other types than their functions have.
    target_compile_options(plugin_host PRIVATE $<$<CXX_COMPILER_ID:Clang>:-fno-sanitize=function>)
    add_dependencies(plugin_host wavematch-lv2 wavematch-clap wavematch-vst3)
    add_gtests(plugin plugin_host GTest::gtest_main)
    pkg_check_modules(xtest REQUIRED IMPORTED_TARGET xtst xres)
    add_gtests(window plugin_host wavematch_plugin_window PkgConfig::xtest GTest::gtest_main)
  endif()
  # It replaces malloc, as a sanitizer does.
  if(WAVEMATCH_PLUGIN AND NOT WAVEMATCH_SANITIZE)
    add_gtests(allocation plugin_host GTest::gtest_main)
    # The plug-in then calls the functions that it replaces too.
    set_target_properties(allocation_tests PROPERTIES ENABLE_EXPORTS ON)
  endif()
  add_subdirectory(released)
  add_test(NAME released.program COMMAND released-program ${CMAKE_CURRENT_BINARY_DIR}/released)
  set_tests_properties(released.program PROPERTIES LABELS released)
  set(script_folders cli)
  if(WAVEMATCH_EDITOR)
    add_gtests(threads wavematch_tasks)
    pkg_check_modules(xkbcommon REQUIRED IMPORTED_TARGET xkbcommon)
    add_gtests(ui editor_driver PkgConfig::xkbcommon)
    add_dependencies(ui_tests wavematch-cli)
    list(APPEND script_folders e2e)
    # Packing is slow, so the tests with "package" in their names share one.
    set(package_folder ${CMAKE_CURRENT_BINARY_DIR}/package)
    schedule_of(e2e)
    add_test(NAME e2e.pack COMMAND ${CMAKE_CPACK_COMMAND} --config ${PROJECT_BINARY_DIR}/CPackConfig.cmake
      -B ${package_folder} -D CPACK_DEBIAN_FILE_NAME=wavematch.deb)
    set_tests_properties(e2e.pack PROPERTIES ${schedule} FIXTURES_SETUP package)
  endif()

  # These drive the real programs from outside.
  foreach(folder IN LISTS script_folders)
    file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
    foreach(script IN LISTS scripts)
      cmake_path(GET script STEM name)
      # Each is a test of its own, so that one that skips shows as skipped.
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${script})
      file(READ ${script} text)
      string(REGEX MATCHALL "def test_[a-z0-9_]+" cases "${text}")
      list(TRANSFORM cases REPLACE "def " "")
      foreach(case IN LISTS cases)
        schedule_of(${folder} ${case})
        add_test(NAME ${folder}.${name}.${case}
          COMMAND ${launcher} ${SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/support/run_test.py ${script} ${case})
        set_tests_properties(${folder}.${name}.${case} PROPERTIES ${schedule}
          SKIP_RETURN_CODE 77 ENVIRONMENT "WAVEMATCH_BIN=${PROJECT_BINARY_DIR}/bin;OPENBLAS_NUM_THREADS=1")
        if(folder STREQUAL e2e AND "${name}.${case}" MATCHES package)
          set_tests_properties(${folder}.${name}.${case} PROPERTIES FIXTURES_REQUIRED package
            ENVIRONMENT_MODIFICATION WAVEMATCH_PACKAGE=set:${package_folder}/wavematch.deb)
        endif()
      endforeach()
    endforeach()
  endforeach()
endif()

# Draws the manual's pictures.
if(WAVEMATCH_TESTS AND WAVEMATCH_EDITOR AND NOT WAVEMATCH_SANITIZE)
  add_executable(pictures pictures/pictures.cpp)
  target_link_libraries(pictures PRIVATE editor_driver)
  target_compile_options(pictures PRIVATE -O0)
  set_target_properties(pictures PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

if(WAVEMATCH_TESTS AND WAVEMATCH_PLUGIN AND NOT WAVEMATCH_SANITIZE)
  add_executable(plugin-picture pictures/plugin_picture.cpp)
  target_link_libraries(plugin-picture PRIVATE wavematch_plugin_window test_support)
  target_compile_options(plugin-picture PRIVATE -O0)
endif()

if(WAVEMATCH_BENCHMARKS AND WAVEMATCH_EDITOR)
  find_package(benchmark REQUIRED)
  wavematch_sources(bench_sources bench)
  add_executable(benchmarks ${bench_sources})
  wavematch_unify(benchmarks)
  target_link_libraries(benchmarks PRIVATE editor_driver benchmark::benchmark)
  set_target_properties(benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
