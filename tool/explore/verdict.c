#include "verdict.h"

#include "model/atomic.h"
#include "program/facts.h"
#include "program/image.h"
#include "program/imports.h"
#include "report/story.h"
#include "report/streams.h"
#include "report/trace.h"
#include "run/cycle.h"
#include "run/faults.h"
#include "run/history.h"
#include "run/narrate.h"
#include "search/growth.h"
#include "search/replay.h"
#include "search/shrink.h"
#include "search/token.h"
#include "support/system.h"

enum { STATUS_VERIFIED, STATUS_FAILED, STATUS_INCOMPLETE = 3, MAX_PRINTED_OUTPUT = 1 << 16 };

static const char *const failure_names[] = {
    [ENDING_ASSERTION] = "assertion",  [ENDING_INVARIANT] = "invariant",
    [ENDING_MISUSE] = "misuse",        [ENDING_DEADLOCK] = "deadlock",
    [ENDING_LIVELOCK] = "livelock",    [ENDING_DATA_RACE] = "data race",
    [ENDING_CRASH] = "crash",          [ENDING_EXIT_STATUS] = "exit status",
    [ENDING_STARVATION] = "starvation"};

static const char *plural(unsigned long long count, const char *ending) {
    return count == 1 ? "" : ending;
}

static void set_outcome(const char *outcome) {
    story_set_heading(image->arguments[0], outcome);
}

/* The run between these two is the one that the report tells. */
static void begin_telling(void) {
    streams_capture();
    narrate_begin();
}

static void end_telling(void) {
    size_t size;
    const char *output = streams_restore(&size);
    story_set_output(output, size);
}

/* Indented, so that no line of it can pass for one of the report's own. */
static void print_output(void) {
    if (story->output_size == 0) return;
    size_t start =
        story->output_size > MAX_PRINTED_OUTPUT ? story->output_size - MAX_PRINTED_OUTPUT : 0;
    printf("%s:\n", start ? "The end of the program's output" : "The program's output");
    for (size_t i = start; i < story->output_size; i++) {
        if (i == start || story->output[i - 1] == '\n') fputs("  | ", stdout);
        putchar(story->output[i]);
    }
    puts(story->output[story->output_size - 1] == '\n' ? "" : "\n");
}

static void print_story(const char *subject) {
    printf("%s (thread 0 runs main):\n\n", subject);
    story_print(stdout);
    putchar('\n');
    print_output();
}

static int finish(const struct options *options, const char *result, int status) {
    printf("result: %s\n", result);
    if (fflush(stdout) != 0) die("cannot write the report");
    if (options->trace) trace_write(options->trace);
    return status;
}

static uint32_t identity(const struct options *options) {
    return token_identity(options->sources, image->arguments + 1);
}

/* Some thread has finished, and all that are left wait in endless loops, for no lock. */
static bool looks_like_idle_servers(void) {
    bool has_finisher = false, has_idler = false;
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++) {
        const struct object *object = thread->pending.object;
        has_finisher |= thread->state == THREAD_ENDED || thread->joined;
        if (thread->state == THREAD_ENDED || thread->joined || thread->is_server) continue;
        bool waits_for_lock = object && (thread->pending.need == NEED_FREE ||
                                         (object->holder && object->holder != thread));
        if (thread->rounds == 0 || waits_for_lock) return false;
        has_idler = true;
    }
    return has_finisher && has_idler;
}

static int report_failure(const struct options *options, const char *token) {
    const char *name = failure_names[run->ending];
    print_story("This schedule fails");
    if (run->ending == ENDING_DEADLOCK || run->ending == ENDING_LIVELOCK ||
        run->ending == ENDING_STARVATION)
        printf("In the end, %s.\n", run->message);
    if (run->ending == ENDING_DEADLOCK && looks_like_idle_servers())
        puts(
            "note: if a thread is meant to wait for more work for ever, let it call monc_server(), "
            "from <monc/check.h>");
    printf("failure: %s\nreplay: %s\n", name, token);
    set_outcome(text_format("%s: %s", name, run->message));
    return finish(options, "failed", STATUS_FAILED);
}

/* Gives the trace a run to show, though none has failed. */
static void tell_first_schedule(const struct options *options, const struct board *board,
                                const char *outcome) {
    static const struct schedule empty;
    if (!options->trace) return;
    faults_watch_for_stalls();
    /* Nothing would stop a run that blocks in such a call, or that outlasted the time limit. */
    bool has_ended = board->run_count > 1 || board->conclusion == CONCLUSION_COVERED;
    if (has_ended && !imports_unmodelled_call()) {
        begin_telling();
        replay_loosely(&empty);
        end_telling();
    }
    set_outcome(text_format("%s; this is the first schedule", outcome));
}

static void print_assumptions(const struct board *board) {
    for (int i = 0; imports_assumption(i); i++) printf("note: %s\n", imports_assumption(i));
    if (history_was_cut())
        puts(
            "note: where a loop repeated an atomic store, stale loads saw only the first and last");
    if (imports->swaps_weakly)
        printf("note: a weak compare-and-swap failed spuriously at most %d times in a row\n",
               MAX_SPURIOUS_FAILURES);
    if (races->place_count > 0)
        printf("note: the program has data races; %d access%s in it became scheduling points, "
               "taken to be sequentially consistent\n",
               races->place_count, plural((unsigned)races->place_count, "es"));
    if (imports->uses_conditions) puts("note: each run had at most one spurious wake-up");
    if (board->read_environment && !board->divergence.is_taken)
        puts("note: the program reads the clock or its process id; it did the same with the "
             "other values tried");
}

