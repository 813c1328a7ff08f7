#include "server/run/progress.h"

#include "server/common/machine.h"

#include <math.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* A line that wraps could not be drawn over. */
static int terminal_width(void)
{
    struct winsize window = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
}

void progress_show(progress_bar *bar, double fraction, double recovery, double mass_error)
{
    static const char FULL[] = "####################";
    const int length = (int)sizeof FULL - 1;
    const double now = machine_seconds();
    if (!bar->started)
        *bar = (progress_bar){true, isatty(STDERR_FILENO), now, -INFINITY};
    if (!bar->terminal || (now - bar->drawn_at < 0.1 && fraction < 1))
        return;
    bar->drawn_at = now;
    char left[32] = "";
    const double elapsed = now - bar->started_at;
    if (elapsed > 1 && fraction > 0) {
        const double seconds = ceil(elapsed * (1 - fraction) / fraction);
        snprintf(left, sizeof left, "  %.0f:%02.0f left", floor(seconds / 60), fmod(seconds, 60));
    }
    char line[160];
    snprintf(line, sizeof line, "[%-*.*s] %3.0f%%  recovery %.4f  mass error %.1e%s", length,
             (int)(fraction * length), FULL, floor(100 * fraction), recovery, mass_error, left);
    fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, line);
}

void progress_end(progress_bar *bar)
{
    if (bar->terminal)
        fputs("\r\033[K", stderr);
    *bar = (progress_bar){0};
}
