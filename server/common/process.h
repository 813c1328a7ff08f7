/* Settings of the whole process, which the engine, as a library, leaves alone. They save time and
 * change no result. */
#ifndef SERVER_PROCESS_H
#define SERVER_PROCESS_H

/* Has the arrays of a small mesh share a few huge pages. Page faults would otherwise take a quarter
 * of a short run. Under a cap on address space it saves that instead. */
void process_reserve_heap(void);

#endif
