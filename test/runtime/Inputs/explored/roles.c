/* Usage: fenced|naps ROLE ROLE [ROLE]
 *
 * Each role is one thread. All use one object on the heap, and the last to be inside frees it as
 * soon as its call returns. Its fields are plain, so a failure of exclusion or of ordering is a
 * data race. */
#include "runtime.c"

#define HERE MONC_AT("shelf")
#define LIMIT_MS 2

typedef struct {
    monc_monitor monitor;
    monc_condition stocked;
    semaphore units;
    int items, users;
} shelf_type;

static shelf_type *shelf;
static monc_monitor *monitor;
static int signals_sent, signals_received, units_given, units_taken, parcel;

/* ---- Entering and leaving ---- */

static bool check_out(void) {
    return --shelf->users == 0;
}

static void leave(void) {
    bool is_last = check_out();
    monc_leave(monitor, HERE);
    if (is_last) free(shelf);
}

static void enter(void) {
    monc_enter(monitor, HERE);
    leave();
}

static void enter_and_stay_a_user(void) {
    monc_enter(monitor, HERE);
    assert(shelf->users++ > 0);
    leave();
}

static void enter_twice(void) {
    enter_and_stay_a_user();
    end_call();
    enter();
}

/* What only counts up is reset, so that the states come to an end. */
static void enter_for_ever(void) {
    for (;;) {
        enter_and_stay_a_user();
        end_call();
        monc_held.entries = 0;
        own.clock = SECOND;
    }
}

/* ---- Giving ---- */

static bool enter_with_item(void) {
    monc_enter(monitor, HERE);
    shelf->items++;
    bool is_awaited = !monc_empty(&shelf->stocked);
    signals_sent += is_awaited;
    return is_awaited;
}

static void put(void) {
    enter_with_item();
    leave();
}

static void signal_last(void) {
    enter_with_item();
    monc_signal_last(monitor, &shelf->stocked, HERE);
    leave();
}

static void signal_and_go_on(void) {
    bool is_awaited = enter_with_item();
    int items = shelf->items;
    monc_signal(monitor, &shelf->stocked, HERE);
    assert(shelf->items == items - is_awaited);
    leave();
}

static void signal_no_barging(void) {
    enter_with_item();
    monc_signal_no_barging(monitor, &shelf->stocked, HERE);
    leave();
}

static void signal_mesa(void) {
    enter_with_item();
    monc_signal_mesa(monitor, &shelf->stocked, HERE);
    leave();
}

static void signal_two(void) {
    monc_enter(monitor, HERE);
    shelf->items += 2;
    signals_sent += monc_waiting(&shelf->stocked);
    monc_signal_all(monitor, &shelf->stocked, HERE);
    leave();
}

/* ---- Taking, on the caller's own thread ---- */

static void take_item(void) {
    assert(shelf->items-- > 0);
}

static void wait_once(void) {
    monc_enter(monitor, HERE);
    if (!shelf->items) {
        monc_wait(monitor, &shelf->stocked, 0, HERE);
        signals_received++;
    }
    take_item();
    leave();
}

static void wait_with_limit(void) {
    monc_enter(monitor, HERE);
    if (!shelf->items && monc_wait_for(monitor, &shelf->stocked, LIMIT_MS, 0, HERE)) {
        signals_received++;
        take_item();
    }
    leave();
}

static monc_bool has_item(monc_vars vars) {
    assert(!vars || vars[0] == &own);
    return shelf->items > 0;
}

static const monc_guard any_thread = {.test = has_item, .flags = MONC_GUARD_TRACKED, .reads = 1};
static const monc_guard own_thread = {.test = has_item, .flags = MONC_GUARD_OWN_THREAD};

static void await_item(const monc_guard *guard, double ms) {
    void *vars[] = {&own};
    monc_enter(monitor, HERE);
    if (shelf->items ||
        monc_await_for(monitor, guard, guard == &own_thread ? vars : NULL, ms, HERE))
        take_item();
    else
        assert(!isinf(ms) && !shelf->items);
    leave();
}

static void await_anywhere(void) {
    await_item(&any_thread, INFINITY);
}

static void await_with_limit(void) {
    await_item(&any_thread, LIMIT_MS);
}

static void await_here(void) {
    await_item(&own_thread, INFINITY);
}

static void await_here_with_limit(void) {
    await_item(&own_thread, LIMIT_MS);
}

/* ---- Taking, in a body that any thread may finish ---- */

typedef struct {
    monc_call call;
    int pause, completions;
    bool is_last;
} frame;

