/* Seeded files in every style: they must read back exactly, and fail cleanly once damaged. */
#include "tests/support/field_trial.h"

#include <stdio.h>
#include <string.h>

enum { NX = 5, NY = 4, CELLS = NX * NY, ROUNDS = 1500, ROOM = 1 << 15 };

typedef struct sample {
    uint64_t random;
    double values[2 * CELLS];
    int layers;
    char decimal;
    const char *line_end;
    char text[ROOM];
    size_t size;
    gf_field field;
} sample;

static int pick(sample *s, int choices)
{
    s->random = s->random * 6364136223846793005U + 1442695040888963407U;
    return (int)((s->random >> 33) % (uint64_t)choices);
}

static void put(sample *s, const char *text)
{
    s->size += (size_t)snprintf(s->text + s->size, ROOM - s->size, "%s", text);
}

static void put_line(sample *s, const char *text)
{
    put(s, text);
    put(s, s->line_end);
}

static void put_number(sample *s, double value)
{
    char text[40];
    const int style = pick(s, 3);
    (void)snprintf(text, sizeof text, style ? "%.16E" : "%.4f", value);
    *strchr(text, '.') = s->decimal;
    if (style == 2)
        *strchr(text, 'E') = 'D';
    put(s, text);
}

static void write_grdecl(sample *s)
{
    put_line(s, "-- 3*1 / PERMX");
    put_line(s, pick(s, 2) ? "PORO 20*0.1 /" : "NOECHO");
    put_line(s, pick(s, 2) ? "permx" : "PERMX -- mD");
    for (int i = 0, run = 1; i < s->layers * CELLS; i += run) {
        for (run = 1; i + run < s->layers * CELLS && s->values[i + run] == s->values[i];)
            run++;
        char repeat[16];
        (void)snprintf(repeat, sizeof repeat, "%d*", run);
        put(s, run > 1 || !pick(s, 9) ? repeat : "");
        put_number(s, s->values[i] / 2);
        if (pick(s, 4))
            put(s, pick(s, 2) ? " " : "\t ");
        else
            put_line(s, pick(s, 3) ? "" : " -- 5 /");
    }
    put_line(s, "/");
    put_line(s, "MULTIPLY 'PERMX' 2 / /");
}

static void write_table(sample *s)
{
    static const char *const delimiters[] = {";", "\t", " ", "|", ","};
    const char *delimiter = delimiters[pick(s, s->decimal == ',' ? 4 : 5)];
    const char *quote = pick(s, 3) ? "" : "\"";
    if (pick(s, 2))
        put_line(s, "Upper sand, exported 2024-01-02");
    char text[80];
    (void)snprintf(text, sizeof text, "rock%s%sPerm%s%sn", delimiter, quote, quote, delimiter);
    put_line(s, text);
    for (int i = 0; i < s->layers * CELLS; i++) {
        (void)snprintf(text, sizeof text, "%s%s%s", pick(s, 2) ? "sand" : "clay", delimiter, quote);
        put(s, text);
        put_number(s, s->values[i]);
        (void)snprintf(text, sizeof text, "%s%s%d", quote, delimiter, i);
        put_line(s, text);
        if (!pick(s, 8))
            put_line(s, pick(s, 2) ? "" : delimiter);
    }
    s->field.column = "perm";
}

static void write_list(sample *s)
{
    const int width = 1 + pick(s, 3) * 3;
    const char *delimiter = pick(s, 2) ? " " : pick(s, 2) ? "\t" : ";";
    for (int i = 0; i < s->layers * CELLS; i++) {
        put_number(s, s->values[i]);
        put(s, (i + 1) % width ? delimiter : s->line_end);
    }
}

static void widen_to_utf16(sample *s)
{
    for (size_t i = s->size; i-- > 0;) {
        s->text[2 * i + 2] = s->text[i];
        s->text[2 * i + 3] = '\0';
    }
    s->text[0] = '\xFF';
    s->text[1] = '\xFE';
    s->size = 2 * s->size + 2;
}

static void make_sample(sample *s, int seed)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    static void (*const writers[])(sample *) = {write_grdecl, write_table, write_list};
    *s = (sample){.random = (uint64_t)seed * 0x9E3779B97F4A7C15U};
    s->layers = 1 + pick(s, 2);
    s->decimal = pick(s, 3) ? '.' : ',';
    s->line_end = line_ends[pick(s, 3)];
    for (int i = 0; i < s->layers * CELLS; i++)
        s->values[i] = i && !pick(s, 3) ? s->values[i - 1] : (1 + pick(s, 80000)) / 8.0;
    s->field = (gf_field){.kind = GF_FIELD_FILE, .layer = s->layers == 2 ? 1 + pick(s, 2) : 0};
    writers[pick(s, 3)](s);
    if (!pick(s, 4))
        widen_to_utf16(s);
    s->field.file = (gf_file){s->text, s->size, "rock.txt"};
}

static void files_read_back_exactly(void **state)
{
    (void)state;
    static sample s;
    gf_mesh *mesh = unit_cells(NX, NY);
    for (int seed = 0; seed < ROUNDS; seed++) {
        make_sample(&s, seed);
        const field_trial *trial = try_field_on(s.field, &permeability_use, mesh);
        if (trial->status)
            fail_msg("seed %d: %s\n%s", seed, trial->error.message, s.text);
        assert_memory_equal(trial->values, s.values + (s.field.layer == 2 ? CELLS : 0),
                            CELLS * sizeof(double));
    }
    gf_mesh_destroy(mesh);
}

static void damaged_files_give_allowed_values_or_a_message(void **state)
{
    (void)state;
    static const char damage[] = "0123456789*/-.,;'\"#e \t\n\xFF";
    static sample s;
    gf_mesh *mesh = unit_cells(NX, NY);
    int refused = 0;
    for (int seed = 0; seed < ROUNDS; seed++) {
        make_sample(&s, seed);
        for (int hits = 1 + pick(&s, 4); hits > 0; hits--)
            s.text[pick(&s, (int)s.size)] = damage[pick(&s, sizeof damage)];
        if (!pick(&s, 4))
            s.field.file.size = (size_t)pick(&s, (int)s.size);
        const field_trial *trial = try_field_on(s.field, &permeability_use, mesh);
        refused += trial->status != GF_OK;
        if (trial->status)
            assert_mentions(trial->error.message, "rock.txt");
        for (int k = 0; !trial->status && k < CELLS; k++)
            assert_true(trial->values[k] > 0 && isfinite(trial->values[k]));
    }
    assert_in_range(refused, ROUNDS / 2, ROUNDS - 1);
    gf_mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_read_back_exactly),
        cmocka_unit_test(damaged_files_give_allowed_values_or_a_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
