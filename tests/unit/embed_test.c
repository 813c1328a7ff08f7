#include "server/common/embed.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static void holds_the_bytes_of_each_file(void **state)
{
    (void)state;
    assert_non_null(embed_find("web/chart.js"));
    for (const embed_file *file = embed_files; file < embed_files + embed_file_count; file++) {
        assert_ptr_equal(embed_find(file->path), file);
        assert_int_equal(strlen(file->data), file->size);
        if (strcmp(file->path, "web/chart.js") == 0)
            continue;
        FILE *source = fopen(file->path, "rb");
        assert_non_null(source);
        char *bytes = test_malloc(file->size + 1);
        assert_int_equal(fread(bytes, 1, file->size + 1, source), file->size);
        assert_memory_equal(bytes, file->data, file->size);
        test_free(bytes);
        fclose(source);
    }
}

static void finds_whole_paths_and_lists_folders(void **state)
{
    (void)state;
    assert_null(embed_find("web/chart"));
    assert_null(embed_find(""));
    size_t count = 0;
    const embed_file *first = embed_list("db/migrations/", &count);
    assert_true(count > 0);
    assert_ptr_equal(strstr(first->path, "db/migrations/001"), first->path);
    assert_null(strstr(first[count].path, "db/"));
    embed_list("zzz/", &count);
    assert_int_equal(count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(holds_the_bytes_of_each_file),
        cmocka_unit_test(finds_whole_paths_and_lists_folders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
