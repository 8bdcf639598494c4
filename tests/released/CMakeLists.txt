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