static void taking_body(monc_call *call) {
    frame *f = (frame *)call;
    bool has_waited = monc_resume_point(call) != 0;
    if (!has_waited && !shelf->items) {
        if (f->pause == MONC_PAUSE_AWAIT)
            monc_pause_await(call, 1, &any_thread, NULL, HERE);
        else if (f->pause == MONC_PAUSE_WAIT)
            monc_pause_wait(call, 1, &shelf->stocked, 0, HERE);
        else
            monc_pause_wait_for(call, 1, &shelf->stocked, LIMIT_MS, 0, HERE);
        return;
    }
    if (!has_waited || monc_call_outcome(call)) {
        signals_received += has_waited && f->pause != MONC_PAUSE_AWAIT;
        take_item();
    }
    f->completions++;
    f->is_last = check_out();
}

static void take_by_proxy(int pause) {
    frame f = {.pause = pause};
    monc_enter(monitor, HERE);
    monc_call_begin(&f.call);
    taking_body(&f.call);
    monc_call_finish(monitor, &f.call, taking_body, MONC_ALL_FIELDS, HERE);
    assert(f.completions == 1);
    if (f.is_last) free(shelf);
}

static void proxy_wait(void) {
    take_by_proxy(MONC_PAUSE_WAIT);
}

static void proxy_wait_with_limit(void) {
    take_by_proxy(MONC_PAUSE_WAIT_FOR);
}

static void proxy_await(void) {
    take_by_proxy(MONC_PAUSE_AWAIT);
}

/* ---- Semaphores ---- */

static void give_unit(void) {
    parcel = 1;
    units_given++;
    V(shelf->units);
}

/* For a single taker, which may then free the semaphore. */
static void take_unit(void) {
    P(shelf->units);
    assert(parcel == 1);
    units_taken++;
    free(shelf);
}

static void pass_unit_on(void) {
    P(shelf->units);
    parcel++;
    V(shelf->units);
}

static void pass_unit_on_with_limit(void) {
    if (!P_for(shelf->units, LIMIT_MS)) return;
    parcel++;
    V(shelf->units);
}

/* ---- The program ---- */

static const struct role {
    const char *name;
    void (*play)(void);
} roles[] = {{"enter", enter},
             {"enter-twice", enter_twice},
             {"enter-for-ever", enter_for_ever},
             {"put", put},
             {"signal-last", signal_last},
             {"signal", signal_and_go_on},
             {"signal-all", signal_two},
             {"signal-no-barging", signal_no_barging},
             {"signal-mesa", signal_mesa},
             {"wait", wait_once},
             {"wait-for", wait_with_limit},
             {"await", await_anywhere},
             {"await-for", await_with_limit},
             {"own-await", await_here},
             {"own-await-for", await_here_with_limit},
             {"proxy-wait", proxy_wait},
             {"proxy-wait-for", proxy_wait_with_limit},
             {"proxy-await", proxy_await},
             {"V", give_unit},
             {"P", take_unit},
             {"P-V", pass_unit_on},
             {"P_for-V", pass_unit_on_with_limit}};

static const struct role *cast[MOST_THREADS];

static const struct role *find_role(const char *name) {
    for (size_t i = 0; i < sizeof roles / sizeof roles[0]; i++)
        if (strcmp(roles[i].name, name) == 0) return &roles[i];
    abort();
}

static void *play(void *number) {
    begin_call((int)(intptr_t)number);
    monc_know_thread();
    monc_held.limit = monc_self.end_of_holds; /* as after a first entry: the inline path is open */
    cast[(intptr_t)number]->play();
    end_call();
    return NULL;
}

int main(int argc, char **argv) {
    int count = argc - 2;
    assert(count >= 2 && count <= MOST_THREADS);
    has_naps = strcmp(argv[1], "naps") == 0;
    assert(has_naps || strcmp(argv[1], "fenced") == 0);
    shelf = calloc(1, sizeof *shelf);
    shelf->users = count;
    monitor = &shelf->monitor;
    for (int i = 0; i < count; i++) {
        cast[i] = find_role(argv[2 + i]);
        pthread_cond_init(&kernel.beds[i].alarm, NULL);
    }

    pthread_t threads[MOST_THREADS];
    for (intptr_t i = 1; i < count; i++) pthread_create(&threads[i], NULL, play, (void *)i);
    play(0);
    for (int i = 1; i < count; i++) pthread_join(threads[i], NULL);

    assert(signals_sent == signals_received);
    if (units_given > units_taken) assert(shelf->units == units_given - units_taken);
    for (size_t i = 0; i < sizeof process.buckets / sizeof process.buckets[0]; i++)
        assert(!process.buckets[i].lines && !process.buckets[i].wanted);
}
