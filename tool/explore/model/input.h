/* Standard input, which every run reads from the start of one file. */
#ifndef MONC_EXPLORE_MODEL_INPUT_H
#define MONC_EXPLORE_MODEL_INPUT_H

/* Without this, a run that reads ends there. */
void input_load(const char *path);

#endif
