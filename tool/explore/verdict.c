#include "verdict.h"

#include "model/atomic.h"
#include "program/facts.h"
#include "program/image.h"
#include "program/imports.h"
#include "report/story.h"
#include "report/streams.h"
#include "report/trace.h"
#include "run/faults.h"
#include "run/history.h"
#include "run/narrate.h"
#include "search/replay.h"
#include "search/shrink.h"
#include "search/token.h"
#include "support/system.h"

enum { STATUS_VERIFIED, STATUS_FAILED, STATUS_INCOMPLETE = 3, MAX_PRINTED_OUTPUT = 1 << 16 };

static const char *const failure_names[] = {
    [ENDING_ASSERTION] = "assertion", [ENDING_INVARIANT] = "invariant",
    [ENDING_MISUSE] = "misuse",       [ENDING_DEADLOCK] = "deadlock",
    [ENDING_LIVELOCK] = "livelock",   [ENDING_DATA_RACE] = "data race",
    [ENDING_CRASH] = "crash",         [ENDING_EXIT_STATUS] = "exit status"};

static const char *plural(unsigned long long count, const char *ending) {
    return count == 1 ? "" : ending;
}

static void set_outcome(const char *outcome) {
    story_set_heading(image->arguments[0], outcome);
}

static void tell(const struct schedule *schedule, bool is_exact) {
    streams_capture();
    narrate_begin();
    if (is_exact)
        replay_exactly(schedule, true);
    else
        replay_loosely(schedule);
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

static int report_failure(const struct options *options) {
    const char *name = failure_names[run->ending];
    print_story("This schedule fails");
    if (run->ending == ENDING_DEADLOCK || run->ending == ENDING_LIVELOCK)
        printf("In the end, %s.\n", run->message);
    printf("failure: %s\nreplay: %s\n", name, token_write(image->identity, &run->schedule, races));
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
    if (has_ended && !imports_unmodelled_call()) tell(&empty, false);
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

/* Prints each reason why the search does not verify the program. Returns whether there is one. */
static bool print_doubts(const struct board *board) {
    const char *call = imports_unmodelled_call(), *doubt = doubt_text(&board->any_doubt);
    bool is_covered = board->conclusion == CONCLUSION_COVERED;
    if (!is_covered) printf("incomplete: %s\n", board->reason);
    if (!is_covered && doubt && strcmp(doubt, board->reason) != 0)
        printf("incomplete: %s\n", doubt);
    if (board->divergence.is_taken) printf("incomplete: %s\n", board->divergence.text);
    if (call) printf("incomplete: the program calls %s, which the explorer does not model\n", call);
    const char *unseen = facts_unseen_code();
    if (unseen) printf("incomplete: %s\n", unseen);
    return !is_covered || board->divergence.is_taken || call || unseen;
}

static int report_found_failure(const struct options *options, const struct board *board) {
    static struct schedule schedule;
    schedule_copy(&schedule, &board->schedule);
    faults_watch_for_stalls();
    streams_discard();
    shrink(&schedule, board->failure);
    tell(&schedule, true);
    if (is_failure(run->ending)) return report_failure(options);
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
    bool is_doubted = print_doubts(board);
    const char *result = is_doubted ? "incomplete" : "verified";
    tell_first_schedule(options, board, result);
    return finish(options, result, is_doubted ? STATUS_INCOMPLETE : STATUS_VERIFIED);
}

int verdict_of_replay(const struct options *options, const struct schedule *schedule) {
    faults_stop_debugger();
    tell(schedule, true);
    if (is_failure(run->ending)) return report_failure(options);
    if (schedule->is_v1)
        die("the replay token is from a different program, or from other options or arguments");
    print_story("The replay");
    set_outcome("the program diverges: it did not fail under this schedule");
    printf("incomplete: %s\n", story->outcome);
    return finish(options, "incomplete", STATUS_INCOMPLETE);
}
