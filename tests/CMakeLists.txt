find_package(GTest REQUIRED)
include(GoogleTest)
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)  # The one that has Debian's NumPy.

wavematch_sources(support_sources support)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC Wavematch::core GTest::gtest PkgConfig::sndfile)
# Apart, so that the checkout's path is in the flags of one file only.
set_source_files_properties(support/places.cpp PROPERTIES COMPILE_DEFINITIONS SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
wavematch_optimise_lightly(test_support)
wavematch_unify(test_support places.cpp)

if(WAVEMATCH_EDITOR)
  wavematch_sources(driver_sources driver)
  add_library(editor_driver STATIC ${driver_sources})
  target_link_libraries(editor_driver PUBLIC wavematch_ui test_support Qt6::Test)
  wavematch_optimise_lightly(editor_driver)
endif()

# add_gtests(FOLDER LIBRARY...): one program, FOLDER_tests, whose tests have the folder as their label.
function(add_gtests folder)
  wavematch_sources(sources ${folder})
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  set_target_properties(${folder}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_options(${folder}_tests PRIVATE -O0)
  wavematch_unify(${folder}_tests)
  # Live sound drops out when it must share the processor.
  string(COMPARE EQUAL ${folder} audio alone)
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES LABELS ${folder} RUN_SERIAL ${alone})
endfunction()

if(WAVEMATCH_TESTS)
  add_gtests(core Wavematch::play nlohmann_json::nlohmann_json GTest::gtest_main)
  pkg_check_modules(rtmidi REQUIRED IMPORTED_TARGET rtmidi)
  add_gtests(audio Wavematch::device PkgConfig::rtmidi GTest::gtest_main)
  add_gtests(allocation Wavematch::play GTest::gtest_main)
  add_subdirectory(released)
  add_test(NAME released.program COMMAND released-program ${CMAKE_CURRENT_BINARY_DIR}/released)
  set(script_folders cli)
  if(WAVEMATCH_EDITOR)
    add_gtests(threads wavematch_tasks Wavematch::play)
    pkg_check_modules(xkbcommon REQUIRED IMPORTED_TARGET xkbcommon)
    add_gtests(ui editor_driver PkgConfig::xkbcommon)
    add_dependencies(ui_tests wavematch-cli)
    list(APPEND script_folders e2e)
  endif()

  # These drive the real programs from outside.
  foreach(folder IN LISTS script_folders)
    file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
    foreach(script IN LISTS scripts)
      cmake_path(GET script STEM name)
      string(COMPARE EQUAL ${folder} e2e alone)
      # Each is a test of its own, so that one that skips shows as skipped.
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${script})
      file(READ ${script} text)
      string(REGEX MATCHALL "def test_[a-z0-9_]+" cases "${text}")
      list(TRANSFORM cases REPLACE "def " "")
      foreach(case IN LISTS cases)
        add_test(NAME ${folder}.${name}.${case}
          COMMAND ${SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/support/run_test.py ${script} ${case})
        set_tests_properties(${folder}.${name}.${case} PROPERTIES LABELS ${folder} RUN_SERIAL ${alone}
          SKIP_RETURN_CODE 77 ENVIRONMENT WAVEMATCH_BIN=${PROJECT_BINARY_DIR}/bin)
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

if(WAVEMATCH_BENCHMARKS AND WAVEMATCH_EDITOR)
  find_package(benchmark REQUIRED)
  wavematch_sources(bench_sources bench)
  add_executable(benchmarks ${bench_sources})
  wavematch_unify(benchmarks)
  target_link_libraries(benchmarks PRIVATE editor_driver benchmark::benchmark)
  set_target_properties(benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
