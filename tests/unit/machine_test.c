/* The caps of control groups, from trees laid out as the kernel's are. */
#include "server/common/machine.h"
#include "server/queue/disk.h"
#include "server/run/files.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* `files` is paths and contents by turns, up to a NULL. */
static machine_caps caps_of(const char *const *files)
{
    char root[] = "/tmp/gemflow-groups-XXXXXX";
    char path[PATH_MAX];
    assert_non_null(mkdtemp(root));
    for (; *files; files += 2) {
        api_error error;
        assert_true(disk_join(path, root, files[0]));
        char *slash = strrchr(path, '/');
        *slash = '\0';
        assert_true(file_make_folders(path, &error));
        *slash = '/';
        FILE *out = fopen(path, "w");
        assert_non_null(out);
        fputs(files[1], out);
        fclose(out);
    }
    assert_true(disk_join(path, root, "listing"));
    const machine_caps caps = machine_read_caps(path, root);
    assert_true(disk_remove(root));
    return caps;
}

/* clang-format off */
static void a_unit_has_the_least_caps_of_itself_and_its_slice(void **state)
{
    (void)state;
    const machine_caps caps = caps_of((const char *const[]){
        "listing", "0::/system.slice/gemflow.service\n",
        "system.slice/memory.max", "4294967296\n",
        "system.slice/cpu.max", "max 100000\n",
        "system.slice/gemflow.service/memory.max", "8589934592\n",
        "system.slice/gemflow.service/cpu.max", "250000 100000\n",
        "system.slice/other.service/memory.max", "1024\n", NULL});
    assert_true(caps.memory == 0x1p32 && caps.cores == 2.5);
}

static void a_container_on_version_1_sees_only_the_top(void **state)
{
    (void)state;
    const machine_caps caps = caps_of((const char *const[]){
        "listing", "5:memory:/docker/1f\n3:cpu,cpuacct:/docker/1f\n1:name=systemd:/\n",
        "memory/memory.limit_in_bytes", "536870912\n",
        "cpu,cpuacct/cpu.cfs_quota_us", "50000\n",
        "cpu,cpuacct/cpu.cfs_period_us", "100000\n", NULL});
    assert_true(caps.memory == 0x1p29 && caps.cores == 0.5);
}

static void what_is_unlimited_or_absent_caps_nothing(void **state)
{
    (void)state;
    machine_caps caps = caps_of((const char *const[]){
        "listing", "3:cpu:/\n0::/\n",
        "memory.max", "max\n",
        "cpu/cpu.cfs_quota_us", "-1\n",
        "cpu/cpu.cfs_period_us", "100000\n", NULL});
    assert_true(isinf(caps.memory) && isinf(caps.cores));
    caps = caps_of((const char *const[]){NULL});
    assert_true(isinf(caps.memory) && isinf(caps.cores));
}
/* clang-format on */

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_unit_has_the_least_caps_of_itself_and_its_slice),
        cmocka_unit_test(a_container_on_version_1_sees_only_the_top),
        cmocka_unit_test(what_is_unlimited_or_absent_caps_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
