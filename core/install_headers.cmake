# Runs at install time. A path that is installed must be kept for good, so a header that has moved is installed at
# its released path alone, and the includes are rewritten to suit.
cmake_policy(VERSION 3.22)

# Where a header has two released paths, the first gets its text and the second forwards to that.
foreach(line IN LISTS header_lines)
  string(REGEX MATCH "^[^ ]+" released "${line}")
  string(REGEX MATCH "[^ ]+$" present "${line}")
  if(NOT DEFINED home_of_${present})
    set(home_of_${present} ${released})
  endif()
endforeach()

file(GLOB front_door RELATIVE "${source_folder}" "${source_folder}/core/public/wavematch/*.h")
foreach(present IN LISTS front_door)
  cmake_path(GET present FILENAME name)
  list(APPEND header_lines "${name} ${present}")
  set(home_of_${present} ${name})
endforeach()

file(REMOVE_RECURSE "${staging_folder}")
foreach(line IN LISTS header_lines)
  string(REGEX MATCH "^[^ ]+" released "${line}")
  string(REGEX MATCH "[^ ]+$" present "${line}")
  set(text "#pragma once\n\n#include \"${present}\"\n")
  if(released STREQUAL home_of_${present})
    file(READ "${source_folder}/${present}" text)
  endif()
  string(REGEX MATCHALL "core/[a-z_/]+\\.h" named "${text}")
  foreach(header IN LISTS named)
    if(DEFINED home_of_${header})
      string(REPLACE "${header}" "${home_of_${header}}" text "${text}")
    endif()
  endforeach()
  file(WRITE "${staging_folder}/${released}" "${text}")
endforeach()

cmake_path(ABSOLUTE_PATH header_folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
file(INSTALL "${staging_folder}/" DESTINATION "${header_folder}" NO_SOURCE_PERMISSIONS)
