/* Titles, notes and comments are passed over, unless they say something about the numbers. */
#ifndef GF_NOTES_H
#define GF_NOTES_H

#include "engine/formats/properties/property_file.h"

typedef struct gf_note {
    const char *at; /* it runs to the end of its line */
    int line;
    bool comment; /* which is never refused */
    bool below;   /* the numbers */
} gf_note;

/* Fails if the line would change the numbers, and warns if it may. */
gf_status gf_check_note(const gf_property_file *file, gf_note note);

/* Whether a number is a usual mark for no data, such as -9999. */
bool gf_marks_no_data(double value);

#endif
