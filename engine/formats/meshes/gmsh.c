/* The sections of Gmsh's MSH format, versions 2 and 4.1, as text or binary. Each runs from $Name
 * to $EndName. A binary file keeps the headings, the physical names and version 2's counts as
 * text. */
#include "engine/formats/meshes/gmsh.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* Each element is listed once for every group of its entity, so this bounds the memory. */
enum { MAX_ENTITY_GROUPS = 256 };

static const gf_number_type INT_TYPE = {GF_SIGNED, 4}, REAL_TYPE = {GF_REAL, 8};

static int64_t read_int(gf_gmsh *gmsh, const char *what)
{
    return gf_read_whole_value(gmsh->reader, INT_TYPE, what);
}

static int64_t read_size(gf_gmsh *gmsh, const char *what)
{
    return gf_read_whole_value(gmsh->reader, gmsh->size_type, what);
}

/* `values` is the least number that each of the things takes. */
static int read_count(gf_gmsh *gmsh, size_t values, const char *things)
{
    return gf_reader_count(gmsh->reader, read_size(gmsh, "a count"), 2 * values, things);
}

static void skip_values(gf_gmsh *gmsh, int64_t count, gf_number_type type, const char *what)
{
    for (int64_t k = 0; k < count && gf_reader_ok(gmsh->reader); k++)
        gf_read_value(gmsh->reader, type, what);
}

/* A tag's sign only gives an orientation. */
static int physical_tag(gf_gmsh *gmsh, int64_t tag)
{
    if (llabs(tag) <= INT_MAX)
        return (int)llabs(tag);
    gf_reader_fail(gmsh->reader, "the physical tag %" PRId64 " is out of range", tag);
    return 0;
}

static void start_data(gf_reader *reader)
{
    if (reader->binary)
        gf_read_line(reader);
}

static void read_physical_names(gf_gmsh *gmsh)
{
    gf_reader *reader = gmsh->reader;
    const int count = gf_reader_count(reader, gf_read_integer(reader, "a count"), 4, "names");
    for (int k = 0; k < count && gf_reader_ok(reader); k++) {
        const int64_t first = gf_read_integer(reader, "the dimension of a physical group");
        const gf_span next = gf_peek_word(reader);
        const bool any_dimension = next.length > 0 && next.at[0] == '"'; /* as in version 2.0 */
        const int physical =
            physical_tag(gmsh, any_dimension ? first : gf_read_integer(reader, "a physical tag"));
        gf_span name = gf_read_line(reader);
        if (name.length >= 2 && name.at[0] == '"' && name.at[name.length - 1] == '"')
            name = (gf_span){name.at + 1, name.length - 2};
        for (int dimension = 1; dimension <= 2; dimension++)
            if (any_dimension || first == dimension)
                gf_gmsh_name(gmsh, dimension, physical, name);
    }
}

static void read_entity(gf_gmsh *gmsh, int dimension, bool partitioned)
{
    const int64_t tag = read_int(gmsh, "an entity's tag");
    /* A cut between partitions carries the groups of the surface that it cuts. */
    bool own_groups = true;
    if (partitioned) {
        own_groups = read_int(gmsh, "a parent's dimension") == dimension;
        read_int(gmsh, "a parent's tag");
        skip_values(gmsh, read_count(gmsh, 1, "partitions"), INT_TYPE, "a partition");
    }
    skip_values(gmsh, dimension == 0 ? 3 : 6, REAL_TYPE, "a coordinate");
    const int groups = read_count(gmsh, 1, "physical tags");
    for (int k = 0; k < groups && gf_reader_ok(gmsh->reader); k++) {
        const int physical = physical_tag(gmsh, read_int(gmsh, "a physical tag"));
        if (own_groups)
            gf_gmsh_add(gmsh, &gmsh->entities, (gf_gmsh_entry){tag, dimension, physical});
    }
    if (dimension > 0)
        skip_values(gmsh, read_count(gmsh, 1, "bounding entities"), INT_TYPE, "an entity's tag");
}

