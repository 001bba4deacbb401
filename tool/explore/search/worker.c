#include "search/worker.h"

#include "run/cycle.h"
#include "run/faults.h"
#include "search/replay.h"

#include <stdio.h>
#include <unistd.h>

enum { MAX_LANES = 4, COST_OF_RUN = 10, FIRST_ENVIRONMENTS = 200, REAL_INPUT_SAMPLES = 100 };

/* No run may use up the time before the other searches have had theirs, so runs lengthen by
 * degrees.
 */
enum { FIRST_STEP_LIMIT = 8192, STEP_LIMIT_GROWTH = 4, ENDLESS_STEPS = 512, MAX_DOUBLINGS = 10 };

/* How much more the search through states gets once it alone can verify. */
enum { FAVOUR = 8 };

/* A search, and its part of this worker's effort. Effort is counted in steps rather than seconds,
 * so that one worker does the same every time. */
struct lane {
    const struct search *search;
    int share;
    bool is_divided; /* among the workers */
    bool is_over;
    uint64_t effort, run_count;
    int step_limit;
    struct doubt own_doubt;
};

static const struct options *options;
static struct board *board;
static struct lane lanes[MAX_LANES];
static int lane_count;
static uint64_t environment_sequence;

static _Noreturn void wait_to_be_ended(void) {
    for (;;) pause();
}

static _Noreturn void conclude(enum conclusion conclusion, const char *reason) {
    fflush(stdout);
    if (atomic_exchange(&board->is_concluded, true)) wait_to_be_ended();
    snprintf(board->reason, sizeof board->reason, "%s", reason);
    board->failure = run->ending;
    board->races = *races;
    schedule_copy(&board->schedule, &run->schedule);
    /* The run is real, so its inputs had no need to stand still. */
    if (run->schedule.inputs == INPUTS_STAND_STILL) board->schedule.inputs = INPUTS_MOVE_ON;
    board->conclusion = conclusion;
    _exit(0);
}

static void write_doubt(struct doubt *doubt, const char *text) {
    if (doubt->is_taken || atomic_exchange(&doubt->is_taken, true)) return;
    snprintf(doubt->text, sizeof doubt->text, "%s", text);
    doubt->is_written = true;
}

/* Workers that kept writing to one cache line would slow each other down. */
static void raise_flag(atomic_bool *flag, bool is_raised) {
    if (is_raised && !*flag) *flag = true;
}

static struct doubt *doubt_of(struct lane *lane) {
    return lane->is_divided ? &board->share_doubt : &lane->own_doubt;
}

static void raise_doubt(struct lane *lane, const char *text) {
    write_doubt(doubt_of(lane), text);
    write_doubt(&board->any_doubt, text);
}

static void conclude_if_decisive(void) {
    if (is_failure(run->ending)) conclude(CONCLUSION_FAILED, "");
    if (races_have_grown()) conclude(CONCLUSION_RACES_GREW, "");
}

/* Repeats a run that has read a clock or the process id, with other readings. */
static void check_other_environments(struct schedule *schedule, uint64_t path, enum ending ending) {
    int count = atomic_exchange(&board->read_environment, true) ? 1 : FIRST_ENVIRONMENTS;
    for (int i = 0; i < count && i * (long)schedule->pick_count <= MAX_STEPS; i++) {
        schedule->environment = (uint32_t)hash_random(&environment_sequence);
        replay_exactly(schedule, false);
        conclude_if_decisive();
        bool ends_alike = run->ending == (ending == ENDING_TOO_LONG ? ENDING_ABANDONED : ending);
        if (run->path == path && ends_alike) continue;
        write_doubt(&board->divergence,
                    "the program diverges: what it does depends on the clock or the process id");
        /* The other run is a real one, and may be on its way to a failure. */
        replay_loosely(schedule);
        conclude_if_decisive();
    }
}

static void end_lane(struct lane *lane, enum progress progress) {
    lane->is_over = true;
    if (progress == PROGRESS_DIVERGED)
        conclude(CONCLUSION_STOPPED,
                 "the program diverges: it did not do the same under the same schedule");
    if (!lane->is_divided) board->states_are_searched = false;
    if (progress == PROGRESS_FULL)
        write_doubt(&board->states_doubt, "the program has more states than the table can hold");
    if (progress == PROGRESS_FULL || progress == PROGRESS_UNSUITED) return;
    if (progress == PROGRESS_COVERED_BUT_LOOPS && options->seeks_starvation)
        raise_doubt(lane, "threads wait in loops, and only the search through states can tell "
                          "whether one starves");
    if (lane->is_divided && ++board->shares_covered < options->jobs) return;
    struct doubt *doubt = doubt_of(lane);
    if (!doubt->is_taken) conclude(CONCLUSION_COVERED, "");
    /* Going through the states can succeed where a run of the other search did not end. */
    if (!board->states_are_searched) conclude(CONCLUSION_STOPPED, doubt->text);
}

/* Most runs of an endless program are short, one in two is twice as long, and so on. */
static void limit_run(struct lane *lane) {
    if (lane->search->strategy.follows_loops) return;
    int doublings = __builtin_ctzll(++lane->run_count | 1U << MAX_DOUBLINGS);
    run_limit_next(lane->step_limit, ENDLESS_STEPS << (lane->is_divided ? 2 : doublings));
}

static void take_shortcut(const struct search *search) {
    static struct schedule failing;
    if (!search->plan_shortcut || !search->plan_shortcut()) return;
    schedule_copy(&failing, &run->schedule);
    if (!is_failure(run_program(&search->strategy, NULL))) replay_exactly(&failing, false);
}

