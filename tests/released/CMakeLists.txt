# Built with the tests, and again by the package's test against an installed Wavematch.
cmake_minimum_required(VERSION 3.22)
project(ReleasedProgram LANGUAGES CXX)

if(NOT TARGET Wavematch::core)
  find_package(Wavematch REQUIRED)
endif()
file(STRINGS headers.txt headers)
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n" OUTPUT_VARIABLE includes)
list(JOIN includes "" includes)
file(CONFIGURE OUTPUT released_headers.h CONTENT "${includes}")

add_executable(released-program program.cpp)
target_include_directories(released-program PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(released-program PRIVATE Wavematch::core fmt::fmt)
# Unoptimised, so that no call is dropped before it is linked. A struct may gain members at its end.
target_compile_options(released-program PRIVATE -O0 -Wno-missing-field-initializers)
set_target_properties(released-program PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# Each header must also do by itself. A sanitizer adds nothing to that.
if(PROJECT_IS_TOP_LEVEL OR WAVEMATCH_SANITIZE)
  return()
endif()
foreach(header IN LISTS headers)
  file(CONFIGURE OUTPUT alone/${header}.cpp CONTENT "#include \"${header}\"\n")
  list(APPEND units ${CMAKE_CURRENT_BINARY_DIR}/alone/${header}.cpp)
endforeach()
add_library(released-headers OBJECT ${units})
target_link_libraries(released-headers PRIVATE Wavematch::core)
target_compile_options(released-headers PRIVATE -O0)
