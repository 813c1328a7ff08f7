/* The program's commands. argv[0] is the command's name, and the result is the exit status. */
#ifndef SERVER_COMMANDS_H
#define SERVER_COMMANDS_H

typedef int command_main(int argc, char **argv);

command_main serve_command;  /* 0 after a signal to stop, 1 if it could not start, 2 bad options */
command_main run_command;    /* a job_exit */
command_main submit_command; /* a job_exit from 0 to 3 */
command_main backup_command; /* 0 done, 1 failed, 2 bad arguments */

#endif
