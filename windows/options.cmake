# What every target needs when it is built for Windows.
add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN UNICODE _UNICODE _WIN32_WINNT=0x0A00)
add_compile_options(-Wa,-mbig-obj)
# No DLL goes with a program. Its threads get stacks as large as on Linux.
add_link_options(-static LINKER:--gc-sections,--stack,8388608)
set(ZLIB_USE_STATIC_LIBS ON)
