/* gemflow serve: the daemon. */
#ifndef SERVER_SERVE_H
#define SERVER_SERVE_H

/* Returns 0 after a signal to stop, 1 if it could not start, and 2 for bad options. */
int serve_command(int argc, char **argv);

#endif
