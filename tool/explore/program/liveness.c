/* The usual backward analysis of each function's machine code, in which an instruction needs its
 * inputs only if one of its outputs is live. A function is solved once for each set of its result
 * registers that a caller uses.
 *
 * The halves of a register are followed apart for the sake of printing: printf must be given good
 * pointers, but a 32-bit number, whose high half is always 0, only shows in the output. */
#include "program/liveness.h"

#ifdef __x86_64__
#include "program/code.h"
#include "program/image.h"
#include "program/imports.h"
#include "program/library.h"
#include "support/numbering.h"
#include "support/system.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FRAMES = 64, MAX_ARGUMENTS = 6 };

struct solution {
    uint64_t results;
    bool is_done;
    struct holders *before; /* each instruction, and the function's end */
    struct solution *next;
};

static bool counts_output;

void liveness_count_output(void) {
    counts_output = true;
}

/* ---- Calls ---- */

/* Registers that a function does not take may hold leftovers, which would seem live. */
static const struct {
    const char *pattern;
    int count;
} arguments_that_count[] = {{"sleep", 0},
                            {"usleep", 0},
                            {"s*rand", 0},
                            {"srandom", 0},
                            {"?rand48", 0},
                            {"rand", 0},
                            {"random", 0},
                            {"getpid", 0},
                            {"sched_yield", 0},
                            {"pthread_self", 0},
                            {"monc_go_round", 0},
                            {"monc_explore_idle", 0},
                            {"__tsan_func_*", 0},
                            {"time", 1},
                            {"puts", 1},
                            {"fflush", 1},
                            {"rand_r", 1},
                            {"__tsan_read[0-9]", 1},
                            {"__tsan_write[0-9]", 1},
                            {"pthread_mutex_lock", 1},
                            {"pthread_mutex_unlock", 1},
                            {"sem_wait", 1},
                            {"sem_post", 1},
                            {"monc_enter", 2},
                            {"monc_leave", 2},
                            {"monc_semaphore_[PV]", 3},
                            {"monc_explore_index", 3},
                            {"monc_explore_element", 4}};

static uint64_t needs_of_import(const char *name, bool uses_result) {
    static const int order[MAX_ARGUMENTS] = {RDI, RSI, RDX, RCX, R8, R9};
    int count = MAX_ARGUMENTS;
    for (size_t i = 0; i < COUNT_OF(arguments_that_count) && count == MAX_ARGUMENTS; i++)
        if (fnmatch(arguments_that_count[i].pattern, name, 0) == 0)
            count = arguments_that_count[i].count;
    bool only_prints = library_prints(name) && !counts_output && !uses_result;
    uint64_t needs = count == MAX_ARGUMENTS && !only_prints ? VECTOR(8) - VECTOR(0) : 0;
    for (int i = 0; i < count; i++) needs |= only_prints ? HIGH_HALF(order[i]) : WHOLE(order[i]);
    return needs;
}

static const struct solution *solve(struct function *function, uint64_t results);

static uint64_t before_call(const struct instruction *call, uint64_t after) {
    if (call->import)
        return (after & ~SCRATCH) | needs_of_import(call->import, after & LOW_HALF(RAX));
    struct function *callee = call->callee ? code_function_at(call->callee) : NULL;
    const struct solution *solution =
        callee && callee->start == call->callee ? solve(callee, after & RESULTS) : NULL;
    if (!solution || !solution->is_done) return after | SCRATCH;
    return (after & ~SCRATCH) | (solution->before->registers & SCRATCH);
}

/* ---- One function ---- */

static bool overlap(const struct holders *one, const struct holders *other) {
    uint64_t common = one->registers & other->registers;
    for (int i = 0; i < BYTE_WORDS; i++) common |= one->bytes[i] & other->bytes[i];
    return common != 0;
}

