#include "api/picture/libcairo.h"

#include "api/shared_library.h"

#include <pthread.h>

struct libcairo cairo;
struct libpango pango;

#define CAIRO_ROW(name) {"cairo_" #name, (void *)&cairo.name},
#define PANGO_ROW(name) {"pango_" #name, (void *)&pango.name},

/* clang-format off */
static const shared_function FUNCTIONS[] = {
    LIBCAIRO_FUNCTIONS(CAIRO_ROW)
    PANGO_ROW(cairo_font_map_new) PANGO_ROW(font_map_create_context) PANGO_ROW(context_load_font)
    PANGO_ROW(cairo_context_set_font_options) PANGO_ROW(font_description_from_string)
    PANGO_ROW(font_description_set_absolute_size) PANGO_ROW(layout_new) PANGO_ROW(layout_set_text)
    PANGO_ROW(layout_set_font_description) PANGO_ROW(layout_get_size)
    PANGO_ROW(layout_get_baseline) PANGO_ROW(cairo_show_layout)
    {"g_object_unref", (void *)&pango.unref},
};
/* clang-format on */

bool libcairo_load(api_error *error)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static bool loaded;
    const char *const files[] = {"libpangocairo-1.0.so.0", NULL};
    pthread_mutex_lock(&lock);
    const bool good = loaded || shared_library_load(
                                    "Cairo, which draws pictures (the package libpangocairo-1.0-0)",
                                    files, FUNCTIONS, API_COUNT(FUNCTIONS), error);
    loaded = good;
    pthread_mutex_unlock(&lock);
    return good;
}
