/* Where two smoothed edges meet, the background shows through. So pixels are not smoothed: each
 * takes the colour of the cell that holds its centre. In SVG and PDF the viewer smooths, so the
 * cells lie on their own outlines, which show through instead. */
#include "api/picture/cells.h"

#include <math.h>
#include <sys/param.h>

/* More polygons than this make a file that viewers take seconds over, so they go in as pixels. */
enum { MOST_POLYGONS = 20000, TOP_SHADE = 239, LONGEST_RUN = 64 };

/* Evenly spaced samples of viridis (van der Walt and Smith, CC0), in which equal steps of value
 * look equal and lightness only rises. */
static const uint8_t VIRIDIS[][3] = {
    {68, 1, 84},    {72, 36, 117},  {65, 68, 135},  {53, 95, 141},  {42, 120, 142}, {33, 145, 140},
    {34, 168, 132}, {68, 191, 112}, {122, 209, 81}, {189, 223, 38}, {253, 231, 37},
};
enum { LAST_SAMPLE = API_COUNT(VIRIDIS) - 1 };

struct cell_painter {
    const cell_field *field;
    double width, height;
    cairo_t *cr;
    bool pixels;
    gf_point scale;              /* from the window to the page */
    void (*draw)(cairo_t *cr);   /* fills or strokes */
    int shade, run, longest_run; /* of the cells in the path, drawn in one go */
};

static void end_run(cell_painter *painter)
{
    const double place = (double)painter->shade / TOP_SHADE * LAST_SAMPLE;
    const int below = place < LAST_SAMPLE ? (int)place : LAST_SAMPLE - 1;
    double rgb[3];
    for (int i = 0; i < 3; i++) {
        const double low = VIRIDIS[below][i];
        rgb[i] = round(low + (place - below) * (VIRIDIS[below + 1][i] - low)) / 255;
    }
    cairo.set_source_rgb(painter->cr, rgb[0], rgb[1], rgb[2]);
    painter->draw(painter->cr);
    painter->run = 0;
}

static gf_point on_page(const cell_painter *painter, uint32_t vertex)
{
    const cell_field *field = painter->field;
    return (gf_point){(field->vertices[vertex].x - field->x.low) * painter->scale.x,
                      (field->y.high - field->vertices[vertex].y) * painter->scale.y};
}

/* Whether the span reaches the page and, among pixels, a centre. Cairo rounds to 1/256. */
static bool shows(double low, double high, double size, bool pixels)
{
    const double slack = 1.0 / 128;
    return high > 0 && low < size &&
           (!pixels || low < 0 || (long)(low + 0.5 - slack) != (long)(high + 0.5 + slack));
}

static bool is_visible(const cell_painter *painter, const uint32_t *corners, size_t count)
{
    gf_point low = on_page(painter, corners[0]), high = low;
    for (size_t i = 1; i < count; i++) {
        const gf_point corner = on_page(painter, corners[i]);
        low = (gf_point){MIN(low.x, corner.x), MIN(low.y, corner.y)};
        high = (gf_point){MAX(high.x, corner.x), MAX(high.y, corner.y)};
    }
    return shows(low.x, high.x, painter->width, painter->pixels) &&
           shows(low.y, high.y, painter->height, painter->pixels);
}

void cells_add(cell_painter *painter, const uint32_t *corners, size_t count, double value)
{
    if (!is_visible(painter, corners, count))
        return;
    const double share = axis_share(painter->field->colour, value);
    const int shade = (int)lround(fmin(fmax(share, 0), 1) * TOP_SHADE);
    if (painter->run == painter->longest_run || (painter->run > 0 && shade != painter->shade))
        end_run(painter);
    painter->shade = shade;
    painter->run++;
    for (size_t i = 0; i < count; i++) {
        const gf_point corner = on_page(painter, corners[i]);
        (i == 0 ? cairo.move_to : cairo.line_to)(painter->cr, corner.x, corner.y);
    }
    cairo.close_path(painter->cr);
}

static bool draw_all(cell_painter painter, void (*draw)(cairo_t *), api_error *error)
{
    const cell_field *field = painter.field;
    painter.scale = (gf_point){painter.width / (field->x.high - field->x.low),
                               painter.height / (field->y.high - field->y.low)};
    /* Cairo closes gaps of one pixel within a path, which would blunt cells large enough to see. */
    const bool exact = painter.pixels && 4 * (double)field->count < painter.width * painter.height;
    painter.longest_run = exact ? 1 : LONGEST_RUN;
    painter.draw = draw;
    if (painter.pixels)
        cairo.set_antialias(painter.cr, CAIRO_ANTIALIAS_NONE);
    const bool good = field->list(field->context, &painter, error);
    end_run(&painter);
    return good;
}

/* With two pixels to a unit of the page, unless that is large. */
static bool draw_as_image(cell_painter painter, api_error *error)
{
    cairo_t *page = painter.cr;
    const double zoom = fmax(painter.width, painter.height) <= 2048 ? 2 : 1;
    painter.width *= zoom;
    painter.height *= zoom;
    painter.pixels = true;
    cairo_surface_t *image =
        cairo.image_surface_create(CAIRO_FORMAT_ARGB32, (int)painter.width, (int)painter.height);
    painter.cr = cairo.create(image);
    const bool good =
        draw_all(painter, cairo.fill, error) && (!cairo.status(painter.cr) || api_no_memory(error));
    cairo.destroy(painter.cr);
    cairo.surface_set_device_scale(image, zoom, zoom);
    cairo.set_source_surface(page, image, 0, 0);
    cairo.pattern_set_filter(cairo.get_source(page), CAIRO_FILTER_NEAREST);
    cairo.paint(page);
    cairo.surface_destroy(image);
    return good;
}

bool cells_draw(const canvas *page, const cell_field *field, double width, double height,
                api_error *error)
{
    const cell_painter painter = {field, width, height, page->cr,
                                  .pixels = page->format == CANVAS_PNG};
    cairo.save(page->cr);
    cairo.rectangle(page->cr, 0, 0, width, height);
    cairo.clip(page->cr);
    cairo.set_line_width(page->cr, 1);
    cairo.set_line_join(page->cr, CAIRO_LINE_JOIN_BEVEL);
    const bool good = !painter.pixels && field->count > MOST_POLYGONS
                          ? draw_as_image(painter, error)
                          : (painter.pixels || draw_all(painter, cairo.stroke, error)) &&
                                draw_all(painter, cairo.fill, error);
    cairo.restore(page->cr);
    return good;
}

void cells_draw_scale(const canvas *page, double left, double width, double height)
{
    cairo_pattern_t *scale = cairo.pattern_create_linear(0, height - 0.5, 0, 0.5);
    for (int i = 0; i <= LAST_SAMPLE; i++)
        cairo.pattern_add_color_stop_rgb(scale, (double)i / LAST_SAMPLE, VIRIDIS[i][0] / 255.0,
                                         VIRIDIS[i][1] / 255.0, VIRIDIS[i][2] / 255.0);
    cairo.set_source(page->cr, scale);
    cairo.pattern_destroy(scale);
    cairo.rectangle(page->cr, left, 0, width, height);
    cairo.fill(page->cr);
}