static void read_entity_lists(gf_gmsh *gmsh, bool partitioned)
{
    if (gmsh->reader->draft.cells > 0)
        gf_reader_fail(gmsh->reader, "the entities must come before $Elements");
    int counts[4];
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = read_count(gmsh, 5, "entities");
    for (int dimension = 0; dimension < 4; dimension++)
        for (int k = 0; k < counts[dimension] && gf_reader_ok(gmsh->reader); k++)
            read_entity(gmsh, dimension, partitioned);
}

static void read_entities(gf_gmsh *gmsh)
{
    start_data(gmsh->reader);
    read_entity_lists(gmsh, false);
}

static void read_partitioned_entities(gf_gmsh *gmsh)
{
    start_data(gmsh->reader);
    read_size(gmsh, "the number of partitions");
    skip_values(gmsh, 2 * (int64_t)read_count(gmsh, 2, "ghost entities"), INT_TYPE, "a tag");
    read_entity_lists(gmsh, true);
}

static void read_node_tag(gf_gmsh *gmsh)
{
    const int64_t tag = read_size(gmsh, "a node number");
    gf_gmsh_add(gmsh, &gmsh->nodes, (gf_gmsh_entry){tag, 0, (int)gmsh->nodes.count});
}

static void read_position(gf_reader *reader)
{
    const double x = gf_read_value(reader, REAL_TYPE, "the x of a node");
    const double y = gf_read_value(reader, REAL_TYPE, "the y of a node");
    gf_reader_vertex(reader, x, y, gf_read_value(reader, REAL_TYPE, "the z of a node"));
}

static void end_record(gf_reader *reader)
{
    if (!reader->binary && !gf_at_line_end(reader))
        gf_reader_expected(reader, "the end of the line", gf_read_word(reader));
}

static void read_node_list(gf_gmsh *gmsh, bool parametric)
{
    gf_reader *reader = gmsh->reader;
    const int count = gf_reader_count(reader, gf_read_integer(reader, "a count"), 8, "nodes");
    start_data(reader);
    for (int k = 0; k < count && gf_reader_ok(reader); k++) {
        read_node_tag(gmsh);
        read_position(reader);
        if (parametric) {
            const int64_t dimension = read_int(gmsh, "an entity's dimension");
            read_int(gmsh, "an entity's tag");
            skip_values(gmsh, dimension < 3 ? dimension : 0, REAL_TYPE, "a parameter");
        }
        end_record(reader);
    }
}

static void read_nodes_2(gf_gmsh *gmsh)
{
    read_node_list(gmsh, false);
}

static void read_parametric_nodes_2(gf_gmsh *gmsh)
{
    read_node_list(gmsh, true);
}

static int read_node_block(gf_gmsh *gmsh)
{
    const int64_t dimension = read_int(gmsh, "an entity's dimension");
    read_int(gmsh, "an entity's tag");
    const bool parametric = read_int(gmsh, "0 or 1") != 0;
    const int count = read_count(gmsh, 4, "nodes");
    for (int k = 0; k < count && gf_reader_ok(gmsh->reader); k++)
        read_node_tag(gmsh);
    for (int k = 0; k < count && gf_reader_ok(gmsh->reader); k++) {
        read_position(gmsh->reader);
        skip_values(gmsh, parametric ? dimension : 0, REAL_TYPE, "a parameter");
        end_record(gmsh->reader);
    }
    return count;
}

static void read_blocks(gf_gmsh *gmsh, int (*read_block)(gf_gmsh *), const char *things)
{
    start_data(gmsh->reader);
    const int blocks = read_count(gmsh, 4, "blocks"), total = read_count(gmsh, 2, things);
    skip_values(gmsh, 2, gmsh->size_type, "the range of the tags");
    int64_t listed = 0;
    for (int k = 0; k < blocks && gf_reader_ok(gmsh->reader); k++)
        listed += read_block(gmsh);
    if (listed != total)
        gf_reader_fail(gmsh->reader, "the file announces %d %s, but lists %" PRId64, total, things,
                       listed);
}

static void read_nodes_4(gf_gmsh *gmsh)
{
    read_blocks(gmsh, read_node_block, "nodes");
}

