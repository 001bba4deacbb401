/* The traced twins of the functions in <monc/parallel.h> and <monc/semaphore.h>. */
#include "tracer/recorder.h"

#include <monc/parallel.h>
#include <monc/semaphore.h>

struct branch {
    void (*function)(monc_vars vars);
    int thread;
};

/* It finds its Branch before the branch's own variables. */
static void run_branch(monc_vars vars) {
    const struct branch *branch = vars[0];
    monc_trace_become(branch->thread);
    branch->function(vars + 1);
    monc_trace_record("\0", (struct happening){.kind = HAPPENING_ENDS});
}

void monc_traced_fork(monc_team *team, void (*function)(monc_vars vars), monc_vars vars, int count,
                      const monc_size *sizes, int copies, monc_site site) {
    struct branch branch = {function, monc_trace_new_thread()};
    void *all_vars[count + 1];
    monc_size all_sizes[copies + 1];
    all_vars[0] = &branch;
    all_sizes[0] = sizeof branch;
    for (int i = 0; i < count; i++) all_vars[i + 1] = vars[i];
    for (int i = 0; i < copies; i++) all_sizes[i + 1] = sizes[i];
    monc_trace_record(site,
                      (struct happening){.kind = HAPPENING_STARTS_THREAD, .other = branch.thread});
    monc_fork(team, run_branch, all_vars, count + 1, all_sizes, copies + 1, site);
}

void monc_traced_join(monc_team *team, monc_site site) {
    monc_join(team, site);
    monc_trace_record(site, (struct happening){.kind = HAPPENING_JOINS_TEAM});
}

static monc_bool record_outcome(monc_bool took, monc_site site) {
    monc_trace_record(site,
                      (struct happening){.kind = took ? HAPPENING_TAKES : HAPPENING_GETS_NO_UNIT});
    return took;
}

void monc_traced_semaphore_P(void *address, monc_bool is_binary, monc_site site) {
    monc_trace_record(site, (struct happening){.kind = HAPPENING_ASKS});
    monc_semaphore_P(address, is_binary, site);
    record_outcome(true, site);
}

void monc_traced_semaphore_V(void *address, monc_bool is_binary, monc_site site) {
    monc_trace_record(site, (struct happening){.kind = HAPPENING_GIVES});
    monc_semaphore_V(address, is_binary, site);
}

monc_bool monc_traced_semaphore_try_P(void *address, monc_bool is_binary, monc_site site) {
    return record_outcome(monc_semaphore_try_P(address, is_binary, site), site);
}

monc_bool monc_traced_semaphore_P_for(void *address, monc_bool is_binary, double ms,
                                      monc_site site) {
    monc_trace_record(site, (struct happening){.kind = HAPPENING_ASKS});
    return record_outcome(monc_semaphore_P_for(address, is_binary, ms, site), site);
}
