# Serves the headers at the paths that were released, wherever they have moved since.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS installed_headers.txt)
file(STRINGS installed_headers.txt header_lines REGEX "^core/")

# In the build tree, a released path forwards to the present one.
foreach(line IN LISTS header_lines)
  if(line MATCHES "(.+) (.+)")
    file(CONFIGURE OUTPUT ${forwarders}/${CMAKE_MATCH_1} CONTENT "#pragma once\n\n#include \"${CMAKE_MATCH_2}\"\n")
  endif()
endforeach()

install(CODE "
  set(source_folder [[${PROJECT_SOURCE_DIR}]])
  set(staging_folder [[${CMAKE_CURRENT_BINARY_DIR}/installed]])
  set(header_folder [[${CMAKE_INSTALL_INCLUDEDIR}/wavematch]])
  set(header_lines [[${header_lines}]])
  include([[${CMAKE_CURRENT_SOURCE_DIR}/install_headers.cmake]])")
