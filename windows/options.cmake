# What every target needs when it is built for Windows.
add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN UNICODE _UNICODE _WIN32_WINNT=0x0A00)
add_compile_options(-Wa,-mbig-obj)
# No DLL goes with a program. Its threads get stacks as large as on Linux.
add_link_options(-static LINKER:--gc-sections,--stack,8388608)
set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
# See core/system/windows/utf8_paths.cpp.
add_link_options(LINKER:--wrap=mbrtowc,--undefined=__wrap_mbrtowc)

# MinGW's own sines, powers and logarithms run on the x87 unit, at a fraction of the speed of those in Windows 10.
set(math_library ${PROJECT_BINARY_DIR}/windows/libmath.a)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/math.def)
if(${CMAKE_CURRENT_LIST_DIR}/math.def IS_NEWER_THAN ${math_library})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/windows)
  execute_process(COMMAND ${CMAKE_DLLTOOL} --input-def ${CMAKE_CURRENT_LIST_DIR}/math.def --output-lib ${math_library}
    COMMAND_ERROR_IS_FATAL ANY)
endif()
string(PREPEND CMAKE_CXX_STANDARD_LIBRARIES "\"${math_library}\" ")
enable_language(RC)