static void print_reach(const struct options *options, const struct board *board) {
    if (board->has_dropped_runs)
        printf("note: monc_assume dropped %s\n", board->has_kept_runs ? "some runs" : "every run");
    if (board->held_inputs == INPUTS_STAND_STILL)
        puts("note: in endless loops the clock and rand were held still; the program did the same "
             "where they moved");
    if (board->held_inputs == INPUTS_REPEAT)
        printf("note: in endless loops rand started again after %d numbers; monc_choose(n) tries "
               "every number\n",
               INPUT_PERIOD);
    if (board->is_endless && !options->seeks_starvation)
        puts("note: the program has endless loops; --starvation checks that no thread waits for "
             "ever");
}

/* The run that this takes could block in a call that is not modelled, or in a step without end. */
static const char *growth(const struct board *board) {
    if (board->run_count <= 1 || imports_unmodelled_call()) return NULL;
    faults_watch_for_stalls();
    streams_discard();
    const char *advice = growth_explain();
    size_t size;
    streams_restore(&size);
    return advice;
}

/* Prints each reason why the search does not verify the program. Returns whether there is one. */
static bool print_doubts(const struct board *board) {
    const char *call = imports_unmodelled_call(), *doubt = doubt_text(&board->any_doubt);
    bool is_covered = board->conclusion == CONCLUSION_COVERED;
    if (!is_covered) printf("incomplete: %s\n", board->reason);
    if (!is_covered && doubt && strcmp(doubt, board->reason) != 0)
        printf("incomplete: %s\n", doubt);
    if (!is_covered && doubt_text(&board->states_doubt))
        printf("incomplete: %s\n", board->states_doubt.text);
    const char *advice = is_covered ? NULL : growth(board);
    if (advice) printf("incomplete: %s\n", advice);
    if (board->divergence.is_taken) printf("incomplete: %s\n", board->divergence.text);
    if (call) printf("incomplete: the program calls %s, which the explorer does not model\n", call);
    const char *unseen = facts_unseen_code();
    if (unseen) printf("incomplete: %s\n", unseen);
    return !is_covered || board->divergence.is_taken || call || unseen;
}

static void tell_script(const struct script *script) {
    begin_telling();
    script_play(script);
    end_telling();
}

/* The story is told from the token, so that a replay tells the same one. */
static int report_found_failure(const struct options *options, const struct board *board) {
    static struct schedule schedule;
    static struct script script;
    schedule_copy(&schedule, &board->schedule);
    faults_watch_for_stalls();
    streams_discard();
    shrink(&schedule, board->failure);
    /* A cycle closes in its first round only if the states are seen as the search saw them. */
    if (schedule.follows_loops && schedule.cycle_start != NO_CYCLE_START) races_set(&board->races);
    script_record(&script, &schedule);
    races_drop_assumptions();
    struct races known = *races;
    script_prepare(&script);
    if (script_play(&script) != script.ending) races_set(&known);
    tell_script(&script);
    if (is_failure(run->ending))
        return report_failure(options, token_write(identity(options), &script));
    printf("incomplete: the program diverges: a run failed (%s), but not again under the same "
           "schedule\n",
           failure_names[board->failure]);
    set_outcome("incomplete");
    return finish(options, "incomplete", STATUS_INCOMPLETE);
}

int verdict_of_search(const struct options *options, const struct board *board, double seconds) {
    printf("Explored %llu schedule%s in %.2f s.\n", (unsigned long long)board->run_count,
           plural(board->run_count, "s"), seconds);
    print_assumptions(board);
    fflush(stdout);
    if (board->conclusion == CONCLUSION_FAILED) return report_found_failure(options, board);
    print_reach(options, board);
    bool is_doubted = print_doubts(board);
    const char *result = is_doubted ? "incomplete" : "verified";
    tell_first_schedule(options, board, result);
    return finish(options, result, is_doubted ? STATUS_INCOMPLETE : STATUS_VERIFIED);
}

/* The token names racing accesses by their offsets in one build. In another, they are found again.
 */
static void prepare_version_1(const struct token *token) {
    races_set(&token->races);
    if (!token->races.are_explored) return;
    streams_discard();
    if (is_failure(replay_exactly(&token->schedule, true))) return;
    races_set(&(struct races){.are_explored = true});
    for (replay_loosely(&token->schedule); races_have_grown(); replay_loosely(&token->schedule))
        races_set(races);
}

static void tell_version_1(const struct token *token) {
    prepare_version_1(token);
    faults_stop_debugger();
    begin_telling();
    replay_exactly(&token->schedule, true);
    end_telling();
}

static void tell_version_2(const struct options *options, const struct token *token) {
    if (token->identity != identity(options))
        die("the replay token is from a different program, or from other arguments");
    if (token->script.ending == ENDING_STARVATION) cycle_seek_starvation();
    streams_discard();
    script_prepare(&token->script);
    faults_stop_debugger();
    tell_script(&token->script);
}

int verdict_of_replay(const struct options *options, const struct token *token) {
    if (token->version == 1)
        tell_version_1(token);
    else
        tell_version_2(options, token);
    if (is_failure(run->ending)) return report_failure(options, options->replay);
    if (token->version == 1)
        die("the replay token is from a different program, or from other options or arguments");
    print_story("The replay");
    set_outcome("the program did not fail under this schedule; its headers or options may differ");
    printf("incomplete: %s\n", story->outcome);
    return finish(options, "incomplete", STATUS_INCOMPLETE);
}