static gf_gmsh_element read_element_nodes(gf_gmsh *gmsh, int64_t tag, gf_gmsh_shape shape)
{
    gf_gmsh_element element = {.tag = tag, .corners = shape.corners};
    for (int k = 0; k < shape.nodes; k++) {
        const int64_t node = read_size(gmsh, "a node number");
        if (k < shape.corners)
            element.vertex[k] = gf_gmsh_vertex(gmsh, tag, node);
    }
    end_record(gmsh->reader);
    return element;
}

/* The first of an element's tags is its physical group, or 0. */
static void read_element_2(gf_gmsh *gmsh, int64_t tag, gf_gmsh_shape shape, int64_t tags)
{
    gf_gmsh_entry group = {0};
    if (gf_reader_count(gmsh->reader, tags, 2, "tags") > 0)
        group.value = physical_tag(gmsh, read_int(gmsh, "a physical tag"));
    skip_values(gmsh, tags - 1, INT_TYPE, "a tag");
    const gf_gmsh_element element = read_element_nodes(gmsh, tag, shape);
    gf_gmsh_add_element(gmsh, &element, &group, 1);
}

static void read_elements_2(gf_gmsh *gmsh)
{
    gf_reader *reader = gmsh->reader;
    int left = gf_reader_count(reader, gf_read_integer(reader, "a count"), 8, "elements");
    start_data(reader);
    for (; !reader->binary && left > 0 && gf_reader_ok(reader); left--) {
        const int64_t tag = read_int(gmsh, "an element number");
        const gf_gmsh_shape shape = gf_gmsh_shape_of(gmsh, read_int(gmsh, "an element type"));
        read_element_2(gmsh, tag, shape, read_int(gmsh, "a number of tags"));
    }
    while (left > 0 && gf_reader_ok(reader)) {
        const gf_gmsh_shape shape = gf_gmsh_shape_of(gmsh, read_int(gmsh, "an element type"));
        const int count = read_count(gmsh, 2, "elements");
        const int64_t tags = read_int(gmsh, "a number of tags");
        if (count > left)
            gf_reader_fail(reader, "a block has %d elements, but only %d are left", count, left);
        for (int k = 0; k < count && gf_reader_ok(reader); k++, left--)
            read_element_2(gmsh, read_int(gmsh, "an element number"), shape, tags);
    }
}

static int read_element_block(gf_gmsh *gmsh)
{
    read_int(gmsh, "an entity's dimension");
    const int64_t entity = read_int(gmsh, "an entity's tag");
    const gf_gmsh_shape shape = gf_gmsh_shape_of(gmsh, read_int(gmsh, "an element type"));
    const int count = read_count(gmsh, (size_t)shape.nodes + 1, "elements");
    const int dimension = shape.corners > 2 ? 2 : shape.corners - 1;
    size_t first = 0;
    const size_t groups = gf_gmsh_find(&gmsh->entities, dimension, entity, &first);
    if (groups > MAX_ENTITY_GROUPS)
        gf_reader_fail(gmsh->reader, "entity %" PRId64 " is in %zu groups, but the limit is %d",
                       entity, groups, MAX_ENTITY_GROUPS);
    for (int k = 0; k < count && gf_reader_ok(gmsh->reader); k++) {
        const gf_gmsh_element element =
            read_element_nodes(gmsh, read_size(gmsh, "an element number"), shape);
        gf_gmsh_add_element(gmsh, &element, groups ? gmsh->entities.entries + first : NULL, groups);
    }
    return count;
}

static void read_elements_4(gf_gmsh *gmsh)
{
    gf_gmsh_sort(&gmsh->entities);
    read_blocks(gmsh, read_element_block, "elements");
}

/* Nodes and elements come once each, in this order. */
typedef enum stage { ANY_STAGE, NODE_STAGE, ELEMENT_STAGE } stage;

static const struct section {
    const char *heading;
    int version; /* 0 for both */
    stage stage;
    void (*read)(gf_gmsh *gmsh);
} sections[] = {
    {"$PhysicalNames", 0, ANY_STAGE, read_physical_names},
    {"$Entities", 4, ANY_STAGE, read_entities},
    {"$PartitionedEntities", 4, ANY_STAGE, read_partitioned_entities},
    {"$Nodes", 2, NODE_STAGE, read_nodes_2},
    {"$ParametricNodes", 2, NODE_STAGE, read_parametric_nodes_2},
    {"$Nodes", 4, NODE_STAGE, read_nodes_4},
    {"$Elements", 2, ELEMENT_STAGE, read_elements_2},
    {"$Elements", 4, ELEMENT_STAGE, read_elements_4},
};

