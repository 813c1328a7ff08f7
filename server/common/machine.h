/* What the commands ask of the machine: the time, its cores and its memory. */
#ifndef SERVER_MACHINE_H
#define SERVER_MACHINE_H

#include <stddef.h>
#include <sys/types.h>

/* Seconds on CLOCK_MONOTONIC, which only goes forward. */
double machine_seconds(void);

/* What a container or a systemd unit allows; infinite where it sets nothing. */
typedef struct machine_caps {
    double cores, memory;
} machine_caps;

/* The least caps of the control groups in `listing`, a /proc/PID/cgroup, of either version. */
machine_caps machine_read_caps(const char *listing, const char *mount);

/* The cores that this process may run on, or its group's cap, rounded up. */
int machine_cores(void);

/* Bytes of physical memory, or its group's cap. */
size_t machine_memory(void);

/* The same, or a lower limit on this process alone. */
size_t machine_usable_memory(void);

/* The resident bytes of a child, or of this process if `pid` is 0. It is 0 if they are unknown. */
size_t machine_resident_bytes(pid_t pid);

typedef enum machine_activity {
    MACHINE_ASLEEP,
    MACHINE_RUNNABLE,
    MACHINE_IN_IO /* waiting for a disk or a file server */
} machine_activity;

/* What the main thread of this process is doing. */
machine_activity machine_own_activity(void);

#endif
