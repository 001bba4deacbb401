/* Findings in the Static Analysis Results Interchange Format, version 2.1.0. */
#ifndef MONC_DRIVER_SARIF_H
#define MONC_DRIVER_SARIF_H

#include "driver/findings.h"

/* A log of one run over the `inputs`, which ended with `status`. */
const char *sarif_log(const struct findings *findings, struct words inputs, int status);

#endif
