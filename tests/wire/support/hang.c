/* Preloaded into a daemon, this makes its workers hang. HANG is "block" or "spin"; HANG_AT is
 * "step", on the way to the first checkpoint, or "exit", after the outcome; and each hang uses up
 * one of the files in the folder HANG_TICKETS. */
#include <dirent.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool is_worker;

__attribute__((constructor)) static void read_command(int count, char **words)
{
    for (int i = 0; i < count; i++)
        is_worker = is_worker || strcmp(words[i], "--job") == 0;
}

static bool is_set(const char *name, const char *value)
{
    const char *text = getenv(name);
    return text && strcmp(text, value) == 0;
}

static bool take_ticket(void)
{
    const char *path = getenv("HANG_TICKETS");
    DIR *folder = path ? opendir(path) : NULL;
    bool taken = false;
    for (const struct dirent *file; folder && !taken && (file = readdir(folder));)
        taken = unlinkat(dirfd(folder), file->d_name, 0) == 0;
    if (folder)
        closedir(folder);
    return taken;
}

static void hang_at(const char *moment)
{
    if (!is_worker || !is_set("HANG_AT", moment) || !take_ticket())
        return;
    for (;;)
        if (is_set("HANG", "block"))
            pause();
}

int fdatasync(int fildes)
{
    hang_at("step");
    return (int)syscall(SYS_fdatasync, fildes);
}

__attribute__((destructor)) static void leave(void)
{
    hang_at("exit");
}
