/* monc-explore, the program behind `monc explore` and `monc run --trace`. Only monc calls it:
 *
 *     monc-explore check OPTIONS...                      refuses wrong options, before any build
 *     monc-explore search OPTIONS... -- PROGRAM NAME ARGS...
 *     monc-explore render OPTIONS... -- LOG NAME OUTCOME  turns the tracer's log into a trace */
#include "model/input.h"
#include "model/process.h"
#include "program/facts.h"
#include "program/image.h"
#include "program/imports.h"
#include "program/liveness.h"
#include "report/log.h"
#include "report/story.h"
#include "report/trace.h"
#include "run/cycle.h"
#include "run/faults.h"
#include "run/history.h"
#include "search/supervisor.h"
#include "search/token.h"
#include "support/system.h"
#include "verdict.h"

static int explore(const struct options *options, char **words, const struct token *token) {
    if (options->input) input_load(options->input);
    image_load(words[0], words + 1);
    imports_bind(run_refuse_call);
    facts_read();
    image_save();
    run_set_world(&process_world);
    history_set_up();
    faults_catch();
    if (options->shows_every_output) liveness_count_output();
    if (options->replay) return verdict_of_replay(options, token);
    if (options->seeks_starvation) cycle_seek_starvation();
    races_set(&(struct races){.are_explored = options->explores_races,
                              .assumes_no_polling = true,
                              .assumes_private_frames = true});
    double start = seconds_now();
    const struct board *board = supervise(options);
    return verdict_of_search(options, board, seconds_now() - start);
}

static int render(const struct options *options, char **words) {
    bool is_whole = log_read(words[0]);
    story_set_heading(
        words[1], is_whole ? words[2] : text_format("%s; only its start was recorded", words[2]));
    trace_write(options->trace);
    return 0;
}

int main(int count, char **arguments) {
    static struct token token;
    const char *command = count > 1 ? arguments[1] : "";
    char **words = arguments + (count > 1 ? 2 : count);
    struct options options = options_parse(&words);
    if (options.replay) token_read(options.replay, &token);
    ptrdiff_t left = arguments + count - words;
    if (strcmp(command, "check") == 0) return 0;
    if (strcmp(command, "search") == 0 && left >= 2) return explore(&options, words, &token);
    if (strcmp(command, "render") == 0 && left == 3 && options.trace)
        return render(&options, words);
    die("this program is a part of monc; use 'monc explore'");
}
