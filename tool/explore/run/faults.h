/* Turns the program's crashes into failures of the run. */
#ifndef MONC_EXPLORE_RUN_FAULTS_H
#define MONC_EXPLORE_RUN_FAULTS_H

void faults_catch(void);

/* From now on, gives up a run in which one step takes seconds of processor time. */
void faults_watch_for_stalls(void);

/* From now on, a debugger stops at a failure, while the failing thread's stack is there to see. */
void faults_stop_debugger(void);
void faults_note_failure(void);

#endif
