#include "api/picture/font.h"

#include <pthread.h>
#include <sys/mman.h>

/* Pango's objects serve one thread at a time. One set is kept, as finding fonts is slow. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static PangoContext *context;
static PangoFontDescription *description;
static PangoLayout *layout;

/* Whatever the desktop's settings, text is grey, and as wide in every format. */
static void set_up(void)
{
    PangoFontMap *fonts = pango.cairo_font_map_new();
    context = pango.font_map_create_context(fonts);
    pango.unref(fonts);
    cairo_font_options_t *options = cairo.font_options_create();
    cairo.font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo.font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango.cairo_context_set_font_options(context, options);
    cairo.font_options_destroy(options);
    description = pango.font_description_from_string(FONT_FAMILY " 12");
    layout = pango.layout_new(context);
}

/* Pango starts threads to look for fonts, and ends the process if their stacks find no room. */
static bool check_room(api_error *error)
{
    const size_t size = 64 << 20; /* for the libraries too */
    void *room = mmap(NULL, size, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return (room != MAP_FAILED && munmap(room, size) == 0) || api_no_memory(error);
}

bool font_load(api_error *error)
{
    if (!check_room(error) || !libcairo_load(error))
        return false;
    pthread_mutex_lock(&lock);
    if (!context)
        set_up();
    void *font = pango.context_load_font(context, description);
    if (font)
        pango.unref(font);
    pthread_mutex_unlock(&lock);
    return font || api_fail(error, API_SYSTEM,
                            "pictures need a font, and none is installed: install one, such as "
                            "the package fonts-dejavu-core, and start gemflow again");
}

static void set_text(const char *text, double size)
{
    pango.font_description_set_absolute_size(description, size * PANGO_SCALE);
    pango.layout_set_font_description(layout, description);
    pango.layout_set_text(layout, text, -1);
}

double font_width(const char *text, double size)
{
    int width = 0;
    pthread_mutex_lock(&lock);
    set_text(text, size);
    pango.layout_get_size(layout, &width, NULL);
    pthread_mutex_unlock(&lock);
    return (double)width / PANGO_SCALE;
}

void font_draw(cairo_t *cr, const char *text, double size, double x, double y)
{
    pthread_mutex_lock(&lock);
    set_text(text, size);
    cairo.move_to(cr, x, y - (double)pango.layout_get_baseline(layout) / PANGO_SCALE);
    pango.cairo_show_layout(cr, layout);
    pthread_mutex_unlock(&lock);
    cairo.new_path(cr);
}
