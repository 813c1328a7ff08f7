#include "server/common/machine.h"

#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum { LINE_SIZE = 128 };

double machine_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The start of one of the kernel's files; empty if it cannot be read. */
static void read_line(const char *path, char line[LINE_SIZE])
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const ssize_t count = file < 0 ? 0 : read(file, line, LINE_SIZE - 1);
    line[count > 0 ? count : 0] = '\0';
    if (file >= 0)
        close(file);
}

/* ---- Control groups ---- */

/* The number at `place` in a group's file. Infinite if there is none, as for "max" and -1. */
static double read_cap(const char *folder, const char *name, int place)
{
    char path[PATH_MAX + LINE_SIZE];
    char line[LINE_SIZE];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    read_line(path, line);
    const char *word = place == 0 ? line : line + strcspn(line, " ");
    const double number = strtod(word, NULL);
    return number > 0 ? number : INFINITY;
}

/* Both versions' files are tried; fmin() passes over the NaN that an absent pair gives. */
static void read_group(const char *folder, machine_caps *caps)
{
    caps->memory = fmin(caps->memory, read_cap(folder, "memory.max", 0));
    caps->memory = fmin(caps->memory, read_cap(folder, "memory.limit_in_bytes", 0));
    caps->cores =
        fmin(caps->cores, read_cap(folder, "cpu.max", 0) / read_cap(folder, "cpu.max", 1));
    caps->cores = fmin(caps->cores, read_cap(folder, "cpu.cfs_quota_us", 0) /
                                        read_cap(folder, "cpu.cfs_period_us", 0));
}

/* A line is "number:controllers:path". The groups above count too; and in a container the path may
 * be the host's, of which only the top is there. */
static void read_groups(const char *mount, char *line, machine_caps *caps)
{
    strsep(&line, ":");
    const char *controllers = strsep(&line, ":");
    if (!line)
        return;
    line[strcspn(line, "\n")] = '\0';
    for (char *slash = line + strlen(line); slash; slash = strrchr(line, '/')) {
        char folder[PATH_MAX];
        *slash = '\0';
        snprintf(folder, sizeof folder, "%s/%s%s", mount, controllers, line);
        read_group(folder, caps);
    }
}

machine_caps machine_read_caps(const char *listing, const char *mount)
{
    machine_caps caps = {INFINITY, INFINITY};
    FILE *in = fopen(listing, "re");
    if (!in)
        return caps;
    for (char line[PATH_MAX]; fgets(line, sizeof line, in);)
        read_groups(mount, line, &caps);
    fclose(in);
    return caps;
}

static machine_caps own_caps(void)
{
    return machine_read_caps("/proc/self/cgroup", "/sys/fs/cgroup");
}

/* ---- What this process may use ---- */

int machine_cores(void)
{
    cpu_set_t set;
    const long cores = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set)
                                                                   : sysconf(_SC_NPROCESSORS_ONLN);
    return (int)fmin((double)cores, ceil(own_caps().cores));
}

size_t machine_memory(void)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return (size_t)fmin(physical, own_caps().memory);
}

size_t machine_usable_memory(void)
{
    size_t least = machine_memory();
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur < least)
        least = cap.rlim_cur;
    if (getrlimit(RLIMIT_DATA, &cap) == 0 && cap.rlim_cur < least)
        least = cap.rlim_cur;
    return least;
}

size_t machine_resident_bytes(pid_t pid)
{
    char path[32] = "/proc/self/statm";
    char line[LINE_SIZE];
    if (pid != 0)
        snprintf(path, sizeof path, "/proc/%d/statm", (int)pid);
    read_line(path, line);
    const char *second = strchr(line, ' ');
    return second ? strtoul(second, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

/* The line is "PID (NAME) STATE ...", and the name may hold anything. */
machine_activity machine_own_activity(void)
{
    char line[LINE_SIZE];
    read_line("/proc/self/stat", line);
    const char *end = strrchr(line, ')');
    if (end && strncmp(end, ") R", 3) == 0)
        return MACHINE_RUNNABLE;
    return end && strncmp(end, ") D", 3) == 0 ? MACHINE_IN_IO : MACHINE_ASLEEP;
}