static void skip_section(gf_reader *reader, const char *ending)
{
    gf_span word = gf_read_word(reader);
    while (word.length > 0 && !gf_span_is(word, ending))
        word = gf_read_word(reader);
    if (word.length == 0)
        gf_reader_expected(reader, ending, word);
}

static void read_section(gf_gmsh *gmsh, gf_span heading, stage *reached)
{
    char ending[64];
    (void)snprintf(ending, sizeof ending, "$End%s", gf_word_show(heading).text + 1);
    for (size_t k = 0; k < GF_COUNT(sections); k++) {
        const struct section *section = &sections[k];
        if (!gf_span_is(heading, section->heading) ||
            (section->version != 0 && section->version != gmsh->version))
            continue;
        if (section->stage != ANY_STAGE && section->stage != ++*reached)
            gf_reader_fail(gmsh->reader,
                           "%s is out of place: $Nodes must come once, then $Elements",
                           section->heading);
        section->read(gmsh);
        gf_read_keyword(gmsh->reader, ending);
        if (section->stage == NODE_STAGE && gf_reader_ok(gmsh->reader))
            gf_gmsh_index_nodes(gmsh);
        return;
    }
    skip_section(gmsh->reader, ending);
}

static void read_header(gf_gmsh *gmsh)
{
    gf_reader *reader = gmsh->reader;
    const double version = gf_find_heading(reader, "$MeshFormat")
                               ? gf_read_real(reader, "the version of the format")
                               : 1;
    gmsh->version = version >= 2 && version < 3 ? 2 : 4;
    if (gmsh->version == 4 && version != 4.1)
        gf_reader_fail(reader, "version %g of the Gmsh format is not read: save it as 4.1 or 2.2",
                       version);
    gf_read_integer(reader, "0 for text or 1 for binary");
    const int64_t size = gf_read_integer(reader, "the size of a number");
    gmsh->size_type =
        gmsh->version == 2 ? INT_TYPE : (gf_number_type){GF_UNSIGNED, size == 4 ? 4 : 8};
    if (reader->binary) {
        if (size != 8 && (size != 4 || gmsh->version == 2))
            gf_reader_fail(reader, "numbers of %" PRId64 " bytes are not read", size);
        start_data(reader);
        const int64_t one = read_int(gmsh, "the mark of the byte order");
        reader->swapped = one != 1;
        if (one != 1 && one != 0x01000000)
            gf_reader_fail(reader, "the binary data is damaged: was the file saved as text?");
    }
    gf_read_keyword(reader, "$EndMeshFormat");
}

gf_match gf_gmsh_match(gf_reader *reader)
{
    if (gf_span_is(gf_peek_word(reader), "$NOD"))
        return GF_MATCH_TEXT;
    if (!gf_find_heading(reader, "$MeshFormat"))
        return GF_MATCH_NONE;
    gf_read_word(reader);
    return gf_span_is(gf_read_word(reader), "1") ? GF_MATCH_BINARY : GF_MATCH_TEXT;
}

void gf_gmsh_read(gf_reader *reader)
{
    gf_gmsh gmsh = {.reader = reader};
    reader->draft.label_kind = "element";
    read_header(&gmsh);
    stage reached = ANY_STAGE;
    for (gf_span word = gf_read_word(reader); word.length > 0; word = gf_read_word(reader)) {
        if (word.at[0] == '$')
            read_section(&gmsh, word, &reached);
        else
            gf_read_line(reader); /* Gmsh itself passes over text between sections */
    }
    if (reached < ELEMENT_STAGE)
        gf_reader_expected(reader, reached == ANY_STAGE ? "$Nodes" : "$Elements", (gf_span){0});
    reader->line = 0;
    if (reader->draft.cells == 0)
        gf_reader_fail(reader,
                       "the file has no triangles or quadrangles. Mesh it in 2-D; and if it "
                       "has physical groups, put the surfaces in one too, or Gmsh leaves "
                       "them out");
    gf_gmsh_finish(&gmsh);
    gf_gmsh_free(&gmsh);
}
