/* Finds out why a program never comes back to an earlier state. */
#ifndef MONC_EXPLORE_SEARCH_GROWTH_H
#define MONC_EXPLORE_SEARCH_GROWTH_H

/* Makes one long run. Returns advice that names what kept growing in it, or null. */
const char *growth_explain(void);

#endif