static void note_run(struct lane *lane) {
    lane->effort += (uint64_t)run->step_count + COST_OF_RUN;
    raise_flag(&board->is_endless, run->is_endless);
    if (run->has_held_input && board->held_inputs != run->schedule.inputs)
        board->held_inputs = run->schedule.inputs;
    raise_flag(&board->has_dropped_runs, run->is_dropped);
    raise_flag(&board->has_kept_runs,
               !run->is_dropped && (run->ending == ENDING_PASSED || run->is_endless));
    if (run->ending == ENDING_GAVE_UP) raise_doubt(lane, run->message);
    if (run->ending != ENDING_TOO_LONG) return;
    if (run->is_endless)
        raise_doubt(lane, cycle_endless_message);
    else
        lane->step_limit *= STEP_LIMIT_GROWTH;
}

/* Repeats a run whose inputs stood still, with inputs that move on. Returns whether it did the
 * same, and so stands for a real run. */
static bool is_realistic(struct schedule *schedule, uint64_t path, enum ending ending) {
    schedule->inputs = INPUTS_MOVE_ON;
    replay_exactly(schedule, false);
    conclude_if_decisive();
    return run->path == path && run->ending == ending;
}

/* Returns what the search has come to. */
static enum progress make_run(struct lane *lane) {
    static struct schedule schedule;
    const struct search *search = lane->search;
    limit_run(lane);
    if (is_failure(run_program(&search->strategy, NULL))) take_shortcut(search);
    enum ending ending = run->ending;
    uint64_t path = run->path;
    bool stood_still = run->has_held_input && run->schedule.inputs == INPUTS_STAND_STILL;
    bool is_unconfirmed = stood_still && is_failure(ending);
    if (!is_unconfirmed) conclude_if_decisive();
    note_run(lane);
    /* This needs the run as it ended, so it comes before any repetition. */
    enum progress progress = is_unconfirmed ? PROGRESS_MORE : search->advance();
    bool must_vary_environment = run->read_environment && ending != ENDING_GAVE_UP;
    if (stood_still || must_vary_environment) schedule_copy(&schedule, &run->schedule);
    if (stood_still && !is_realistic(&schedule, path, ending)) {
        search->let_inputs_move();
        lane->own_doubt.is_taken = false;
        board->held_inputs = INPUTS_MOVE_ON;
        return PROGRESS_MORE;
    }
    if (must_vary_environment) check_other_environments(&schedule, path, ending);
    return progress;
}

/* A verdict that rests on inputs held back waits until some runs with real ones have passed. */
static void sample_real_inputs(void) {
    for (int i = 0; options->method == METHOD_AUTO && i < REAL_INPUT_SAMPLES; i++)
        make_run(&lanes[lane_count - 1]);
}

static void take_turn(struct lane *lane) {
    if (++board->run_count > options->max_schedules) {
        board->run_count--;
        conclude(CONCLUSION_STOPPED, "the limit on schedules was reached");
    }
    enum progress progress = make_run(lane);
    if (progress == PROGRESS_COVERED && board->held_inputs != INPUTS_MOVE_ON) sample_real_inputs();
    if (options->shows_every_output) fflush(stdout);
    if (progress != PROGRESS_MORE) end_lane(lane, progress);
}

static double service_of(const struct lane *lane) {
    const struct search *search = lane->search;
    uint64_t effort = lane->effort + (search->extra_effort ? search->extra_effort() : 0);
    bool is_favoured = search->strategy.follows_loops && board->share_doubt.is_taken;
    return (double)effort / (lane->share * (is_favoured ? FAVOUR : 1));
}

static struct lane *most_neglected_lane(void) {
    struct lane *best = NULL;
    for (struct lane *lane = lanes; lane < lanes + lane_count; lane++)
        if (!lane->is_over && (!best || service_of(lane) < service_of(best))) best = lane;
    return best;
}

static void add_lane(const struct search *search, int share, bool is_divided) {
    struct lane *lane = &lanes[lane_count++];
    lane->search = search;
    lane->share = share;
    lane->step_limit = FIRST_STEP_LIMIT;
    lane->is_divided = is_divided;
}

static void add_lanes(struct claims *claims, int index) {
    enum method method = options->method;
    uint64_t sequence = hash_mix(hash_mix(0, options->seed), (uint64_t)index);
    bool is_auto = method == METHOD_AUTO;
    if (is_auto || method == METHOD_DPOR) add_lane(dpor_search(claims), 3, true);
    /* The states cannot be divided, so with more workers the first gives them more of its time. */
    if ((is_auto || method == METHOD_STATES) && index == 0) {
        add_lane(states_search(), 4 * options->jobs * options->jobs, false);
        board->states_are_searched = true;
    }
    if (is_auto || method == METHOD_PCT) add_lane(pct_search(hash_random(&sequence)), 2, false);
    if (is_auto || method == METHOD_RANDOM)
        add_lane(random_search(hash_random(&sequence)), 1, false);
    if (method == METHOD_UNREDUCED) add_lane(unreduced_search(), 1, false);
    environment_sequence = hash_random(&sequence);
}

void worker_run(const struct options *given_options, struct board *given_board,
                struct claims *claims, int index) {
    options = given_options;
    board = given_board;
    add_lanes(claims, index);
    faults_watch_for_stalls();
    for (struct lane *lane; (lane = most_neglected_lane());) take_turn(lane);
    if (options->method == METHOD_STATES) conclude(CONCLUSION_STOPPED, "the states leave a doubt");
    wait_to_be_ended();
}
