/* Cairo, which draws, and Pango, which finds fonts for any script and shapes it. Both are loaded
 * for the first picture. */
#ifndef API_PICTURE_LIBCAIRO_H
#define API_PICTURE_LIBCAIRO_H

#include "api/error.h"

#include <cairo/cairo-pdf.h>
#include <cairo/cairo-svg.h>

/* clang-format off */
#define LIBCAIRO_FUNCTIONS(X) \
    X(image_surface_create) X(svg_surface_create_for_stream) X(svg_surface_set_document_unit) \
    X(pdf_surface_create_for_stream) X(surface_write_to_png_stream) X(surface_set_device_scale) \
    X(surface_finish) X(surface_status) X(surface_destroy) \
    X(create) X(destroy) X(status) X(status_to_string) X(save) X(restore) X(translate) X(clip) \
    X(move_to) X(line_to) X(close_path) X(rectangle) X(arc) X(new_path) X(user_to_device) \
    X(fill) X(fill_preserve) X(stroke) X(paint) \
    X(set_antialias) X(set_line_width) X(set_line_join) \
    X(set_source) X(get_source) X(set_source_rgb) X(set_source_surface) \
    X(pattern_create_linear) X(pattern_add_color_stop_rgb) X(pattern_set_filter) X(pattern_destroy) \
    X(font_options_create) X(font_options_set_antialias) X(font_options_set_hint_metrics) \
    X(font_options_destroy)
/* clang-format on */
#define LIBCAIRO_POINTER(name) __typeof__(cairo_##name) *(name);

extern struct libcairo {
    LIBCAIRO_FUNCTIONS(LIBCAIRO_POINTER)
} cairo;

/* Declared here because Pango's headers would bring GLib's, and its tools, into the build. */
enum { PANGO_SCALE = 1024 };
typedef struct PangoFontMap PangoFontMap;
typedef struct PangoContext PangoContext;
typedef struct PangoFontDescription PangoFontDescription;
typedef struct PangoLayout PangoLayout;

extern struct libpango {
    PangoFontMap *(*cairo_font_map_new)(void);
    PangoContext *(*font_map_create_context)(PangoFontMap *);
    void (*cairo_context_set_font_options)(PangoContext *, const cairo_font_options_t *);
    void *(*context_load_font)(PangoContext *, const PangoFontDescription *);
    PangoFontDescription *(*font_description_from_string)(const char *);
    void (*font_description_set_absolute_size)(PangoFontDescription *, double);
    PangoLayout *(*layout_new)(PangoContext *);
    void (*layout_set_font_description)(PangoLayout *, const PangoFontDescription *);
    void (*layout_set_text)(PangoLayout *, const char *, int length);
    void (*layout_get_size)(PangoLayout *, int *width, int *height);
    int (*layout_get_baseline)(PangoLayout *);
    void (*cairo_show_layout)(cairo_t *, PangoLayout *);
    void (*unref)(void *);
} pango;

/* Fills both tables, once. Safe from any thread. */
bool libcairo_load(api_error *error);

#endif
