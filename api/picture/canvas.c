#include "api/picture/canvas.h"

#include "api/picture/font.h"
#include "api/text.h"

#include <stdlib.h>
#include <string.h>

static cairo_status_t append(void *file, const unsigned char *data, unsigned size)
{
    return fwrite(data, 1, size, file) == size ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_NO_MEMORY;
}

bool canvas_open(canvas *page, canvas_format format, int width, int height, api_error *error)
{
    *page = (canvas){.format = format};
    page->file = open_memstream(&page->bytes, &page->size);
    page->labels = open_memstream(&page->label_bytes, &page->label_size);
    if (!page->file || !page->labels)
        return api_no_memory(error);
    if (format == CANVAS_PNG) {
        page->surface = cairo.image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    } else if (format == CANVAS_PDF) {
        page->surface = cairo.pdf_surface_create_for_stream(append, page->file, width, height);
    } else {
        page->surface = cairo.svg_surface_create_for_stream(append, page->file, width, height);
        cairo.svg_surface_set_document_unit(page->surface, CAIRO_SVG_UNIT_PX);
    }
    page->cr = cairo.create(page->surface);
    return true;
}

void canvas_close(canvas *page)
{
    cairo.destroy(page->cr);
    cairo.surface_destroy(page->surface);
    if (page->file)
        fclose(page->file);
    if (page->labels)
        fclose(page->labels);
    free(page->bytes);
    free(page->label_bytes);
}

void canvas_use_ink(const canvas *page)
{
    const double ink = 0x22 / 255.0;
    cairo.set_source_rgb(page->cr, ink, ink, ink);
}

/* In SVG, Cairo would turn letters into outlines, which nobody can search or edit. */
void canvas_text(const canvas *page, const char *text, double size, double x, double y,
                 double align)
{
    const double digit_height = 0.73 * size;
    double baseline = y + digit_height / 2;
    if (page->format != CANVAS_SVG) {
        canvas_use_ink(page);
        font_draw(page->cr, text, size, x - align * font_width(text, size), baseline);
        return;
    }
    static const char *const ANCHORS[] = {"start", "middle", "end"};
    cairo.user_to_device(page->cr, &x, &baseline);
    fprintf(page->labels,
            "<text x=\"%.2f\" y=\"%.2f\" text-anchor=\"%s\" font-size=\"%.2f\" "
            "font-family=\"" FONT_FAMILY "\" fill=\"#222\">",
            x, baseline, ANCHORS[(int)(2 * align)], size);
    text_write_xml(page->labels, text);
    fputs("</text>\n", page->labels);
}

bool canvas_write(canvas *page, FILE *out, api_error *error)
{
    cairo_status_t status = cairo.status(page->cr);
    if (!status && page->format == CANVAS_PNG)
        status = cairo.surface_write_to_png_stream(page->surface, append, page->file);
    cairo.surface_finish(page->surface);
    if (status || (status = cairo.surface_status(page->surface)))
        return api_fail(error, API_SYSTEM, "cannot draw: %s", cairo.status_to_string(status));
    if (!text_finish(page->file, error) || !text_finish(page->labels, error))
        return false;
    /* The labels of an SVG go before its last tag. */
    const char *last_tag = page->label_size ? strrchr(page->bytes, '<') : NULL;
    const size_t head = last_tag ? (size_t)(last_tag - page->bytes) : page->size;
    fwrite(page->bytes, 1, head, out);
    fwrite(page->label_bytes, 1, page->label_size, out);
    fwrite(page->bytes + head, 1, page->size - head, out);
    return text_finish(out, error);
}
