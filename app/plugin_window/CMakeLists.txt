pkg_check_modules(window REQUIRED IMPORTED_TARGET cairo-xlib cairo-fc fontconfig fribidi x11)

set(pugl ${DPF_FOLDER}/dgl/src/pugl-upstream)
set(pugl_sources ${pugl}/src/common.c ${pugl}/src/internal.c ${pugl}/src/x11.c ${pugl}/src/x11_cairo.c)
# DPF builds it as C++, and has taken the C linkage out of its headers.
set_source_files_properties(${pugl_sources} PROPERTIES LANGUAGE CXX)
add_library(wavematch_pugl OBJECT ${pugl_sources})
target_include_directories(wavematch_pugl SYSTEM PUBLIC ${pugl}/include)
# Two of its calls come to us. The files in linux say why.
target_compile_definitions(wavematch_pugl PUBLIC PUGL_STATIC PUGL_DISABLE_DEPRECATED
  PRIVATE XSetLocaleModifiers=wavematchKeepLocaleModifiers XNextEvent=wavematchNextEvent)
set_target_properties(wavematch_pugl PROPERTIES COMPILE_OPTIONS -w EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(wavematch_pugl PRIVATE PkgConfig::window)

wavematch_sources(window_sources .)
add_library(wavematch_plugin_window STATIC ${window_sources})
target_link_libraries(wavematch_plugin_window PUBLIC wavematch_plugin PkgConfig::window PRIVATE wavematch_pugl fmt::fmt)
wavematch_optimise_lightly(wavematch_plugin_window)
wavematch_unify(wavematch_plugin_window desktop.cpp drop_target.cpp)