static struct holders live_before(const struct function *function, const struct solution *solution,
                                  size_t index) {
    const struct instruction *instruction = &function->instructions[index];
    struct holders live = {0};
    if (instruction->flow == FLOW_RETURN) return (struct holders){.registers = solution->results};
    if (instruction->flow != FLOW_JUMP) live = solution->before[index + 1];
    if (instruction->flow == FLOW_JUMP || instruction->flow == FLOW_BRANCH)
        holders_add(&live, &solution->before[instruction->target]);
    if (instruction->flow == FLOW_CALL) live.registers = before_call(instruction, live.registers);
    bool is_used = overlap(&live, &instruction->outputs);
    live.registers &= ~instruction->kills.registers;
    for (int i = 0; i < BYTE_WORDS; i++) live.bytes[i] &= ~instruction->kills.bytes[i];
    holders_add(&live, &instruction->needs);
    if (is_used) holders_add(&live, &instruction->inputs);
    return live;
}

static bool *find_reachable(const struct function *function) {
    size_t count = function->instruction_count;
    bool *is_reached = memset(resize(NULL, count + 1), false, count + 1);
    is_reached[0] = true;
    for (size_t i = 0; i < count; i++) {
        const struct instruction *instruction = &function->instructions[i];
        if (!is_reached[i] || instruction->flow == FLOW_RETURN) continue;
        if (instruction->flow != FLOW_JUMP) is_reached[i + 1] = true;
        bool jumps = instruction->flow == FLOW_JUMP || instruction->flow == FLOW_BRANCH;
        if (!jumps || is_reached[instruction->target]) continue;
        is_reached[instruction->target] = true;
        if (instruction->target < i) i = instruction->target - 1;
    }
    return is_reached;
}

/* Code that nothing jumps to is a cleanup, which may run instead of the return from any call. */
static const struct solution *solve(struct function *function, uint64_t results) {
    for (const struct solution *known = function->solutions; known; known = known->next)
        if (known->results == results) return known;
    size_t count = function->instruction_count, size = (count + 1) * sizeof(struct holders);
    struct solution *solution = resize(NULL, sizeof *solution);
    *solution =
        (struct solution){results, false, memset(resize(NULL, size), 0, size), function->solutions};
    function->solutions = solution;
    bool *is_reached = find_reachable(function);
    struct holders for_cleanups = {0};
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t i = count; i-- > 0;) {
            struct holders live = live_before(function, solution, i);
            holders_add(&live, &solution->before[i]);
            if (i > 0 && function->instructions[i - 1].flow == FLOW_CALL)
                holders_add(&live, &for_cleanups);
            if (imports->unwinds && !is_reached[i] && !function->instructions[i].is_padding)
                holders_add(&for_cleanups, &live);
            for_cleanups.registers &= PRESERVED;
            has_changed |= memcmp(&live, &solution->before[i], sizeof live) != 0;
            solution->before[i] = live;
        }
    }
    free(is_reached);
    solution->is_done = true;
    return solution;
}

/* ---- The places to which calls return ---- */

/* What is live at a site when the function's caller uses these results. */
struct view {
    uint64_t results, registers;
    struct view *next;
    int word_count;
    struct live_word {
        int offset;
        uint64_t mask; /* of the bits that are not dead */
    } words[];
};

struct site {
    struct function *function; /* null if it is not understood */
    size_t index;              /* of the instruction after the call */
    struct view *views;
};

static struct site *new_site(uintptr_t offset) {
    struct site *site = resize(NULL, sizeof *site);
    struct function *function = code_function_at(offset - 1);
    *site = (struct site){0};
    for (size_t i = 0; function && i < function->instruction_count; i++)
        if (function->instructions[i].end == offset && function->instructions[i].flow == FLOW_CALL)
            *site = (struct site){function, i + 1, NULL};
    return site;
}

static struct site *site_at(uintptr_t return_address) {
    static struct numbering addresses;
    static struct site **sites;
    if (!image_contains(return_address)) return NULL;
    bool is_new;
    uint32_t number = numbering_intern(&addresses, return_address, &is_new);
    if (is_new || !sites) {
        int saved_errno = errno;
        sites = resize(sites, addresses.count * sizeof(struct site *));
        sites[number] = new_site(return_address - (uintptr_t)image->base);
        errno = saved_errno;
    }
    return sites[number]->function ? sites[number] : NULL;
}

static void add_dead_byte(struct view *view, int offset) {
    int within = offset & (int)(sizeof(uint64_t) - 1), index = 0;
    while (index < view->word_count && view->words[index].offset != offset - within) index++;
    if (index == view->word_count)
        view->words[view->word_count++] = (struct live_word){offset - within, UINT64_MAX};
    view->words[index].mask &= ~(UINT64_C(0xff) << 8 * within);
}

