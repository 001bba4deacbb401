/* What a program can tell `monc explore`. Each function has a meaning in an ordinary run too. */
#ifndef MONC_CHECK_H
#define MONC_CHECK_H

#include "base.h"

#include "hide_macros.h"

/* A number from 0 to n - 1. The explorer tries each; an ordinary run gets a random one.
 * An n below 1 is a misuse. */
#define monc_choose(n) monc_choose_at(n, MONC_AT("monc_choose"))
int monc_choose_at(int, monc_site);

/* The explorer drops a run in which this is false. An ordinary run ends there, with a message
 * and status 0. */
#define monc_assume(truth) monc_assume_at(!!(truth), MONC_AT(#truth))
void monc_assume_at(int, monc_site);

/* The calling thread may wait for ever. When only such threads, and those that join them, are
 * left, the program has ended well, for the explorer and under `monc run`. */
void monc_server(void);

#include "restore_macros.h"

#endif
