#include "engine/formats/properties/headings.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_HEADING = 32 };

/* Without their spaces and marks: "Points:0" is points0, and "x_m" is x with the ending m. Where
 * several columns could serve, the row that comes first here counts. */
static const struct {
    gf_place place;
    bool affixed;
    const char *names;
} headings[] = {
    {GF_PLACE_X, false, "x"},
    {GF_PLACE_Y, false, "y"},
    {GF_PLACE_X, true, "x easting eastings east rechtswert"},
    {GF_PLACE_Y, true, "y northing northings north hochwert"},
    {GF_PLACE_Z, true, "z"},
    {GF_PLACE_X, false, "points0 cellcenters0 coordinates0 utme"},
    {GF_PLACE_Y, false, "points1 cellcenters1 coordinates1 utmn"},
    {GF_PLACE_Z, false, "points2 cellcenters2 coordinates2"},
    {GF_PLACE_X, false, "lon long lng longitude"},
    {GF_PLACE_Y, false, "lat latitude"},
    {GF_PLACE_I, false, "i ix iindex iidx indexi celli xindex"},
    {GF_PLACE_J, false, "j iy jy jindex jidx indexj cellj yindex"},
    {GF_PLACE_K, false, "k"},
    {GF_PLACE_COLUMN, false, "col column icol jcol colindex columnindex"},
    {GF_PLACE_ROW, false, "row irow rowindex"},
    {GF_PLACE_LAYER, false, "layer lay ilay iz kindex kidx indexk cellk"},
    {GF_PLACE_CELL, false, "cell cellid cellindex cellno cellnumber icell"},
    {GF_PLACE_CELL, false, "id index idx node element elementid"},
};

static const char beginnings[] = "c point coord coords coordinate center centre centroid cell "
                                 "cellcenter cellcentre utm pos position loc location map mid";
static const char endings[] = "c coord coords coordinate coordinates center centre centroid cent "
                              "cen cell utm pos position loc location mid";
static const char units[] = "m ft km cm mm meter meters metre metres feet";

static bool is_empty_or_in(const char *from, const char *to, const char *list)
{
    return from == to || gf_span_in((gf_span){from, (size_t)(to - from)}, list);
}

/* Whether a word is a beginning, one of `names`, an ending and a unit, of which only the name is
 * needed. */
static bool has_stem(gf_span word, const char *names)
{
    const char *end = word.at + word.length;
    for (const char *stem = word.at; stem < end; stem++) {
        if (!is_empty_or_in(word.at, stem, beginnings))
            continue;
        for (const char *ending = stem + 1; ending <= end; ending++)
            for (const char *unit = ending; unit <= end && is_empty_or_in(stem, ending, names);
                 unit++)
                if (is_empty_or_in(ending, unit, endings) && is_empty_or_in(unit, end, units))
                    return true;
    }
    return false;
}

/* Its row in `headings`, or their count. */
static size_t find_heading(gf_span heading)
{
    char letters[LONGEST_HEADING];
    gf_span word = {letters, 0};
    for (size_t i = 0; i < heading.length && !strchr("([,/", heading.at[i]); i++) {
        const unsigned char letter = (unsigned char)heading.at[i];
        if (word.length == sizeof letters)
            return GF_COUNT(headings);
        if (isalnum(letter) || letter >= 0x80)
            letters[word.length++] = heading.at[i];
    }
    size_t row = 0;
    while (row < GF_COUNT(headings) &&
           !(headings[row].affixed ? has_stem : gf_span_in)(word, headings[row].names))
        row++;
    return row;
}

gf_place gf_heading_place(gf_span heading)
{
    const size_t row = find_heading(heading);
    return row < GF_COUNT(headings) ? headings[row].place : GF_PLACES;
}

gf_places gf_no_places(void)
{
    gf_places places;
    for (int place = 0; place < GF_PLACES; place++)
        places.column[place] = places.rank[place] = GF_NO_COLUMN;
    return places;
}

void gf_places_consider(gf_places *places, gf_span heading, size_t column)
{
    const size_t row = find_heading(heading);
    if (row < GF_COUNT(headings) && row < places->rank[headings[row].place]) {
        places->rank[headings[row].place] = row;
        places->column[headings[row].place] = column;
    }
}

bool gf_places_are_paired(const gf_places *places)
{
    static const gf_place firsts[] = {GF_PLACE_X, GF_PLACE_I, GF_PLACE_COLUMN};
    for (size_t i = 0; i < GF_COUNT(firsts); i++)
        if (places->column[firsts[i]] != GF_NO_COLUMN &&
            places->column[firsts[i] + 1] != GF_NO_COLUMN)
            return true;
    return false;
}
