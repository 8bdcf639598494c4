# A project of its own, built against an installed Wavematch.
cmake_minimum_required(VERSION 3.22)
project(MatchNote LANGUAGES CXX)

if(NOT TARGET Wavematch::core)
  find_package(Wavematch REQUIRED)
endif()
add_executable(match-note match_note.cpp)
target_link_libraries(match-note PRIVATE Wavematch::core)
