#pragma once

#include <cairo.h>
#include <windows.h>

extern "C" cairo_font_face_t* cairo_win32_font_face_create_for_logfontw(LOGFONTW* font);