static bool holds_saved_register(const struct function *function, int offset) {
    for (int number = 0; number < REGISTERS; number++)
        if (function->saved_at[number] != 0 && offset >= function->saved_at[number]) return true;
    return false;
}

static const struct view *view_of(struct site *site, uint64_t results) {
    for (const struct view *view = site->views; view; view = view->next)
        if (view->results == results) return view;
    int saved_errno = errno;
    const struct function *function = site->function;
    const struct holders *live = &solve(site->function, results)->before[site->index];
    struct view *view =
        resize(NULL, sizeof *view + (size_t)function->private_count * sizeof *view->words);
    *view = (struct view){results, live->registers, site->views, 0};
    for (int i = 0; i < function->private_count; i++) {
        int offset = function->private_offsets[i];
        if (!(live->bytes[i / 64] >> i % 64 & 1) && !holds_saved_register(function, offset))
            add_dead_byte(view, offset);
    }
    errno = saved_errno;
    return site->views = view;
}

/* ---- A thread's frames ---- */

struct activation {
    struct site *site;
    const uintptr_t *frame;
};

/* From the innermost outwards, for as long as they are understood. */
static int find_activations(const struct call *call, const char *top, struct activation *found) {
    const uintptr_t *below = call->stack_pointer;
    const uintptr_t *frame = (const uintptr_t *)call->preserved[MACHINE_FRAME_POINTER];
    struct site *site = site_at(*below);
    int count = 0;
    while (site && count < MAX_FRAMES && frame > below && (const char *)(frame + 2) <= top) {
        found[count++] = (struct activation){site, frame};
        site = site_at(frame[1]);
        below = frame;
        frame = (const uintptr_t *)frame[0];
    }
    return count;
}

/* In the order of `struct call`. */
static const int preserved_numbers[MACHINE_PRESERVED] = {RBX, RBP, R12, R13, R14, R15};

void liveness_clear_dead(const struct call *call, const char *top, char *copy,
                         uintptr_t *preserved) {
    struct activation activations[MAX_FRAMES];
    uint64_t live = UINT64_MAX; /* in the caller of the frame at hand */
    for (int i = find_activations(call, top, activations); i-- > 0;) {
        const struct view *view = view_of(activations[i].site, live & RESULTS);
        const int *saved_at = activations[i].site->function->saved_at;
        char *frame =
            copy + ((const char *)activations[i].frame - (const char *)call->stack_pointer);
        for (const struct live_word *word = view->words; word < view->words + view->word_count;
             word++)
            if (word->offset >= copy - frame) *(uint64_t *)(frame + word->offset) &= word->mask;
        uint64_t passed_on = live & (PRESERVED | WHOLE(RBP));
        for (int k = 0; k < MACHINE_PRESERVED; k++) {
            int number = preserved_numbers[k];
            if (saved_at[number] == 0) continue;
            if (!(live & WHOLE(number))) *(uint64_t *)(frame + saved_at[number]) = 0;
            passed_on &= ~WHOLE(number);
        }
        live = view->registers | passed_on;
    }
    for (int k = 0; k < MACHINE_PRESERVED; k++)
        if (!(live & WHOLE(preserved_numbers[k]))) preserved[k] = 0;
}

bool liveness_uses_result(const struct call *call, const char *top) {
    struct activation activations[MAX_FRAMES];
    uint64_t live = UINT64_MAX;
    for (int i = find_activations(call, top, activations); i-- > 0;)
        live = view_of(activations[i].site, live & RESULTS)->registers;
    bool returns_real = strcmp(imports_current_call(), "drand48") == 0;
    return live & (returns_real ? VECTOR(0) : WHOLE(RAX));
}

#else

void liveness_count_output(void) {
}

void liveness_clear_dead(const struct call *call, const char *top, char *copy,
                         uintptr_t *preserved) {
    (void)call, (void)top, (void)copy, (void)preserved;
}

bool liveness_uses_result(const struct call *call, const char *top) {
    (void)call, (void)top;
    return true;
}

#endif
